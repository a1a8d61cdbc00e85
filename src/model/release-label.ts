import type { Address } from "./address.ts";
import type { Page } from "./page.ts";

/** The label for a folder of the toolchain's docs. A book gets ", Rust", since the version that follows is Rust's. */
function toolchainPart(file: string): string {
  const folder = file.split("/", 1)[0] ?? "";
  return /^(std|core|alloc|proc_macro|test)$/.test(folder) ? folder : `${folder.replace(/[_-]/g, " ")}, Rust`;
}

/** A label with the crate or book that a page belongs to, and its version. */
export function releaseOf(address: Address, { crate = "", version = "" }: Page): string {
  if (address.site === "crate" || address.site === "release") return `${address.name} ${address.version}`;
  if (address.site === "diagnostic") return "rustc";
  if (address.site === "preview") return `Preview of ${address.file}`;
  if (address.site === "toolchain") return `${toolchainPart(address.file)} ${address.version}`;
  return `${crate} ${version}`.trim();
}
