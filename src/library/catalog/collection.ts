import type { DocIndex, Searchable } from "../../index/doc-index.ts";
import { failedWith, messageOf } from "../../model/errors.ts";
import type { PartialListener } from "./indexing/store.ts";

export interface Member {
  /** Tells members apart: `std`, or a crate's name and version. */
  label: string;
  alias?: string;
  load(onPartial?: PartialListener): Promise<DocIndex>;
}

interface Slot {
  member: Member;
  index?: DocIndex;
  error?: unknown;
  isPending: boolean;
  settled: Promise<void>;
}

export interface SourceInfo {
  /** What to pass to get the same source again, with its version fixed. */
  source: string;
  title: string;
  /** The root page, for a source that is one crate. */
  rootUrl?: string;
}

/** The indexes of one source as they arrive. A member that fails leaves the others usable. */
export class Collection {
  private readonly slots: Slot[] = [];

  /** With `onChange`, lists of items are fetched ahead of whole indexes, and each arrival is announced. */
  constructor(
    readonly info: SourceInfo,
    private readonly notice: (message: string) => void,
    private readonly onChange?: () => void,
  ) {}

  add(member: Member): void {
    if (this.slots.some((slot) => slot.member.label === member.label)) return;
    const slot: Slot = { member, isPending: true, settled: Promise.resolve() };
    const onPartial = (index: DocIndex) => {
      if (!slot.isPending) return;
      slot.index = index;
      this.onChange?.();
    };
    this.slots.push(slot);
    slot.settled = member
      .load(this.onChange && onPartial)
      .then(
        (index) => Object.assign(slot, { index }),
        (error) => Object.assign(slot, { error }),
      )
      .then(() => this.finish(slot));
  }

  private finish(slot: Slot): void {
    slot.isPending = false;
    if (this.slots.length === 1) for (const notice of slot.index?.header.notices ?? []) this.notice(notice);
    else if (this.pendingCount === 0) this.reportAll();
    this.onChange?.();
  }

  /** A project has many crates, so what befell several is said once. */
  private reportAll(): void {
    const messages = this.slots.flatMap(({ error, index }) => {
      if (error === undefined) return index?.header.notices ?? [];
      return failedWith(error, "cancelled") ? [] : messageOf(error);
    });
    const alike = new Map<string, string[]>();
    for (const message of messages) {
      const [, subject = "", predicate = message] =
        /^([\w-]+(?: \d[\w.+-]*)?)(: .*| has no docs in .*)$/.exec(message) ?? [];
      alike.set(predicate, [...(alike.get(predicate) ?? []), subject]);
    }
    for (const [predicate, subjects] of alike)
      this.notice(subjects.join(", ") + (subjects.length > 1 ? predicate.replace(/^ has/, " have") : predicate));
  }

  get pendingCount(): number {
    return this.slots.filter((slot) => slot.isPending).length;
  }

  get failedCount(): number {
    return this.slots.filter((slot) => slot.error !== undefined).length;
  }

  get size(): number {
    return this.slots.length;
  }

  /** What can be searched now. Fails only when nothing can, and nothing more will come. */
  scope(): Searchable[] {
    const ready = this.slots.flatMap(({ index, member }) => (index ? [{ index, alias: member.alias }] : []));
    if (ready.length === 0 && this.pendingCount === 0) throw this.slots[0]?.error;
    return ready;
  }

  /** Waits for every index, or for `limitMs` at most. */
  async complete(limitMs = Infinity): Promise<Searchable[]> {
    let timer: NodeJS.Timeout | undefined;
    const timeUp = new Promise((resolve) => {
      if (limitMs < Infinity) timer = setTimeout(resolve, limitMs);
    });
    await Promise.race([Promise.all(this.slots.map((slot) => slot.settled)), timeUp]);
    clearTimeout(timer);
    return this.scope();
  }
}
