import type { Address } from "./address.ts";
import type { Page } from "./page.ts";

/** "error_codes" and "book" are folders of the toolchain, and the version is Rust's. */
function toolchainPart(file: string): string {
  const folder = file.split("/", 1)[0] ?? "";
  return /^(std|core|alloc|proc_macro|test)$/.test(folder) ? folder : `${folder.replace(/[_-]/g, " ")}, Rust`;
}

/** The crate or book that a page is of, and its version. */
export function releaseOf(address: Address, { crate = "", version = "" }: Page): string {
  if (address.site === "crate" || address.site === "release") return `${address.name} ${address.version}`;
  if (address.site === "diagnostic") return "rustc";
  if (address.site === "preview") return `Preview of ${address.file}`;
  if (address.site === "toolchain") return `${toolchainPart(address.file)} ${address.version}`;
  return `${crate} ${version}`.trim();
}
