// The id that rustdoc gives an impl. An index does not store it, so it is worked out from the impl's header.

import { bareHeader } from "./impl-families.ts";

export function implAnchor(header: string): string {
  const words = bareHeader(header)
    .replace(/^const /, "")
    .replace(/&'\w+ | \+ '\w+|\b(\w+::)+(?=[A-Z]\w*)/g, (part) => (part[0] === "&" ? "&" : ""));
  return `impl-${encodeURIComponent(words.replace(" for ", "-for-")).replaceAll("%20", "+").replaceAll("%2C", ",")}`;
}

/** Releases of rustdoc differ in how they spell lifetimes, paths and spaces in an id, so those do not count. */
function essenceOf(decodedId: string): string {
  return decodedId.replace(/-\d+$|'\w+|\w+::|<\w+\+as\+[^>]*>+::/g, "").replace(/[^\p{L}\p{N}&[(*]/gu, "");
}

/** What must agree, the strictest first. An id spells out what an alias names, and leaves out default arguments. */
const LIKENESSES: ((id: string) => string)[] = [
  (id) => id,
  (id) => id.replace(/-for-.*/, ""),
  (id) => id.replace(/<.*(?=-for-)/, ""),
  (id) => id.replace(/<.*-for-/, "-for-").replace(/<.*/, ""),
];

/** The place among a page's ids of the one that is of the same impl. All of them come decoded. */
export function findImplAnchor(ids: string[], wanted: string): number {
  if (!/^impl-.*-for-/.test(wanted)) return -1;
  for (const [looseness, likeness] of LIKENESSES.entries()) {
    const essence = essenceOf(likeness(wanted));
    const alike = ids.flatMap((id, at) => (id.startsWith("impl-") && essenceOf(likeness(id)) === essence ? at : []));
    if (alike.length === 1 || (alike.length > 1 && looseness === 0)) return alike[0] ?? -1;
  }
  return -1;
}
