import type { Entry } from "./entry.ts";
import { formatBytes } from "./limits.ts";

/** The warnings to show beside an entry in a list, such as "deprecated" or "feature rt". */
export function marksOf({ deprecated, unstable, features, uncallable }: Entry & { uncallable?: string }): string[] {
  const gate = features?.map((group) => group.join(" or ")).join(" and ");
  return [
    ...(uncallable ? [`not callable: ${uncallable}`] : []),
    ...(deprecated ? ["deprecated"] : []),
    ...(unstable ? ["unstable"] : []),
    ...(gate ? [`feature ${gate}`] : []),
  ];
}

export function shortSignature(signature: string): string {
  return signature.replace(/^pub (const (?=fn|unsafe))?/, "");
}

/** The `use` line that a method needs, or else the type or trait that it comes from. */
export function originOf({ from, via, use }: { from: string; via: string; use?: string }): string {
  return use ? `use ${use};` : via === "deref" ? `${from} (Deref)` : from;
}

export function describeDownload({ name, version, bytes }: { name: string; version: string; bytes: number }): string {
  return `${name}@${version}  ${formatBytes(bytes)}`;
}
