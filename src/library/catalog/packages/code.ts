// A package's Rust files open as read-only copies. The path of a copy records which file it came from.

import { join } from "node:path";
import { type Address, BUFFER_SCHEME, bufferName, parseBufferName } from "../../../model/address.ts";
import { IN_PACKAGE } from "../../../model/release-page.ts";
import { OTHER_TOOLCHAIN_CRATES } from "../../../model/source.ts";
import type { Context } from "../../context.ts";

/** The path of a file's copy, relative to the cache's `sources/` folder. */
export function nameOfCopy(address: Address): string {
  return bufferName(address)
    .slice(BUFFER_SCHEME.length)
    .replace(/[^\w@.+/-]/g, "_");
}

/** The address that a copy was made from. It is read from the path, so it also works in a later session. */
export function releaseOfCopy(file: string): Address | undefined {
  const name = /\/(?:sources|rust-docs-\w+)\/([\w-]+@\d[\w.+-]*\/.+\.rs)$/.exec(file.replaceAll("\\", "/"))?.[1];
  return name ? parseBufferName(BUFFER_SCHEME + name) : undefined;
}

/** The module of a file in rustdoc's source view, as `alloc::vec` is of `src/alloc/vec/mod.rs.html`. */
function moduleOfView(file: string): string[] {
  return file.replace(/^src\/|(?:\/mod|(?<=^src\/[^/]+)\/lib)?\.rs\.html$/g, "").split("/");
}

/** Maps code in a read-only copy to its original: a crate's module, a path package's file, or a release's example. */
export async function asOriginal<Code extends { file?: string; example?: { source: string } }>(
  context: Context,
  code: Code,
): Promise<Code> {
  const address = code.file && !code.example ? releaseOfCopy(code.file) : undefined;
  if (address?.site === "toolchain" || address?.site === "crate") {
    const home = moduleOfView(address.file);
    const inToolchain = OTHER_TOOLCHAIN_CRATES.find((name) => name === home[0]) ?? "std";
    const source = address.site === "crate" ? `${address.name}@${address.version}` : inToolchain;
    return { ...code, example: { source, home, isSource: true } };
  }
  if (address?.site !== "release") return code;
  const { findPackage } = await import("./packages.ts");
  const { package: own, isPrivate } = await findPackage(context, address.name, address.version);
  if (isPrivate && own.manifest.folder)
    return { ...code, file: join(own.manifest.folder, address.file.slice(IN_PACKAGE.length)) };
  return { ...code, example: { source: own.hasLibrary ? `${own.name}@${own.version}` : "std" } };
}
