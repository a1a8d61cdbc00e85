import type { Entry } from "./entry.ts";

/** What a reader should know before choosing an entry. */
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

/** Where a method comes from, and the import that it needs. */
export function originOf({ from, via, use }: { from: string; via: string; use?: string }): string {
  return use ? `use ${use};` : via === "deref" ? `${from} (Deref)` : from;
}
