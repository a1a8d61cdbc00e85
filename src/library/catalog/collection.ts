import type { DocIndex, Searchable } from "../../index/doc-index.ts";
import type { ProjectCrate } from "../../io/cargo/project.ts";
import { failedWith, type MessageParts, partsOf } from "../../model/errors.ts";
import type { Library } from "../library.ts";
import { grouped } from "../once-notices.ts";
import type { PartialListener } from "./indexing/store.ts";
import type { LoadingQueue } from "./loading-queue.ts";

/** Loads one of the indexes of a source. */
export interface IndexLoader {
  /** Unique within a collection: `std`, or a crate's name and version. */
  label: string;
  alias?: string;
  crate?: ProjectCrate;
  load(onPartial?: PartialListener): Promise<DocIndex>;
}

interface Slot {
  loader: IndexLoader;
  index?: DocIndex;
  /** The list of items, or an older index, to search until `index` comes. */
  partial?: DocIndex;
  error?: unknown;
  isPending: boolean;
  settled: Promise<void>;
  /** As `settled`, but for a rate-limited crate it resolves as soon as there is a `partial`. */
  listed: Promise<void>;
}

const hasListOnly = ({ partial }: Slot) => partial?.header.builtFrom === "list";

export interface SourceInfo {
  /** The text that opens the same source again, with its version fixed. */
  source: string;
  title: string;
  /** The root page, for a source that is one crate. */
  rootUrl?: string;
  /** Why the source as a whole is incomplete. */
  caveat?: MessageParts;
}

/** A lasting problem with one crate's docs, such as that docs.rs failed to build them. */
export interface Caveat {
  parts: MessageParts;
  crate?: ProjectCrate;
  /** Absent if the index could not be loaded. */
  index?: DocIndex;
}

/** The indexes of one source, which load independently. If one fails, the others can still be searched. */
export class Collection {
  private readonly slots: Slot[] = [];

  /** `onChange` is called whenever an index, or a list of items ahead of it, arrives. */
  constructor(
    readonly info: SourceInfo,
    private readonly library: Pick<Library, "notices" | "reporter" | "settings">,
    private readonly onChange?: () => void,
    readonly queue?: LoadingQueue,
  ) {}

  add(loader: IndexLoader): void {
    if (this.slots.some((slot) => slot.loader.label === loader.label)) return;
    const slot: Slot = { loader, isPending: true, settled: Promise.resolve(), listed: Promise.resolve() };
    const isPaced = loader.crate !== undefined && this.queue?.isPaced(loader.crate) === true;
    this.slots.push(slot);
    slot.listed = new Promise((resolve) => {
      const onPartial = (partial: DocIndex) => {
        if (!slot.isPending) return;
        slot.partial = partial;
        if (isPaced) resolve();
        this.onChange?.();
      };
      slot.settled = loader
        .load(this.onChange || isPaced ? onPartial : undefined)
        .then(
          (index) => Object.assign(slot, { index, partial: undefined }),
          (error) => Object.assign(slot, { error }),
        )
        .then(() => this.finish(slot))
        .finally(resolve);
    });
  }

  private finish(slot: Slot): void {
    slot.isPending = false;
    if (this.pendingCount === 0) this.report();
    this.onChange?.();
  }

  /**
   * Reports failures. A picker also gets every caveat, since any query may follow. Other callers pick the relevant
   * ones.
   */
  private report(): void {
    const failures = this.failures().filter(({ error }) => !this.isLasting(error));
    for (const line of grouped(failures.map(({ error }) => partsOf(error)))) this.library.reporter.notice(line);
    const isCancelled = this.slots.some(({ error }) => failedWith(error, "cancelled"));
    if (this.onChange && !isCancelled) this.tell(this.caveats());
  }

  /** If the source has a single index, the caller reports its failure. */
  private failures(): Slot[] {
    return this.slots.filter(({ error }) => this.size > 1 && error !== undefined && !failedWith(error, "cancelled"));
  }

  private isLasting(error: unknown): boolean {
    return failedWith(error, "missing") || (this.library.settings.offline && failedWith(error, "network"));
  }

