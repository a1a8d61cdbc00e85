import type { Project, ProjectCrate } from "../../io/cargo/project.ts";
import { pathRootsIn } from "../../io/files/rust-files.ts";
import { paceOf } from "../../io/web/pace.ts";
import { AT_ONCE } from "../../model/task.ts";
import type { Context } from "../context.ts";
import type { Collection } from "./collection.ts";

/**
 * Lowest first. Every crate's list of items is fetched before any JSON, except that of a crate which a query names.
 * Crates of one priority load one after another, so that each is usable as early as possible.
 */
export const PRIORITY = { download: 0, named: 1, list: { imported: 2, other: 3 }, index: { imported: 4, other: 5 } };

/** A crate loads in two stages: its list of items (`all.html`), and then its whole index, which has the members. */
type Stage = "list" | "index";

/** The crate's JSON, and for two crates in three the JSON of a crate that they re-export. */
const REQUESTS_PER_INDEX = 1.7;
const NAMES_SHOWN = 2;
/** Indexes that are on disk load within this time, so they show no progress. */
const QUIET_MS = 150;

/** As in "tokio, syn and 12 more". */
export function firstNames(names: string[]): string {
  const more = names.length > NAMES_SHOWN ? ` and ${names.length - NAMES_SHOWN} more` : "";
  return names.slice(0, NAMES_SHOWN).join(", ") + more;
}

/** The order in which a project's crates are loaded in the background. */
export class LoadingQueue {
  private readonly imported: ProjectCrate[];
  private named: string[] = [];
  private readonly awaited = new Set<string>();
  private readonly controller = new AbortController();
  private readonly paceMs: number;

  constructor(
    private readonly context: Context,
    private readonly project: Project,
  ) {
    const { settings } = context.library;
    this.paceMs = settings.offline ? 0 : paceOf(settings.docsRsUrl, settings);
    this.imported = pathRootsIn(context.options.openFiles ?? []).flatMap((name) => project.find(name) ?? []);
  }

  private priorityOf(crate: ProjectCrate, stage: Stage): number {
    if (this.awaited.has(crate.name)) return AT_ONCE;
    const { crates } = this.project;
    const within = (position: number) => position / (position + 1);
    if (this.named.includes(crate.name)) return PRIORITY.named + within(this.named.indexOf(crate.name));
    if (this.imported.includes(crate)) return PRIORITY[stage].imported + within(this.imported.indexOf(crate));
    return PRIORITY[stage].other + within(Math.max(0, crates.indexOf(crate)));
  }

  contextFor(crate: ProjectCrate, stage: Stage): Context {
    return this.context.with({
      signal: AbortSignal.any([this.controller.signal]),
      priority: () => this.priorityOf(crate, stage),
    });
  }

  /** Moves `named` to the front of the queue. `awaited` leaves the queue, since the user is waiting for just that crate. */
  prefer(named: ProjectCrate[], awaited?: ProjectCrate): void {
    if (named.length > 0) this.named = named.map(({ name }) => name);
    if (awaited) this.awaited.add(awaited.name);
  }

  isPreferred({ name }: ProjectCrate): boolean {
    return this.awaited.has(name) || this.named.includes(name);
  }

  /** Whether the crate's requests are rate-limited, so that its members may come long after its list of items. */
  isPaced(crate: ProjectCrate): boolean {
    return this.paceMs > 0 && !crate.isLocal;
  }

  /** An estimate of the time that the rate limit adds before these crates have finished `stage`. */
  secondsFor(crates: ProjectCrate[], stage: Stage): number {
    const requests = crates.filter((crate) => this.isPaced(crate)).length * (stage === "list" ? 1 : REQUESTS_PER_INDEX);
    return Math.round((requests * this.paceMs) / 1000);
  }

  describe(crates: ProjectCrate[], stage: Stage): string {
    const inOrder = crates.toSorted((a, b) => this.priorityOf(a, stage) - this.priorityOf(b, stage) || 0);
    const seconds = this.secondsFor(crates, stage);
    return firstNames(inOrder.map(({ name }) => name)) + (seconds > 0 ? `, about ${seconds} s` : "");
  }

  /** Shows the loading as one task, which can be cancelled. */
  async showProgress(collection: Collection): Promise<void> {
    const pause = () => collection.complete(QUIET_MS).catch(() => []);
    await pause();
    if (!collection.waiting) return;
    await this.context.library.tasks.runOverall("loading", async ({ signal, report }) => {
      signal?.addEventListener("abort", () => this.controller.abort());
      for (let shown = ""; collection.waiting; await pause()) {
        if (collection.waiting !== shown) report?.(collection.waiting);
        shown = collection.waiting;
      }
    });
  }
}
