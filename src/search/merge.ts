// The one ranking of hits by name and by description.

import type { DocIndex } from "../index/doc-index.ts";
import { Flag } from "../index/format/columns.ts";
import { Tier, tierOf } from "../index/ranking/families.ts";
import { MERGE, NAME_MATCH, READING_COST } from "../model/ranking-weights.ts";
import type { Descriptions } from "./descriptions/by-description.ts";
import type { Hit } from "./hits.ts";
import { NameMatcher } from "./names/name-matcher.ts";
import { ownerAliasesOf } from "./names/qualifier-matcher.ts";
import type { Query, Reading } from "./query.ts";
import { holdsProse } from "./search.ts";

const capitalised = (word: string) => word.charAt(0).toUpperCase() + word.slice(1);
const squashed = (name: string) => name.replaceAll("_", "").toLowerCase();

/** The start of each word, as `sat_sub` for `saturating_sub`, or a long name with one slip. */
function isRoughly(typed: string, name: string): boolean {
  const words = name.toLowerCase().split("_");
  const startsEach = typed.split("_").every((start, at) => words[at]?.startsWith(start.toLowerCase()));
  return startsEach || new NameMatcher(typed).scoreText(name) === NAME_MATCH.oneTypo[2];
}

/** Whether the query spells a hit: as "owner name" (`path`), without its owner (`name`), or as "name owner" (`swapped`). */
function spellingOf(
  { index, row, inheritedBy, shownPath }: Hit,
  { readings }: Query,
): "path" | "name" | "swapped" | undefined {
  const path = inheritedBy ? `${inheritedBy}::${index.name(row)}` : (shownPath ?? index.path(row));
  const [own = "", owner = "", ...outer] = path.split("::").reverse();
  const aliases = ownerAliasesOf(index).filter(({ scope }) => scope === index.columns.scope[row]);
  const owners = [owner, ...aliases.map(({ name }) => index.nameText(name))].map(squashed);
  const around = [...owners, ...outer.map(squashed)];
  const spells = ({ qualifiers, name, penalty }: Reading) =>
    (penalty === READING_COST.swapped
      ? squashed(own) === squashed(name)
      : squashed(own).startsWith(squashed(name)) || (qualifiers.length > 0 && isRoughly(name, own))) &&
    qualifiers.every((word) => around.includes(squashed(word)));
  const reading = readings.find(spells);
  if (!reading) return undefined;
  if (reading.penalty === READING_COST.swapped) return "swapped";
  return reading.qualifiers.length > 0 && owners.includes(squashed(reading.qualifiers.at(-1) ?? "")) ? "path" : "name";
}

const isStable = ({ index, row }: Hit) => !index.hasFlag(row, Flag.unstable | Flag.deprecated);

/** Whether a query may describe an item, given what it found as a name or a signature. */
export function mayDescribe(query: Query, [best]: Hit[]): boolean {
  const { text, isExact, isSignature, words } = query;
  // A hyphen at the end is half of an arrow.
  if (isExact || /->| -$/.test(text) || !/\p{L}{3}| to /u.test(text)) return false;
  if (isSignature) return best === undefined && /\w \w/.test(text);
  // `x86 add` asks for intrinsics, whose docs are not read.
  const isIntrinsic = best && tierOf(best.index, best.row) === Tier.intrinsic;
  if (isIntrinsic && best.index.segments(best.row).some((segment) => words.includes(segment))) return false;
  // A path describes nothing, but one word may be another language's name for a thing.
  if (!/\s/.test(text)) return /^\p{L}+(_\p{L}+)*$/u.test(text) && (best?.score ?? 0) < MERGE.sureName;
  if (/^\S+::\S+ \S+$|^(pub )?use \w+::/.test(text)) return false;
  const isMember = best && spellingOf(best, query) === "path" && isStable(best);
  return !isMember || / to \w/.test(text);
}

/** Names that the query spells come first, then the best descriptions, then the names that fit by chance. */
export function merged(query: Query, byName: Hit[], described: Descriptions, chapters: Hit[], limit: number): Hit[] {
  const { hits: byDescription, isPlainWords } = described;
  // One word is mostly a name, however misspelt, unless the docs answer it well.
  const isQuestion =
    isPlainWords &&
    (query.words.length > 1 || (!query.text.includes("_") && (byDescription[0]?.score ?? 0) >= MERGE.sureDescription));
  const [top] = byDescription;
  const bestFunction = top?.index.kind(top.row) === "fn" && top.index.name(top.row);
  const errorName = `${query.words.map(capitalised).join("")}Error`;
  const leads = (hit: Hit, at: number) => {
    if (!isQuestion) return hit.score >= MERGE.sureWord || (at === 0 && !isPlainWords);
    if (holdsProse(hit.index)) return hit.score >= MERGE.sureName;
    if (squashed(hit.index.name(hit.row)) === squashed(query.words.join("")) && isStable(hit)) return true;
    // `parse int` starts `ParseIntError`, but an error is named after what the question asks for.
    if (hit.index.name(hit.row) === errorName) return false;
    const spelling = hit.alias ? "name" : spellingOf(hit, query);
    // `read file` is `File`'s `Read::read` backwards, but the docs say that it is `fs::read`.
    if (spelling === "swapped" && hit.inheritedBy && hit.index.name(hit.row) === bestFunction) return false;
    return (
      spelling !== undefined &&
      hit.score >= (spelling === "swapped" || !isStable(hit) ? MERGE.sureName : MERGE.fairName)
    );
  };
  const seen = new Map<DocIndex, Set<string>>();
  const isNew = ({ index, row, section }: Hit) => {
    const places = seen.get(index) ?? new Set();
    seen.set(index, places);
    const place = `${index.canonicalRow(row)} ${section?.anchor}`;
    return !places.has(place) && places.add(place);
  };
  const first = new Set(byName.filter(leads));
  const last = byName.filter((hit) => !first.has(hit));
  const fair = last.filter(({ score }) => score >= MERGE.fairName);
  const [best, rest] = [byDescription.slice(0, MERGE.bestDescriptions), byDescription.slice(MERGE.bestDescriptions)];
  const isSure = ({ score }: Hit) => score >= MERGE.sureDescription;
  const [sure, unsure] = [best.filter(isSure), best.filter((hit) => !isSure(hit))];
  const hits = [...first, ...sure, ...chapters, ...unsure, ...fair, ...rest, ...last].filter(isNew).slice(0, limit);
  // A question types no path, so a member that is reached through `Deref` is shown under the type that documents it.
  return isQuestion ? hits.map((hit) => ({ ...hit, shownPath: undefined })) : hits;
}
