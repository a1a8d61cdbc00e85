import type { DocIndex } from "../../index/doc-index.ts";
import { LEAST_MATCH, TITLE } from "../../model/ranking-weights.ts";
import { errorCodeOf } from "../../model/source.ts";
import type { TopHits } from "../hits.ts";
import { EXACT, NameMatcher } from "./name-matcher.ts";

interface Titled {
  title: string[];
  /** The words of the book's and the chapter's names. */
  around: string[];
  summary: string[];
}

function wordsOf(text: string): string[] {
  return text.toLowerCase().match(/[\p{L}\p{N}]+/gu) ?? [];
}

const titlesByIndex = new WeakMap<DocIndex, Titled[]>();

function titlesOf(index: DocIndex): Titled[] {
  let titles = titlesByIndex.get(index);
  if (!titles) {
    titles = Array.from({ length: index.header.listed }, (_, row) => ({
      title: wordsOf(index.name(row)),
      around: wordsOf(index.segments(row).slice(0, -1).join(" ")),
      summary: index.kind(row) === "error" ? wordsOf(index.entry(row).summary) : [],
    }));
    titlesByIndex.set(index, titles);
  }
  return titles;
}

/** Scores words against one typed word. It caches the scores, since all titles draw on the same few thousand words. */
function wordScorer(typed: string): (words: string[]) => number {
  const matcher = new NameMatcher(typed);
  const known = new Map<string, number>();
  return (words) => {
    let best = 0;
    for (const word of words) {
      let score = known.get(word);
      if (score === undefined) {
        score = /^\d+$/.test(typed) && word.includes(typed) ? TITLE.digits : matcher.scoreText(word);
        known.set(word, score);
      }
      if (score >= LEAST_MATCH.word) best = Math.max(best, score);
    }
    return best;
  };
}

/** Words that the Reference puts around a name, as in "The `cold` attribute". */
const FILLERS = new Set(["the", "a", "an", "attribute", "attributes"]);

/** Ranks error codes and chapters, whose titles are sentences: every word typed must be there, in any order. */
export function searchByTitle(index: DocIndex, text: string, top: TopHits): void {
  const isAttribute = /^\s*#!?\[/.test(text);
  // `#[allow(dead_code)]` is about the lint, and `#[repr(C)]` about the attribute.
  const lint = /^\s*#!?\[(?:allow|warn|deny|forbid|expect)\(([\w:]+)/.exec(text)?.[1];
  const typed = wordsOf(errorCodeOf(text) ?? lint ?? (isAttribute ? text.replace(/[(=].*/, "") : text)).slice(0, 12);
  const scorers = typed.map(wordScorer);
  const phrase = typed.join(" ");
  titlesOf(index).forEach(({ title, around, summary }, row) => {
    let sum = 0;
    for (const scorer of scorers) {
      const score = Math.max(scorer(title), TITLE.around * scorer(around), TITLE.summary * scorer(summary));
      if (score === 0) return;
      sum += score;
    }
    const core = title.filter((word) => !FILLERS.has(word));
    const isWholeTitle = core.length > 0 && core.every((word) => typed.includes(word));
    const isLint = title.join(" ") === phrase && index.page(row).includes("lints/");
    const isAboutAttribute = isAttribute && !lint && (title.includes("attribute") || around.includes("attributes"));
    const bonus =
      (isWholeTitle ? (TITLE.whole * core.length) / typed.length : 0) +
      (isAboutAttribute || isLint ? TITLE.rightSort : 0) +
      (summary.join(" ").includes(phrase) ? TITLE.phrase : 0);
    const score = (scorers.length > 0 ? sum / scorers.length : EXACT) + bonus + TITLE.popularity * index.weight(row);
    const length =
      TITLE.perTitleWord * core.length + TITLE.perSummaryWord * summary.length + TITLE.perAroundWord * around.length;
    top.add({ index, row, score: score + length });
  });
}
