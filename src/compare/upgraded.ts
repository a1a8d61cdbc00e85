import type { DocIndex, RowRef } from "../index/doc-index.ts";
import { foreignAt } from "../index/rows/foreign.ts";
import { memoized } from "../model/maps.ts";
import { Definitions } from "../types/definitions.ts";
import { documented, type Item, itemOfRow } from "../types/item.ts";
import type { Api } from "./api.ts";

/** What the definitions need of a pairing. */
export interface Succession {
  old: Api;
  next: Api;
  /** The new items that some old one has become. */
  continued: Set<number>;
  successorOf(row: number): number | undefined;
}

/** The definitions as they are after an upgrade: each item of the old release stands for what it has become. */
export class UpgradedDefinitions extends Definitions {
  constructor(
    private readonly pairing: Succession,
    others: DocIndex[],
    load?: ConstructorParameters<typeof Definitions>[1],
  ) {
    super(new Set([...others, pairing.next.index]), load);
  }

  private readonly movedOut = memoized((row: number): Item => {
    const from = this.pairing.next.index;
    const { kind, defined, written } = foreignAt(from, row);
    return { name: from.name(row), kind, link: { origin: { kind, path: defined || written, release: "" }, from } };
  });

  /** An item that is removed stays itself, and so is no type of the new release. */
  private upgraded(item: Item): Item {
    const { old, next } = this.pairing;
    const row = item.docs?.index === old.index ? this.pairing.successorOf(item.docs.row) : undefined;
    if (row === undefined) return item;
    return next.isForeign(row) ? this.movedOut(row) : itemOfRow(next.index, row);
  }

  /** A module stays the old one, so that the code's paths still lead somewhere, as they will once they are mended. */
  override reached(ref: RowRef): Item {
    if (ref.index !== this.pairing.old.index) return super.reached(ref);
    const item = documented(ref);
    const now = item.kind === "mod" ? item : this.loaded(item);
    return now.docs ? now : item;
  }

  override located(item: Item): Item {
    return super.located(this.upgraded(item));
  }

  override everywhere(item: Item): Item[] {
    const now = this.upgraded(item);
    return now.docs?.index === this.pairing.old.index ? [now] : super.everywhere(now);
  }

  /** A dependency's new series is told once, and not on each signature that names one of its types. */
  protected override mayBeOneRelease(): boolean {
    return true;
  }
}
