import { LRUCache } from "lru-cache";
import * as v from "valibot";
import { Library, log, pages } from "../library/index.ts";
import { causeOf, DocsError, messageOf } from "../model/errors.ts";
import type { Settings } from "../model/settings.ts";
import { tableOf } from "../model/table.ts";
import type { Reporter } from "../model/task.ts";
import { oneLine } from "../model/text.ts";
import { Garbage } from "./garbage.ts";
import { IdleWork } from "./idle-work.ts";
import type { Message } from "./protocol.ts";
import { REQUESTS } from "./protocol.ts";
import { checked, Envelope } from "./request.ts";
import { Sessions } from "./sessions.ts";

const LONGEST_LOGGED_TEXT = 200;
const EVENT_INTERVAL_MS = 80;
/** Loading the renderer blocks the host, so it waits for a pause in the user's typing. */
const RENDERER_QUIET_MS = 120;
const GARBAGE_QUIET_MS = 3000;
/** The same notice is shown again only after it has not come up for this long. */
const NOTICE_QUIET_MS = 60_000;

/** Sends at most one message an interval, and always the latest. */
function throttled(send: (message: Message) => void): (message: Message) => void {
  let latest: Message | undefined;
  return (message) => {
    if (!latest) {
      setTimeout(() => {
        if (latest) send(latest);
        latest = undefined;
      }, EVENT_INTERVAL_MS);
    }
    latest = message;
  };
}

/** A request's parameters for the log. Lists and long texts are given by their length, since they hold the user's code. */
function summaryOf(params: object): string {
  return JSON.stringify(params, (_, value: unknown) => {
    if (Array.isArray(value)) return `(${value.length} items)`;
    return typeof value === "string" && value.length > LONGEST_LOGGED_TEXT ? `(${value.length} characters)` : value;
  });
}

/** Answers each request exactly once, whatever happens to it. */
export class Server implements Reporter {
  readonly library: Library;
  private readonly sessions: Sessions;
  private readonly idle = new IdleWork();
  private readonly garbage = new Garbage();
  private readonly running = new Map<number, AbortController>();
  private readonly noticedAt = new LRUCache<string, number>({ max: 1000 });
  private readonly sendProgress: (message: Message) => void;

  constructor(
    settings: Settings,
    private readonly send: (message: Message) => void,
  ) {
    const sendChange = throttled(send);
    this.sendProgress = throttled(send);
    this.library = new Library(settings, this);
    this.sessions = new Sessions(() => sendChange({ event: "changed" }));
    this.idle.once(
      "renderer",
      async function* () {
        yield await pages.prepare();
      },
      RENDERER_QUIET_MS,
    );
  }

  progress(lines: string[]): void {
    this.sendProgress({ event: "progress", lines: lines.map(oneLine) });
  }

  notice(message: string): void {
    const last = this.noticedAt.get(message) ?? -Infinity;
    this.noticedAt.set(message, performance.now());
    if (performance.now() - last > NOTICE_QUIET_MS) this.send({ event: "notice", message: oneLine(message) });
  }

  request(id: number, method: string, values: unknown): Promise<void> {
    return this.idle.pausedDuring(async () => {
      await this.answer(id, method, values);
      if (this.garbage.hasPiledUp()) this.idle.add("garbage", () => this.garbage.collect(), GARBAGE_QUIET_MS);
    });
  }

  private async answer(id: number, method: string, values: unknown): Promise<void> {
    const controller = new AbortController();
    this.running.set(id, controller);
    try {
      // Yield first, so that when several keystrokes arrive together, all but the last are cancelled before any work.
      await new Promise(setImmediate);
      controller.signal.throwIfAborted();
      const declared = REQUESTS.get(method);
      if (!declared)
        throw new DocsError("usage", {
          subject: method,
          cause: 'the host does not know "{subject}"',
          advice: "restart Neovim after an update",
        });
      const { folder = process.cwd(), isFresh, ...params } = checked(v.looseObject(Envelope), tableOf(values));
      if (isFresh) this.noticedAt.clear();
      const context = this.library.at(folder, { signal: controller.signal, isFresh });
      const result = await log.timed(
        () => `request ${id} ${method} ${summaryOf(params)}`,
        async () => declared.serve({ context, sessions: this.sessions }, params),
      );
      this.send({ id, result });
    } catch (error) {
      const known = error instanceof DocsError ? error : undefined;
      if (known?.kind === "damaged") this.noticedAt.set(known.message, performance.now());
      this.send({
        id,
        error: oneLine(messageOf(error)),
        kind: controller.signal.aborted ? "cancelled" : known?.kind,
        offer: known?.offer ? { source: known.offer, cause: oneLine(causeOf(known.parts)) } : undefined,
      });
    } finally {
      this.running.delete(id);
    }
  }

  cancel(id: number): void {
    this.running.get(id)?.abort();
  }
}
