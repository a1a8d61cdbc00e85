import { DocsError } from "../../model/errors.ts";
import { isBackground, priorityOf, type RequestOptions } from "../../model/task.ts";

/** How often waiting work looks again, since its priority can change and another process can take a turn. */
const LOOK_AGAIN_MS = 20;

interface Waiter {
  options: RequestOptions;
  resolve(): void;
  reject(error: unknown): void;
}

/** Lets background work through by priority, one at a time. What the user comes to wait for leaves the queue at once. */
export class Pacer {
  private waiting: Waiter[] = [];
  private timer: NodeJS.Timeout | undefined;

  /** `claimTurn` takes a turn if one is free now. */
  constructor(private readonly claimTurn: () => boolean) {}

  turn(options: RequestOptions): Promise<void> {
    if (!isBackground(options)) return Promise.resolve();
    return new Promise((resolve, reject) => {
      this.waiting.push({ options, resolve, reject });
      // Not at once, so that work which arrives together is ranked together.
      this.timer ??= setInterval(() => this.release(), LOOK_AGAIN_MS);
    });
  }

  /** Ends the wait of everything in the queue. */
  turnAway(error: unknown): void {
    for (const { reject } of this.waiting.splice(0)) reject(error);
  }

  private release(): void {
    const byPriority = this.waiting.sort((a, b) => priorityOf(a.options) - priorityOf(b.options) || 0);
    let isFree = true;
    this.waiting = byPriority.filter(({ options, resolve, reject }) => {
      if (options.signal?.aborted) {
        reject(new DocsError("cancelled", "cancelled"));
        return false;
      }
      if (isBackground(options)) isFree &&= this.claimTurn();
      if (isBackground(options) && !isFree) return true;
      resolve();
      return false;
    });
    if (this.waiting.length > 0) return;
    clearInterval(this.timer);
    this.timer = undefined;
  }
}
