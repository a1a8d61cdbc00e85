// Pairs each item of the old release with its successor: the item of the new release that it has become.

import { lastSegment, parentPath } from "../model/entry.ts";
import { namesakeKinds } from "../model/kind.ts";
import { addTo } from "../model/maps.ts";
import type { Api } from "./api.ts";
import { Releases } from "./releases.ts";

/** With more items of one name than this, as in generated code, similarity is weak evidence. */
const MOST_NAMESAKES = 16;

export class Pairing {
  /** Maps old rows to new rows. */
  readonly successors = new Map<number, number>();
  /** The new items that are the successor of an old item. */
  readonly continued = new Set<number>();
  private signatures?: Releases;

  constructor(
    readonly old: Api,
    readonly next: Api,
  ) {
    const lost: number[] = [];
    for (const [item, rows] of old.items) {
      const successor = rows.map((row) => next.findAgain(old, row)).find((row) => row !== undefined);
      if (successor === undefined) lost.push(item);
      else this.pair(item, successor);
    }
    const isModule = (item: number) => old.index.kind(item) === "mod";
    // Pair types first, since functions are matched by the types in their signatures.
    const isFunction = (item: number) => Number(old.index.kind(item) === "fn");
    for (const item of lost.sort((a, b) => isFunction(a) - isFunction(b)))
      if (!isModule(item)) this.pair(item, this.likeliest(item));
    this.pairModules(lost.filter(isModule));
    for (const item of lost) if (!this.successors.has(item)) this.pair(item, this.inMovedModule(item));
  }

  private pair(item: number, successor: number | undefined): void {
    if (successor === undefined) return;
    this.successors.set(item, successor);
    this.continued.add(successor);
  }

  /** The successor of an old item or member. A member is looked for only under its owner's successor. */
  successorOf(row: number): number | undefined {
    const { old, next } = this;
    const parent = old.index.parent(row);
    if (parent === undefined) return this.successors.get(old.index.canonicalRow(row));
    const owner = this.successorOf(parent);
    const [name, kind] = [old.index.name(row), old.index.kind(row)];
    const owners = owner === undefined ? [] : [owner, next.aliasedRow(owner)];
    const isIt = (each: number) => owners.includes(next.index.parent(each) ?? -1) && next.index.kind(each) === kind;
    return next.index.rowsNamed(name).find(isIt);
  }

  /** Scores the evidence that an old and a new item of the same name are the same item. */
  private likeness(item: number, other: number): number {
    const { old, next } = this;
    const summary = (api: Api, row: number) => api.index.text(api.index.columns.summary[row]);
    const [before, after] = [old.members(item), next.members(other)];
    const shared = [...before.keys()].filter((key) => after.has(key) && key !== "method new").length;
    const isSameSummary = summary(old, item) === summary(next, other);
    this.signatures ??= new Releases(this, undefined);
    const isSameForm =
      old.index.kind(item) === next.index.kind(other) && !this.signatures.compareSignatures(item, other);
    const isBare = before.size + after.size === 0;
    const isSameModule = lastSegment(old.moduleOf(item)) === lastSegment(next.moduleOf(other));
    return (
      (isSameSummary ? (summary(old, item) ? 1 : 0.25) : 0) +
      (isSameForm ? (old.index.kind(item) === "fn" ? 1 : isBare ? 0.75 : 0.5) : 0) +
      (shared > 0 ? (2 * shared) / before.size : 0) +
      (isSameModule ? 0.5 : 0)
    );
  }

  private likeliest(item: number): number | undefined {
    const { old, next } = this;
    const kinds = namesakeKinds(old.index.kind(item));
    const namesakes = next.named(old.index.name(item));
    if (namesakes.length > MOST_NAMESAKES) return undefined;
    const [best, second] = namesakes
      .filter((other) => !this.continued.has(other) && kinds.includes(next.index.kind(other)))
      .map((other) => ({ other, likeness: this.likeness(item, other) }))
      .sort((a, b) => b.likeness - a.likeness);
    return best && best.likeness >= 1 && best.likeness !== second?.likeness ? best.other : undefined;
  }

  /** Pairs a lost module with the new module that holds most of its surviving items. */
  private pairModules(lost: number[]): void {
    const { old, next } = this;
    const destinations = new Map<string, string[]>();
    for (const [item, successor] of this.successors)
      addTo(destinations, parentPath(old.localPath(item)), parentPath(next.localPath(successor)));
    for (const module of lost) {
      const paths = destinations.get(old.localPath(module)) ?? [];
      const middle = paths.sort()[paths.length >> 1] ?? "";
      const isMost = 2 * paths.filter((path) => path === middle).length > paths.length;
      const successor = isMost ? next.find(middle, "mod") : undefined;
      if (successor !== undefined && !this.continued.has(successor)) this.pair(module, successor);
    }
  }

  private inMovedModule(item: number): number | undefined {
    const { old, next } = this;
    const module = this.successors.get(old.find(parentPath(old.localPath(item)), "mod") ?? -1);
    if (module === undefined) return undefined;
    return next.find(`${next.localPath(module)}::${old.index.name(item)}`, old.index.kind(item));
  }
}