  caveats(): Caveat[] {
    const unloaded = this.failures().filter(({ error }) => this.isLasting(error));
    return [
      ...unloaded.map(({ error, loader }) => ({ parts: partsOf(error), crate: loader.crate })),
      ...this.slots.flatMap(({ index, loader }) =>
        (index?.notices ?? []).map((parts) => ({ parts, crate: loader.crate, index })),
      ),
    ];
  }

  /** Shows these caveats and the source's own, each only once in a session. */
  tell(caveats: Caveat[]): void {
    this.library.notices.tell(...(this.info.caveat ? [this.info.caveat] : []), ...caveats.map(({ parts }) => parts));
  }

  private pendingCrates(isWanted: (slot: Slot) => boolean = () => true): ProjectCrate[] {
    return this.slots.flatMap((slot) => (slot.isPending && isWanted(slot) && slot.loader.crate) || []);
  }

  /** What is still loading and for how long: "tokio, syn and 12 more, about 14 s", and later "members of tokio, …". */
  get waiting(): string {
    const [unlisted, pending] = [this.pendingCrates(({ partial }) => !partial), this.pendingCrates()];
    if (!this.queue || pending.length === 0) return "";
    return unlisted.length > 0
      ? this.queue.describe(unlisted, "list")
      : `members of ${this.queue.describe(pending, "index")}`;
  }

  /** An estimate of how long the rate limit will hold up the members of the listed crates. */
  get secondsUntilMembers(): number {
    return this.queue?.secondsFor(this.pendingCrates(), "index") ?? 0;
  }

  /** Whether a list of items will be replaced by its whole index in moments, and not after a long queue. */
  get expectsMembersSoon(): boolean {
    const isQueued = (crate?: ProjectCrate) => crate && this.queue?.isPaced(crate) && !this.queue.isPreferred(crate);
    return this.slots.some((slot) => slot.isPending && hasListOnly(slot) && !isQueued(slot.loader.crate));
  }

  /** The crates whose members are still loading, and whose list of items has one of these names. */
  cratesListing(names: string[]): ProjectCrate[] {
    return this.pendingCrates(({ partial }) => names.some((name) => partial?.rowsNamed(name).length));
  }

  /** The labels of the indexes that cannot be searched, yet or at all. */
  get uncovered(): string[] {
    return this.slots.flatMap(({ index, partial, loader }) => ((index ?? partial) ? [] : loader.label));
  }

  /** The names of the crates whose items can be searched, but not yet their members. */
  get withoutMembers(): string[] {
    return this.pendingCrates(hasListOnly).map(({ name }) => name);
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

  /**
   * What can be searched now. Throws only when there is nothing and nothing more will come.
   * By default only a caller with `onChange` gets partial indexes, since it learns when they are replaced.
   */
  scope(includesPartial = this.onChange !== undefined): Searchable[] {
    const ready = this.slots.flatMap(({ index: whole, partial, loader }) => {
      const index = whole ?? (includesPartial ? partial : undefined);
      return index ? [{ index, alias: loader.alias }] : [];
    });
    if (ready.length === 0 && this.pendingCount === 0) throw this.slots[0]?.error;
    return ready;
  }

  /** Waits for every index, or for `limitMs` at most. */
  async complete(limitMs = Infinity): Promise<Searchable[]> {
    await this.waitForAll("settled", limitMs);
    return this.scope();
  }

  /** As `complete`, but of a rate-limited crate it waits only for the list of items. */
  async listed(limitMs = Infinity): Promise<Searchable[]> {
    await this.waitForAll("listed", limitMs);
    return this.scope(true);
  }

  private async waitForAll(event: "settled" | "listed", limitMs: number): Promise<void> {
    let timer: NodeJS.Timeout | undefined;
    const timeUp = new Promise((resolve) => {
      if (limitMs < Infinity) timer = setTimeout(resolve, limitMs);
    });
    await Promise.race([Promise.all(this.slots.map((slot) => slot[event])), timeUp]);
    clearTimeout(timer);
  }
}
