// Docs repeat themselves: `split`, `rsplit` and `split_mut` say the same, on several types. A list should not.
import { WORDS } from "../../model/ranking-weights.ts";
import type { Hit } from "../hits.ts";

/** What sets a function's variants apart, by Rust's naming conventions. */
const VARIANT_MARKS =
  /^(try|checked|unchecked|wrapping|saturating|overflowing|strict|into|as|to|make)_|_(mut|ref|unchecked|checked|unstable|exact|in|by|key|with|cached|owned|else|ascii|[bln]e)(?=_|$)/g;

function familyOf({ index, row, section }: Hit): string {
  return (section?.title ?? index.name(row)).replace(VARIANT_MARKS, "").replaceAll("_", "").toLowerCase();
}

const byScore = (a: Hit, b: Hit) => b.score - a.score;

/** The best first, but each one less good for every variant or copy of it above. */
export function varied(hits: Hit[]): Hit[] {
  const above = new Map<string, number>();
  const repeats = (key: string) => {
    const count = above.get(key) ?? 0;
    above.set(key, count + 1);
    return Math.sqrt(count);
  };
  return hits
    .sort(byScore)
    .map((hit) => {
      const { index, row } = hit;
      const [summary, scope] = [index.columns.summary[row], index.columns.scope[row]];
      const cost =
        WORDS.repeatedName * repeats(`name ${familyOf(hit)}`) +
        WORDS.repeatedSummary * repeats(`summary ${index.header.build} ${summary}`) +
        WORDS.repeatedOwner * repeats(`owner ${index.header.build} ${scope}`);
      return { ...hit, score: hit.score - cost };
    })
    .sort(byScore);
}
