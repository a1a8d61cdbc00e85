import { setTimeout as sleep } from "node:timers/promises";

/** The public services ask for no more than one request a second. */
const PUBLIC_INTERVAL_MS = 1000;

/** Lets requests through one at a time. One that is cancelled while it waits gives its turn to the next. */
export class Pacer {
  private queue: Promise<unknown> = Promise.resolve();
  private lastTurn = -Infinity;

  constructor(
    private readonly intervalMs: number,
    private readonly clock = {
      now: () => performance.now(),
      sleep: (ms: number, signal?: AbortSignal): Promise<void> => sleep(ms, undefined, { signal }),
    },
  ) {}

  turn(signal?: AbortSignal): Promise<void> {
    const turn = this.queue.then(async () => {
      signal?.throwIfAborted();
      const wait = this.lastTurn + this.intervalMs - this.clock.now();
      if (wait > 0) await this.clock.sleep(Math.ceil(wait), signal);
      this.lastTurn = this.clock.now();
    });
    this.queue = turn.catch(() => {});
    return turn;
  }
}

/** A configured mirror needs no pacing. */
export function pacerFor(baseUrl: string, publicUrl: string): Pacer | undefined {
  return new URL(baseUrl).hostname === new URL(publicUrl).hostname ? new Pacer(PUBLIC_INTERVAL_MS) : undefined;
}
