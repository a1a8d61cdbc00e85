import type { Project, ProjectCrate } from "../../io/cargo/project.ts";
import { pathRootsIn } from "../../io/files/rust-files.ts";
import { paceOf } from "../../io/web/pace.ts";
import { AT_ONCE } from "../../model/task.ts";
import type { Context } from "../context.ts";
import type { Collection } from "./collection.ts";

/** The order of need. Within each, crates go one after another, so that each is usable as early as it can be. */
export const PRIORITY = { download: 0, named: 1, imported: 2, other: 3 };

/** `all.html`, the JSON, and for two crates in three the JSON of a crate that they re-export. */
const REQUESTS_A_CRATE = 2.7;
const NAMES_SHOWN = 2;
/** What is on disk has loaded by then, so the rest is what the user will wait for. */
const QUIET_MS = 150;

/** The order in which a project's crates are loaded in the background. */
export class LoadingQueue {
  private readonly imported: ProjectCrate[];
  private named: string[] = [];
  private readonly awaited = new Set<string>();
  private readonly controller = new AbortController();

  constructor(
    private readonly context: Context,
    private readonly project: Project,
  ) {
    this.imported = pathRootsIn(context.options.openFiles ?? []).flatMap((name) => project.find(name) ?? []);
  }

  private priorityOf(crate: ProjectCrate): number {
    if (this.awaited.has(crate.name)) return AT_ONCE;
    const { crates } = this.project;
    const within = (position: number) => position / (position + 1);
    if (this.named.includes(crate.name)) return PRIORITY.named + within(this.named.indexOf(crate.name));
    if (this.imported.includes(crate)) return PRIORITY.imported + within(this.imported.indexOf(crate));
    return PRIORITY.other + within(Math.max(0, crates.indexOf(crate)));
  }

  contextFor(crate: ProjectCrate): Context {
    return this.context.with({
      signal: AbortSignal.any([this.controller.signal]),
      priority: () => this.priorityOf(crate),
    });
  }

  /** `named` go first. The user waits for `awaited` alone, so it leaves the queue. */
  prefer(named: ProjectCrate[], awaited?: ProjectCrate): void {
    if (named.length > 0) this.named = named.map(({ name }) => name);
    if (awaited) this.awaited.add(awaited.name);
  }

  describe(pending: ProjectCrate[]): string {
    const { docsRs, settings } = this.context.library;
    const names = pending.toSorted((a, b) => this.priorityOf(a) - this.priorityOf(b) || 0).map(({ name }) => name);
    const more = names.length > NAMES_SHOWN ? ` and ${names.length - NAMES_SHOWN} more` : "";
    const fetched = settings.offline ? [] : pending.filter(({ isLocal }) => !isLocal);
    const listed = fetched.filter(({ name, version }) => docsRs.knownRelease(name, version));
    const requests = fetched.length * REQUESTS_A_CRATE - listed.length;
    const seconds = Math.round((requests * paceOf(settings.docsRsUrl, settings)) / 1000);
    return names.slice(0, NAMES_SHOWN).join(", ") + more + (seconds > 0 ? `, about ${seconds} s` : "");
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
