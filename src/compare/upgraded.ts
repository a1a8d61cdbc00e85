import type { DocIndex, RowRef } from "../index/doc-index.ts";
import { foreignAt } from "../index/rows/foreign.ts";
import { memoized } from "../model/maps.ts";
import { Definitions } from "../types/definitions.ts";
import { documented, type Item, itemOfRow } from "../types/item.ts";
import type { Api } from "./api.ts";

/** The part of `Pairing` that `UpgradedDefinitions` needs. */
export interface Succession {
  old: Api;
  next: Api;
  /** The new items that are the successor of an old item. */
  continued: Set<number>;
  successorOf(row: number): number | undefined;
}

/** The definitions after an upgrade: each item of the old release resolves to its successor. */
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

  /** An old item's successor. A removed item is returned unchanged, and so equals no type of the new release. */
  private upgraded(item: Item): Item {
    const { old, next } = this.pairing;
    const row = item.docs?.index === old.index ? this.pairing.successorOf(item.docs.row) : undefined;
    if (row === undefined) return item;
    return next.isForeign(row) ? this.movedOut(row) : itemOfRow(next.index, row);
  }

  /** Old modules are kept, so that the code's paths still resolve, as they will once the user has updated them. */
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

  /** A dependency's incompatible upgrade is reported once, not on each signature that names one of its types. */
  protected override mayBeOneRelease(): boolean {
    return true;
  }
}
