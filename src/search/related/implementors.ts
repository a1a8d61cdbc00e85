// The types that implement a trait, a row for each type or family.

import type { RowRef } from "../../index/doc-index.ts";
import { baseScoresIn } from "../../index/ranking/base-score.ts";
import { implParts } from "../../index/rows/names.ts";
import { DOCS_RS } from "../../model/address.ts";
import type { Entry } from "../../model/entry.ts";
import { bareHeader, describeFamily, familyKey, SMALLEST_FAMILY } from "../../model/impl-families.ts";
import { fileOfItem } from "../../model/kind.ts";
import { addTo } from "../../model/maps.ts";
import { isBlanket } from "../../types/declaration.ts";
import type { DocumentedImpl } from "../../types/impl-table.ts";
import { type Item, itemOfRow } from "../../types/item.ts";
import { plainText, printedText } from "../../types/print.ts";
import { itemOf, referent, UNKNOWN } from "../../types/type.ts";
import { entryOfRow, type Scored } from "./relation.ts";
import { entryOfImpl, pageOfImpl } from "./signatures.ts";
import type { Subject } from "./subject.ts";

/**
 * Scores on the scale of a row's base score. A blanket impl is highest, since it says the most about which types
 * qualify.
 */
const SCORE = { blanket: 200, forwarding: 60, unloaded: 60, nearTheTrait: 30 } as const;

interface Implementor {
  /** Unset for a blanket impl, and for a type that the docs do not link. */
  item?: Item;
  impls: DocumentedImpl[];
}

const textOf = (impl: DocumentedImpl) => plainText(printedText(impl.index, impl.text));
const typeOf = (impl: DocumentedImpl) => implParts(textOf(impl)).type;

function implementingItem({ solver }: Subject, impl: DocumentedImpl): Item | undefined {
  if (impl.owner !== undefined) return itemOfRow(impl.index, impl.owner);
  const type = referent(impl.header.type ?? UNKNOWN);
  const item = type.form === "traits" ? type.traits[0]?.item : itemOf(type);
  return item && solver.definitions.located(item);
}

/** Groups impls by type. A crate and a facade that inlines it both list the same impl, each under its own row. */
function byType(subject: Subject, impls: DocumentedImpl[]): Implementor[] {
  const { definitions } = subject.solver;
  const byName = new Map<string, Implementor[]>();
  for (const impl of impls) {
    const item = implementingItem(subject, impl);
    const name = item?.name ?? familyKey(bareHeader(textOf(impl))) ?? textOf(impl);
    const known = byName.get(name)?.find((other) => !item || definitions.same(other.item, item) === "yes");
    if (known) known.impls.push(impl);
    else addTo(byName, name, { item, impls: [impl] });
  }
  return [...byName.values()].flat();
}

const baseScoreOf = (docs: RowRef | undefined) => (docs ? baseScoresIn(docs.index)(docs.row) : SCORE.unloaded);

/** Merges a family of number types into one implementor, which is shown as the best known of them. */
function withNumbersJoined(implementors: Implementor[]): Implementor[] {
  const families = new Map<string | Implementor, Implementor[]>();
  for (const each of implementors) addTo(families, (each.item && familyKey(each.item.name)) ?? each, each);
  return [...families.values()].flatMap((members) => {
    if (members.length < SMALLEST_FAMILY) return members;
    const [best] = members.toSorted((a, b) => baseScoreOf(b.item?.docs) - baseScoreOf(a.item?.docs));
    return { item: best?.item, impls: members.flatMap(({ impls }) => impls) };
  });
}

function howOf({ item, impls }: Implementor): string | undefined {
  const texts = [...new Set(impls.map((impl) => (item ? typeOf(impl) : bareHeader(textOf(impl)))))];
  const families = new Map<string, string[]>();
  for (const text of texts) addTo(families, familyKey(text) ?? text, text);
  const [largest = []] = [...families.values()].sort((a, b) => b.length - a.length);
  if (largest.length >= SMALLEST_FAMILY) return describeFamily(largest);
  const isPlain = (text: string) => new RegExp(`^${item?.name}(<(('\\w+|[A-Z]\\w?|_)(, )?)+>)?$`).test(text);
  return !item || item.name === "unit" || texts.some(isPlain)
    ? undefined
    : `for ${texts.slice(0, 2).join(", ")}${texts.length > 2 ? ", …" : ""}`;
}

/** A type of a crate that is not loaded has only the address that its link gives. */
function linkedEntry({ link, kind }: Item): Entry | undefined {
  const { path = "", release = "" } = link?.origin ?? {};
  const [crate = "", version = ""] = release.split("/");
  const url = `${DOCS_RS}/${release}/${fileOfItem(path, kind === "typedef" ? "type" : kind)}`;
  return release ? { path, kind, url, summary: "", crate, version } : undefined;
}

function entryOf(subject: Subject, { item, impls }: Implementor, impl: DocumentedImpl, isExact?: boolean): Entry {
  const known = item?.docs ? entryOfRow(item.docs)(isExact) : item && linkedEntry(item);
  if (known) return known;
  // Show a family's second impl, since the first is often too short to show the pattern.
  const shown = impls[Math.min(1, impls.length - 1)] ?? impl;
  const text = textOf(shown);
  const summary = /\swhere .*/.exec(text)?.[0].trim() ?? "";
  return { ...entryOfImpl(shown, pageOfImpl(shown) ?? subject.ref), path: `impl ${bareHeader(text)}`, summary };
}

export function implementorsOf(subject: Subject, mentioning: DocumentedImpl[]): Scored[] {
  const { definitions } = subject.solver;
  const impls = mentioning.filter(
    (impl) => definitions.same(impl.trait, subject.item) === "yes" && !implParts(impl.text).isNegative,
  );
  const rows = withNumbersJoined(byType(subject, impls)).flatMap((implementor): Scored[] => {
    const { item, impls } = implementor;
    const [impl] = impls;
    if (!impl) return [];
    const isForAny = !item && isBlanket(impl.header);
    const blanket = isForAny && impl.header.type?.form === "parameter" ? SCORE.blanket : SCORE.forwarding;
    const nearness = (item?.docs ?? impl).index.isStd && !subject.ref.index.isStd ? 0 : SCORE.nearTheTrait;
    return [
      {
        relation: "implements",
        how: howOf(implementor),
        entry: (isExact) => entryOf(subject, implementor, impl, isExact),
        score: (isForAny ? blanket : baseScoreOf(item?.docs)) + nearness,
      },
    ];
  });
  return rows.sort((a, b) => b.score - a.score);
}
