// Normalises paths, since Cargo, rustup and Neovim each write a Windows path differently.

import path, { type PlatformPath } from "node:path";

/** The normal form: the system's separator, no trailing one, no `\\?\` prefix, and a capital drive letter. */
export function plainPath(text: string, rules: PlatformPath = path): string {
  if (rules.sep === "/") return rules.resolve(text);
  const bare = text.replace(/^[\\/]{2}\?[\\/]UNC[\\/]/i, "\\\\").replace(/^[\\/]{2}\?[\\/](?=[a-z]:)/i, "");
  return rules.resolve(bare).replace(/^[a-z]:/, (drive) => drive.toUpperCase());
}

/** A key that is equal for any two ways to write the same path. */
export function pathKey(text: string, rules: PlatformPath = path): string {
  const plain = plainPath(text, rules);
  return rules.sep === "/" ? plain : plain.toLowerCase();
}

/** The path segments from `outer` down to `inner`, or undefined if `inner` is not inside it. */
export function stepsWithin(inner: string, outer: string, rules: PlatformPath = path): string[] | undefined {
  const way = rules.relative(plainPath(outer, rules), plainPath(inner, rules));
  const steps = way.split(rules.sep).filter(Boolean);
  return steps[0] === ".." || rules.isAbsolute(way) ? undefined : steps;
}

export function isWithin(inner: string, outer: string, rules: PlatformPath = path): boolean {
  return stepsWithin(inner, outer, rules) !== undefined;
}
