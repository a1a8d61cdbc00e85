import * as v from "valibot";
import { type Excerpt, type Method, matchedRanges, NameMatcher } from "../../library/index.ts";
import type { Entry } from "../../model/entry.ts";
import type { Kind } from "../../model/kind.ts";
import { marksOf, originOf, shortSignature } from "../../model/labels.ts";
import { groupOfKind } from "../page-looks.ts";

/** One line of a picker, ready to draw. */
export const Row = v.pipe(
  v.object({
    text: v.string(),
    /** Byte ranges that never overlap, each with a highlight group without the `RustDocs` prefix. */
    marks: v.array(v.tuple([v.number(), v.number(), v.string()])),
    /** The byte range of the name. A picker of any width shows it, and typing filters by it. */
    name: v.optional(v.tuple([v.number(), v.number()])),
    /** Where the path in front of the name starts. A narrow picker shortens it. */
    pathStart: v.optional(v.number()),
    /** A narrow picker shortens the path until the text up to this byte fits. By default it is the end of the name. */
    kept: v.optional(v.number()),
    /** What choosing the row opens: a URL, or a source. */
    value: v.string(),
    /** It leads to another picker, and not to a page. */
    isOffer: v.optional(v.boolean()),
    path: v.optional(v.string()),
    signature: v.optional(v.string()),
    summary: v.optional(v.string()),
  }),
  v.title("Row"),
);
export type Row = v.InferOutput<typeof Row>;

export const PickerAnswer = v.pipe(
  v.object({
    rows: v.array(Row),
    title: v.optional(v.string()),
    /** A few words on what is still to come. */
    status: v.optional(v.string()),
    /** Members are still being indexed, so the best hit may not be among these yet. */
    isPartial: v.optional(v.boolean()),
  }),
  v.title("PickerAnswer"),
);
export type PickerAnswer = v.InferOutput<typeof PickerAnswer>;

/** What an open picker sends with each keystroke. */
export const PickerQuery = {
  query: v.string(),
  limit: v.optional(v.number(), 100),
  /** The same for all requests of one picker. */
  session: v.optional(v.number(), 0),
};

const TITLE_START = 32;

export class RowBuilder {
  private text = "";
  private bytes = 0;
  private readonly marks: Row["marks"] = [];
  private name: Row["name"];
  private kept: number | undefined;
  private pathStart: number | undefined;

  add(text: string, group?: string): this {
    const start = this.bytes;
    this.text += text;
    this.bytes += Buffer.byteLength(text);
    if (group && text) this.marks.push([start, this.bytes, group]);
    return this;
  }

  /** Adds a name with the letters that the query's words matched marked. */
  addMatched(text: string, words: string[]): this {
    let from = 0;
    for (const [start, end] of matchedRanges(text, words)) {
      this.add(text.slice(from, start)).add(text.slice(start, end), "Match");
      from = end;
    }
    return this.add(text.slice(from));
  }

  /** Adds what the row is about: a name, or a path that ends in one. */
  addName(path: string, words: string[] = []): this {
    const name = path.slice(path.includes("::") ? path.lastIndexOf("::") + 2 : 0);
    this.pathStart = this.bytes;
    this.addMatched(path, words);
    this.name = [this.bytes - Buffer.byteLength(name), this.bytes];
    return this;
  }

  /** Adds a chapter's path. A narrow picker keeps the start of a title, whereas it keeps the end of an item's path. */
  addTitle(path: string, words: string[]): this {
    this.addName(path, words);
    const [start = 0] = this.name ?? [];
    const title = Buffer.from(this.text).toString("utf8", start);
    this.kept = start + Buffer.byteLength([...title].slice(0, TITLE_START).join(""));
    return this;
  }

  /** Adds a signature, which a narrow picker keeps in view by shortening the path. */
  addSignature(text: string): this {
    this.add(text);
    this.kept = this.bytes;
    return this;
  }

  /** Adds a detail in which some ranges of characters, in order, are marked as matches. */
  addSentence(text: string, matches: readonly (readonly [start: number, end: number])[]): this {
    let from = 0;
    this.add("  ");
    for (const [start, end] of matches) {
      this.add(text.slice(from, start), "Summary").add(text.slice(start, end), "Match");
      from = end;
    }
    return this.add(text.slice(from), "Summary");
  }

  addDetail(text: string | undefined, group = "Summary"): this {
    return text ? this.add("  ").add(text, group) : this;
  }

  padTo(width: number): this {
    return this.add(" ".repeat(Math.max(0, width - this.text.length)));
  }

  finish(value: string, entry?: Entry): Row {
    return {
      text: this.text,
      marks: this.marks,
      name: this.name,
      pathStart: this.pathStart,
      kept: this.kept,
      value,
      path: entry?.path,
      signature: entry?.signature,
      summary: entry?.summary,
    };
  }
}

const KIND_LABELS: Partial<Record<Kind, string>> = { primitive: "prim", assoctype: "type", assocconst: "const" };
export const KIND_WIDTH = 8;

export function addMarks(row: RowBuilder, entry: Entry): RowBuilder {
  for (const mark of marksOf(entry)) row.add(" ").add(`[${mark}]`, mark.startsWith("feature") ? "Note" : "Warning");
  return row;
}

