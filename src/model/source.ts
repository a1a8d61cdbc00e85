import { STD_CRATES } from "./entry.ts";
import { DocsError } from "./errors.ts";

/** What a user can search. */
export type Source =
  | { type: "std" | "project" | "errors" | "books" }
  | { type: "crate"; name: string; requirement?: string }
  | { type: "folder"; path: string };

/** Crates whose docs come with the toolchain, but are not part of the `std` source. */
export const OTHER_TOOLCHAIN_CRATES: readonly string[] = ["proc_macro", "test"];

export function isCrateName(text: string): boolean {
  return /^[A-Za-z][\w-]{0,63}$/.test(text);
}

export function parseSource(text: string): Source {
  if (STD_CRATES.includes(text)) return { type: "std" };
  if (text === "project" || text === "errors" || text === "books") return { type: text };
  if (/[/\\]/.test(text) || text === "." || text === "..") return { type: "folder", path: text };
  const [name = "", requirement, ...rest] = text.split("@");
  if (!isCrateName(name) || rest.length > 0) {
    const forms = "std, project, errors, books, CRATE[@VERSION] or a folder such as ./target/doc/NAME";
    throw new DocsError("usage", { subject: text, cause: '"{subject}" is not a source', advice: `use ${forms}` });
  }
  if (requirement !== undefined && !/^(latest|newest|\*|[=^~<>]*\d[\w.+*,<>= -]*)$/.test(requirement)) {
    throw new DocsError("usage", {
      subject: requirement,
      cause: '"{subject}" is not a version',
      advice: `write ${name}@1 or ${name}@1.2.3`,
    });
  }
  return { type: "crate", name, requirement };
}

export function isExactVersion(text: string): boolean {
  return /^\d+\.\d+\.\d+(-[\w.-]+)?(\+[\w.-]+)?$/.test(text);
}

/** Drops a version's `+…` suffix, which does not distinguish one release from another. */
export function withoutBuildMetadata(version: string): string {
  return version.replace(/\+.*/, "");
}

/** `e382` and `E0382` both give `E0382`. */
export function errorCodeOf(text: string): string | undefined {
  const digits = /^\s*[eE](\d{3,4})\s*$/.exec(text)?.[1];
  return digits && `E${digits.padStart(4, "0")}`;
}
