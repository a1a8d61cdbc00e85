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

/** Packages with names such as `md-5`, `xml-rs` and `rust-ini` often give their library another name. */
export function mayRenameLibrary(packageName: string): boolean {
  return /^rust_|_(rs|rust|\d+)$/.test(crateKey(packageName));
}
