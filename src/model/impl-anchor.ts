// The id that rustdoc gives an impl. An index does not store it, so it is worked out from the impl's header.

import { bareHeader } from "./impl-families.ts";

export function implAnchor(header: string): string {
  const words = bareHeader(header)
    .replace(/^const /, "")
    .replace(/&'\w+ | \+ '\w+|\b(\w+::)+(?=[A-Z]\w*)/g, (part) => (part[0] === "&" ? "&" : ""));
  return `impl-${encodeURIComponent(words.replace(" for ", "-for-")).replaceAll("%20", "+").replaceAll("%2C", ",")}`;
}

/** Strips lifetimes, paths and spaces from an id, since releases of rustdoc spell them differently. */
function normalizedId(decodedId: string): string {
  return decodedId.replace(/-\d+$|'\w+|\w+::|<\w+\+as\+[^>]*>+::/g, "").replace(/[^\p{L}\p{N}&[(*]/gu, "");
}

/**
 * The parts of two ids to compare, strictest first. An exact match can fail because rustdoc's id expands type aliases
 * and omits default arguments.
 */
const COMPARED_PARTS: ((id: string) => string)[] = [
  (id) => id,
  (id) => id.replace(/-for-.*/, ""),
  (id) => id.replace(/<.*(?=-for-)/, ""),
  (id) => id.replace(/<.*-for-/, "-for-").replace(/<.*/, ""),
];

/** The position in `ids` of the same impl as `wanted`, or -1. All the ids must be percent-decoded. */
export function findImplAnchor(ids: string[], wanted: string): number {
  if (!/^impl-.*-for-/.test(wanted)) return -1;
  for (const [looseness, partOf] of COMPARED_PARTS.entries()) {
    const normalized = normalizedId(partOf(wanted));
    const alike = ids.flatMap((id, at) =>
      id.startsWith("impl-") && normalizedId(partOf(id)) === normalized ? at : [],
    );
    if (alike.length === 1 || (alike.length > 1 && looseness === 0)) return alike[0] ?? -1;
  }
  return -1;
}
