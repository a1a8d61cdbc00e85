// Suggests replacements for removed items.

import { Flag } from "../index/format/columns.ts";
import { lastSegment } from "../model/entry.ts";
import { type Kind, namesakeKinds } from "../model/kind.ts";
import { addTo } from "../model/maps.ts";
import { withoutBuildMetadata } from "../model/source.ts";
import type { Api } from "./api.ts";
import type { Change } from "./change.ts";
import type { Releases } from "./releases.ts";

/** The weight of each kind of similarity. A guess must score `least`, and beat the runner-up by `lead`. */
const LIKENESS = { name: 2, summary: 2.5, signature: 1, owner: 0.5, changelog: 1.5, alias: 4, least: 2.2, lead: 0.2 };
const MOST_COMPARED = 6;
/** A word that is in the names of more new items than this is weak evidence. */
const MOST_SHARING = 60;

const LEADS_TO =
  /^\W*(?:\w+\W+){0,5}?(?:to|with|by|into|now|in favou?r of|use|as|->|→|=>)\s*(?:the |new |fn |method |trait |struct )*\[?$/i;
const LEADS_FROM = /^\W*(?:instead of|replaces|replacing|(?:was|formerly|previously|renamed from))\W*$/i;

const wordsOf = (text: string) =>
  new Set(
    text
      .replace(/([a-z\d])([A-Z])/g, "$1 $2")
      .toLowerCase()
      .match(/[\p{L}\d]+/gu),
  );

function overlap(a: Set<string>, b: Set<string>): number {
  return (2 * [...a].filter((word) => b.has(word)).length) / (a.size + b.size || 1);
}

/** The paths between backticks in a line, each with the text before it. */
function pathsIn(line: string): { path: string; before: string }[] {
  const parts = line.replace(/\]\([^)]*\)/g, "").split(/`([^`]+)`/);
  return parts.flatMap((code, at) => {
    const path = /^(?:fn |struct |trait |enum |type |\.)?((?:\w+::)*\w+)/.exec(code.replace(/<[^<>]*>/g, ""))?.[1];
    return at % 2 === 1 && path ? { path, before: parts[at - 1] ?? "" } : [];
  });
}

/** The renamings, and the names that are mentioned together, in a changelog's entries since a version. */
class Changelog {
  /** Maps the last segment of an old path to that path and its stated replacement. */
  readonly renamings = new Map<string, [from: string, to: string][]>();
  readonly neighbours = new Map<string, string[]>();

  constructor(text: string, since: string) {
    const end = text.search(
      new RegExp(`^[#=* [v]*(version )?v?${withoutBuildMetadata(since).replace(/\W/g, "\\$&")}(?![\\w.-])`, "im"),
    );
    for (const entry of text.slice(0, end < 0 ? undefined : end).split(/\n\s*(?:[-*+#]|\n)/)) {
      const paths = pathsIn(entry.replace(/\s+/g, " ").slice(0, 2000));
      for (const [at, { path, before }] of paths.entries()) {
        for (const other of paths) addTo(this.neighbours, lastSegment(path), lastSegment(other.path));
        const earlier = paths[at - 1]?.path;
        const isReplacement = /renam|replac|remov|deprecat|instead|now|->|→|=>/i.test(entry);
        if (earlier && isReplacement && LEADS_FROM.test(before))
          addTo(this.renamings, lastSegment(path), [path, earlier]);
        else if (earlier && isReplacement && LEADS_TO.test(before))
          addTo(this.renamings, lastSegment(earlier), [earlier, path]);
      }
    }
  }
}

const CALLABLE: readonly Kind[] = ["fn", "method"];
const HAS_SIGNATURE: readonly Kind[] = [...CALLABLE, "field", "variant", "const", "static", "assocconst", "typedef"];

class SuccessorFinder {
  /** The items and members that the new release added, keyed by each word of their names and by their summaries. */
  private readonly fresh = new Map<string, number[]>();
  private readonly old: Api;
  private readonly next: Api;

  constructor(
    private readonly releases: Releases,
    changes: Change[],
    private readonly changelog: Changelog,
  ) {
    ({ old: this.old, next: this.next } = releases);
    const { index } = this.next;
    const added = changes.flatMap(({ change, newRow, kind, before, note }) =>
      newRow !== undefined && kind === index.kind(newRow) && (change === "added" || (before === undefined && note))
        ? newRow
        : [],
    );
    for (const row of new Set(
      added.flatMap((each) => [each, ...index.children(each)].map((one) => index.canonicalRow(one))),
    ))
      for (const key of [...wordsOf(index.name(row)), this.summaryOf(this.next, row)]) addTo(this.fresh, key, row);
  }

  private summaryOf({ index }: Api, row: number): string {
    return index.text(index.columns.summary[row]);
  }

  private fits(row: number, other: number): boolean {
    const [kind, otherKind] = [this.old.index.kind(row), this.next.index.kind(other)];
    if (kind === "field" && otherKind === "method") return this.isNear(row, other);
    return namesakeKinds(kind).includes(otherKind) || (CALLABLE.includes(kind) && CALLABLE.includes(otherKind));
  }

  private isNear(row: number, other: number): boolean {
    const parent = this.old.index.parent(row);
    if (parent === undefined)
      return this.old.moduleOf(row) === this.next.moduleOf(other) && this.next.index.parent(other) === undefined;
    return this.releases.pairing.successorOf(parent) === this.next.index.parent(other);
  }

  /** Resolves a path written in prose to one new item, preferring items that resemble the removed `row`. */
  private named(row: number, path: string): number | undefined {
    const { index } = this.next;
    const all = [...new Set(index.rowsNamed(lastSegment(path)).map((each) => index.canonicalRow(each)))].filter(
      (each) => this.fits(row, each),
    );
    const owner = path.split("::").at(-2);
    const tests = [
      (each: number) => index.segments(each).at(-2) === owner,
      (each: number) => this.isNear(row, each),
      (each: number) => index.kind(each) === this.old.index.kind(row),
      (each: number) => index.kind(index.parent(each) ?? each) === "trait",
    ];
    const best = tests.reduce((rows, test) => (rows.some(test) ? rows.filter(test) : rows), all);
    return best.length === 1 ? best[0] : undefined;
  }

  /** The replacements that a deprecation note names, or else the changelog, following repeated renamings. */
  said(row: number): number[] {
    const { index } = this.old;
    const note = index.text(index.columns.note[row]);
    const advised = [
      ...pathsIn(note).map(({ path }) => path),
      /\b(?:use|to|by|of)\s+((?:\w+::)*\w*(?:_|[a-z][A-Z]|::)\w+)/i.exec(note)?.[1] ?? "",
    ];
    const noted = advised.flatMap((path) => (path ? (this.named(row, path) ?? []) : []));
    if (noted.length > 0) return [...new Set(noted)];
    const segments = index.segments(row);
    const names = new Set([index.name(row)]);
    for (const name of names) {
      for (const [from, to] of this.changelog.renamings.get(name) ?? []) {
        const owner = from.split("::").at(-2);
        const isAnothers = owner !== undefined && !segments.includes(owner) && name === index.name(row);
        const found = isAnothers ? undefined : this.named(row, to);
        if (found !== undefined) return [found];
        if (!isAnothers) names.add(lastSegment(to));
      }
    }
    return [];
  }

  guessed(row: number): number[] {
    const { old, next } = this;
    const [name, summary] = [old.index.name(row), this.summaryOf(old, row)];
    const [words, summaryWords] = [wordsOf(name), wordsOf(summary)];
    const aliased = next.index
      .everyRowNamed(name)
      .flatMap((each) => (next.index.hasFlag(each, Flag.alias) ? next.index.canonicalRow(each) : []));
    const neighbours = this.changelog.neighbours.get(name) ?? [];
    const sharing = [
      ...words,
      ...(summary ? [summary] : []),
      ...neighbours.flatMap((each) => [...wordsOf(each)]),
    ].flatMap((key) => {
      const rows = this.fresh.get(key) ?? [];
      return rows.length > MOST_SHARING ? rows.filter((other) => this.isNear(row, other)) : rows;
    });
    // A function can move to another owner, but a field or variant of another owner is unrelated.
    const mayMove = old.index.parent(row) === undefined || CALLABLE.includes(old.index.kind(row));
    const candidates = [...new Set([...aliased, ...sharing])].filter(
      (other) => this.fits(row, other) && (mayMove || this.isNear(row, other)),
    );
    // For an item, prefer candidates of exactly the same name. For a member such as `new`, the name proves little.
    const namesakes =
      old.index.parent(row) === undefined ? candidates.filter((other) => next.index.name(other) === name) : [];
    const scored = (namesakes.length > 0 ? [...new Set([...aliased, ...namesakes])] : candidates)
      .map((other) => ({
        other,
        score:
          LIKENESS.name * overlap(words, wordsOf(next.index.name(other))) +
          LIKENESS.summary * overlap(summaryWords, wordsOf(this.summaryOf(next, other))) ** 2 +
          (this.isNear(row, other) ? LIKENESS.owner : old.index.parent(row) === undefined ? 0 : -LIKENESS.owner) +
          (neighbours.includes(next.index.name(other)) ? LIKENESS.changelog : 0) +
          (aliased.includes(other) ? LIKENESS.alias : 0),
      }))
      .filter(({ score }) => score + LIKENESS.signature >= LIKENESS.least)
      .sort((a, b) => b.score - a.score)
      .slice(0, MOST_COMPARED);
    for (const each of scored)
      if (
        HAS_SIGNATURE.includes(old.index.kind(row)) &&
        old.index.kind(row) === next.index.kind(each.other) &&
        this.releases.isCalledAlike(row, { index: next.index, row: each.other })
      )
        each.score += LIKENESS.signature;
    const [best, second] = scored.sort((a, b) => b.score - a.score);
    const standsOut = best && best.score >= Math.max(LIKENESS.least, (second?.score ?? 0) + LIKENESS.lead);
    return standsOut ? [best.other] : [];
  }
}

export function withSuccessors(releases: Releases, changes: Change[], changelog: string): Change[] {
  const { old, next } = releases;
  const isRemoval = ({ change, kind }: Change) => change === "removed" && !/^(impl|feature)$/.test(kind);
  if (!changes.some(isRemoval)) return changes;
  const finder = new SuccessorFinder(releases, changes, new Changelog(changelog, old.index.header.version));
  return changes.map((change) => {
    if (!isRemoval(change) || change.oldRow === undefined) return change;
    const row = old.index.canonicalRow(change.oldRow);
    const said = finder.said(row);
    const rows = said.length > 0 ? said : finder.guessed(row);
    const successors = rows.map((each) => ({ path: next.path(each), row: each }));
    return rows.length > 0 ? { ...change, successors, isGuessed: said.length === 0 } : change;
  });
}
