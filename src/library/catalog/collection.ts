import type { DocIndex, Searchable } from "../../index/doc-index.ts";
import type { ProjectCrate } from "../../io/cargo/project.ts";
import { failedWith, type MessageParts, partsOf } from "../../model/errors.ts";
import type { Library } from "../library.ts";
import { grouped } from "../once-notices.ts";
import type { PartialListener } from "./indexing/store.ts";
import type { LoadingQueue } from "./loading-queue.ts";

export interface Member {
  /** Tells members apart: `std`, or a crate's name and version. */
  label: string;
  alias?: string;
  crate?: ProjectCrate;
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
  /** Why the whole source is less than it should be. */
  caveat?: MessageParts;
}

/** A standing fact about what a member lacks. */
export interface Caveat {
  parts: MessageParts;
  crate?: ProjectCrate;
  /** There is none for a member that could not be loaded. */
  index?: DocIndex;
}

/** The indexes of one source as they arrive. A member that fails leaves the others usable. */
export class Collection {
  private readonly slots: Slot[] = [];

  /** With `onChange`, lists of items are fetched ahead of whole indexes, and each arrival is announced. */
  constructor(
    readonly info: SourceInfo,
    private readonly library: Pick<Library, "notices" | "reporter" | "settings">,
    private readonly onChange?: () => void,
    readonly queue?: LoadingQueue,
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
    if (this.pendingCount === 0) this.report();
    this.onChange?.();
  }

  /** A picker can be asked anything, so it is told every caveat. Other callers choose those that bear on their answer. */
  private report(): void {
    const failures = this.failures().filter(({ error }) => !this.isLasting(error));
    for (const line of grouped(failures.map(({ error }) => partsOf(error)))) this.library.reporter.notice(line);
    const isCancelled = this.slots.some(({ error }) => failedWith(error, "cancelled"));
    if (this.onChange && !isCancelled) this.tell(this.caveats());
  }

  /** The failure of the only member is the caller's to report. */
  private failures(): Slot[] {
    return this.slots.filter(({ error }) => this.size > 1 && error !== undefined && !failedWith(error, "cancelled"));
  }

  private isLasting(error: unknown): boolean {
    return failedWith(error, "missing") || (this.library.settings.offline && failedWith(error, "network"));
  }

  caveats(): Caveat[] {
    const unloaded = this.failures().filter(({ error }) => this.isLasting(error));
    return [
      ...unloaded.map(({ error, member }) => ({ parts: partsOf(error), crate: member.crate })),
      ...this.slots.flatMap(({ index, member }) =>
        (index?.notices ?? []).map((parts) => ({ parts, crate: member.crate, index })),
      ),
    ];
  }

  /** Says these, and the source's own caveat, unless they have been said. */
  tell(caveats: Caveat[]): void {
    this.library.notices.tell(...(this.info.caveat ? [this.info.caveat] : []), ...caveats.map(({ parts }) => parts));
  }

  /** What is still loading and for how long, as in "tokio, syn and 12 more, about 28 s". */
  get waiting(): string {
    const crates = this.slots.flatMap(({ isPending, member }) => (isPending && member.crate) || []);
    return this.queue?.describe(crates) ?? "";
  }

  /** The members that cannot be searched, yet or at all. */
  get uncovered(): string[] {
    return this.slots.flatMap(({ index, member }) => (index ? [] : member.label));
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