export function entryRow(
  entry: Entry,
  options: {
    words: string[];
    showsSignature: boolean;
    showsCrate: boolean;
    hasTwoVersions?: boolean;
    alias?: string;
    excerpt?: Excerpt;
  },
): Row {
  const row = new RowBuilder().add(KIND_LABELS[entry.kind] ?? entry.kind, groupOfKind(entry.kind)).padTo(KIND_WIDTH);
  const { excerpt } = options;
  // A description's words are not abbreviations, so mark only those that appear whole in the path.
  const isInPath = (word: string) => word.length > 2 && entry.path.toLowerCase().includes(word.toLowerCase());
  const words = excerpt ? options.words.filter(isInPath) : options.words;
  if (entry.kind === "chapter")
    row.addTitle(entry.number ? entry.path.replace("::", `::${entry.number} `) : entry.path, words);
  else row.addName(entry.path, words);
  // Show the signature from its parameters on. The path has the name, and the preview has the `where` clause.
  const called = /^.*?\bfn (?:r#)?[^\s(<]+(?:<.*?>(?=\())?(.*?)(?: where .*)?$/.exec(entry.signature ?? "")?.[1];
  if (options.showsSignature) row.addSignature(called ?? `  ${shortSignature(entry.signature ?? "")}`);
  if (entry.section)
    row.add(" § ", "Note").addMatched(
      entry.section,
      options.words.filter((word) => word.length > 2),
    );
  addMarks(row, entry);
  if (options.alias) row.add(" (alias ", "Note").addMatched(options.alias, options.words).add(")", "Note");
  if (options.hasTwoVersions) row.addDetail(entry.version, "Note");
  if (excerpt) row.addSentence(excerpt.text, excerpt.ranges);
  else row.addDetail(entry.summary);
  // This goes last, to be cut off first in a narrow picker, since the path already names the crate.
  const release = options.showsCrate && !options.hasTwoVersions ? `${entry.crate} ${entry.version}`.trim() : "";
  return row.addDetail(release, "Note").finish(entry.url, entry);
}

/** Whether a list has several versions of an entry's crate, which its path alone would not tell apart. */
export function versionCheckFor(releases: Pick<Entry, "crate" | "version">[]): (entry: Entry) => boolean {
  const first = new Map(releases.map(({ crate, version }) => [crate, version]));
  const repeated = new Set(
    releases.filter(({ crate, version }) => first.get(crate) !== version).map(({ crate }) => crate),
  );
  return ({ crate }) => repeated.has(crate);
}

export function methodRow(method: Method, filter: string): Row {
  const signature = shortSignature(method.signature ?? "");
  const whole = signature.slice(signature.indexOf(`fn ${method.name}`) + `fn ${method.name}`.length);
  // In `into(self) -> U`, only the clause says what `U` is.
  const afterName = whole.startsWith("<") ? whole.replace(/ where .*/, "") : whole;
  const row = new RowBuilder().add(signature.includes("unsafe fn") ? "unsafe fn" : "fn", "KindFunction").add(" ");
  addMarks(row.addName(method.name, filter.split(/\s+/).filter(Boolean)).add(afterName, "Summary"), method);
  return row.addDetail(originOf(method), "Note").finish(method.url, method);
}

/** Scores for a match outside the name. Any match in the name beats both. */
const IN_PATH = 0.5;
const IN_DETAILS = 0.25;

function partsOf({ text, name, pathStart }: Row): { name: string; path: string; pathStart: number } {
  const bytes = Buffer.from(text);
  const [start, end] = name ?? [0, bytes.length];
  const from = pathStart ?? start;
  return { name: bytes.toString("utf8", start, end), path: bytes.toString("utf8", from, end), pathStart: from };
}

function withMatchesMarked(row: Row, words: string[]): Row {
  const { path, pathStart } = partsOf(row);
  const byteAt = (at: number) => pathStart + Buffer.byteLength(path.slice(0, at));
  const matches = matchedRanges(path, words)
    .map(([start, end]): Row["marks"][number] => [byteAt(start), byteAt(end), "Match"])
    .filter(([start, end]) => row.marks.every(([from, to]) => to <= start || from >= end));
  return { ...row, marks: [...row.marks, ...matches].sort(([a], [b]) => a - b) };
}

/** The rows of a fixed list that have every word of a query, best first. Equal matches keep their order. */
export function rowsMatching(rows: Row[], query: string): Row[] {
  const words = query.split(/\s+|::/).filter(Boolean);
  const matchers = words.map((word) => ({ lower: word.toLowerCase(), matcher: new NameMatcher(word) }));
  const scored = rows.flatMap((row) => {
    const { name, path } = partsOf(row);
    const scores = matchers.map(({ lower, matcher }) =>
      Math.max(
        matcher.scoreText(name),
        ...path.split("::").map((segment) => (segment.toLowerCase() === lower ? 2 * IN_PATH : 0)),
        path.toLowerCase().includes(lower) ? IN_PATH : 0,
        row.text.toLowerCase().includes(lower) ? IN_DETAILS : 0,
      ),
    );
    return scores.includes(0) ? [] : [{ row, score: scores.reduce((sum, each) => sum + each, 0) }];
  });
  return scored.sort((a, b) => b.score - a.score).map(({ row }) => withMatchesMarked(row, words));
}
