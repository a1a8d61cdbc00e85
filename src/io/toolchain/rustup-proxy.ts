import { readFileSync, statSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { realPath } from "./machine.ts";
import { FALLBACK_VARIABLE } from "./rustup.ts";

const LONGEST_WRAPPER_BYTES = 8192;

const sizeOf = (path: string) => statSync(path, { throwIfNoEntry: false })?.size;

/** A proxy is a symbolic link to rustup, or a hard link or copy beside it. */
function isLinkToRustup(rustc: string): boolean {
  const size = sizeOf(join(dirname(rustc), basename(rustc).replace("rustc", "rustup")));
  return basename(realPath(rustc)).startsWith("rustup") || (size !== undefined && size === sizeOf(rustc));
}

/**
 * Returns undefined unless `rustc` is a rustup proxy. Homebrew's is a script that names a settings file and runs the
 * real proxy.
 */
export function rustupProxyAt(rustc: string): { fallbackSettings?: string } | undefined {
  try {
    const script = (sizeOf(rustc) ?? Infinity) < LONGEST_WRAPPER_BYTES ? readFileSync(rustc, "utf8") : "";
    const fallbackSettings = new RegExp(`${FALLBACK_VARIABLE}=["']?(/[^"'\\s]+)`).exec(script)?.[1];
    const wrapped = /\bexec\s+["']?(\/[^"'\n]*?\/rustc)\b/.exec(script)?.[1];
    const isProxy = script.includes(FALLBACK_VARIABLE) || isLinkToRustup(wrapped ?? rustc);
    return isProxy ? { fallbackSettings } : undefined;
  } catch {
    return undefined;
  }
}
