// Gathers the impls of a section that differ only in a tuple's length, a number type or the like.

import { bareHeader, commonHeader, describeFamily, familyKey, SMALLEST_FAMILY } from "../../model/impl-families.ts";
import { addTo } from "../../model/maps.ts";
import type { Part } from "./parts.ts";
import { signatureOf, traitOfImpl } from "./signature.ts";

/** A header with what follows it, up to the next header. */
export type Group = Part[];

export interface Family {
  /** With `…` where its impls differ. */
  header: string;
  description: string;
  /** The groups of the family's impls and of their members. */
  groups: Group[];
}

/** Replaces the impls of each family with one `Family`, at the position of its first impl. */
export function withFamilies(groups: Group[]): (Group | Family)[] {
  const runs: { groups: Group[]; header?: string; key?: string }[] = [];
  const byKey = new Map<string, typeof runs>();
  let section = 0;
  for (const group of groups) {
    const [first] = group;
    const last = runs.at(-1);
    if (first?.type === "definition" && first.member && last) {
      last.groups.push(group);
      continue;
    }
    if (first?.type === "section") section++;
    const head =
      first?.type === "definition" && /\d|size|\(/.test(first.code.text) ? signatureOf(first.code).head : undefined;
    const header = head && traitOfImpl(head) && bareHeader(head.text);
    const key = header && familyKey(header);
    const run = { groups: [group], header, key: key && `${section} ${key}` };
    runs.push(run);
    if (run.key) addTo(byKey, run.key, run);
  }
  return runs.flatMap((run): (Group | Family)[] => {
    const members = byKey.get(run.key ?? "") ?? [];
    if (members.length < SMALLEST_FAMILY) return run.groups;
    if (members[0] !== run) return [];
    const headers = members.map(({ header = "" }) => header);
    return [
      {
        header: `impl ${commonHeader(headers)}`,
        description: describeFamily(headers),
        groups: members.flatMap((each) => each.groups),
      },
    ];
  });
}
