import { crateKey } from "../../model/entry.ts";
import type { Manifest } from "./manifest.ts";

export function libraryOf({ manifest, name }: { name: string; manifest?: Manifest }): string {
  return manifest?.library ?? name.replaceAll("-", "_");
}

/** `md-5` is `md5` in code, and `xml-rs` is `xml`. */
export function likelyLibrary(packageName: string): string {
  return crateKey(packageName)
    .replace(/^rust_|_rs$|_rust$/g, "")
    .replaceAll("_", "");
}
