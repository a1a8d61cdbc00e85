import { crateKey } from "../../model/entry.ts";
import type { ProjectCrate } from "./project.ts";

export function libraryOf({
  name,
  manifest,
  cargoTarget,
}: Pick<ProjectCrate, "name" | "manifest" | "cargoTarget">): string {
  return (cargoTarget?.name ?? manifest?.library ?? name).replaceAll("-", "_");
}

/** `md-5` is `md5` in code, and `xml-rs` is `xml`. */
export function likelyLibrary(packageName: string): string {
  return crateKey(packageName)
    .replace(/^rust_|_rs$|_rust$/g, "")
    .replaceAll("_", "");
}
