// Which item of the new release each item of the old one has become.

import { lastSegment, parentPath } from "../model/entry.ts";
import { namesakeKinds } from "../model/kind.ts";
import { addTo } from "../model/maps.ts";
import type { Api } from "./api.ts";
import { type Form, formOf, keyOf, type Written } from "./form.ts";
import type { Glossary } from "./spelling.ts";

/** With more items of one name than this, as in generated code, a likeness says little. */
const MOST_NAMESAKES = 16;

export class Pairing {
  /** From old items to new ones. */
  readonly successors = new Map<number, number>();
  /** The new items that some old one has become. */
  readonly continued = new Set<number>();
  /** From the names under which types are imported or re-exported, to their own. */
  private readonly synonyms = new Map<string, string>();
  private readonly forms = new Map<string, Form>();
  readonly glossary: Glossary = {
    plainName: (name) => this.synonyms.get(this.synonyms.get(name) ?? name) ?? this.synonyms.get(name) ?? name,
    declaration: (name, isAlias) =>
      (this.next.typesNamed(name).length > 0 ? this.next : this.old).declaration(name, isAlias),
  };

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
    for (const item of lost) if (!isModule(item)) this.pair(item, this.likeliest(item));
    this.pairModules(lost.filter(isModule));
    for (const item of lost) if (!this.successors.has(item)) this.pair(item, this.inMovedModule(item));
  }

  private pair(item: number, successor: number | undefined): void {
    if (successor === undefined) return;
    this.successors.set(item, successor);
    this.continued.add(successor);
    const [before, after] = [this.old.index.name(item), this.next.index.name(successor)];
    const isRenamed = before !== after && this.old.typesNamed(before).join() === `${item}`;
    if (isRenamed && !this.synonyms.has(after)) this.synonyms.set(before, after);
  }

  /** How much speaks for two items of one name being the same. */
  private likeness(item: number, other: number): number {
    const { old, next } = this;
    const summary = (api: Api, row: number) => api.index.text(api.index.columns.summary[row]);
    const [before, after] = [old.members(item), next.members(other)];
    const shared = [...before.keys()].filter((key) => after.has(key) && key !== "method new").length;
    const isSameSummary = summary(old, item) === summary(next, other);
    const isSameForm =
      old.index.kind(item) === next.index.kind(other) && this.isSame(old.written(item), next.written(other));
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

  /** A module has moved to the new module where most of its surviving items are. */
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

  /** Both releases' signatures are read with the same aliases, so that a change in one is told once, on the alias. */
  form(written: Written): Form {
    const key = `${written.isData} ${written.within}\n${written.signature}`;
    const form = this.forms.get(key) ?? formOf(written, this.glossary);
    this.forms.set(key, form);
    return form;
  }

  isSame(before: Written, after: Written): boolean {
    if (before.signature === after.signature && before.within === after.within) return true;
    return keyOf(this.form(before)) === keyOf(this.form(after));
  }
}
