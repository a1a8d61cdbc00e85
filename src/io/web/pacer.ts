import { DocsError } from "../../model/errors.ts";
import { type Effort, isBackground, rankOf } from "../../model/task.ts";

/** How often waiting work looks again, since its rank can change and another process can take a turn. */
const LOOK_AGAIN_MS = 20;

interface Waiter {
  effort: Effort;
  resolve(): void;
  reject(error: unknown): void;
}

/** Lets background work through by rank, one at a time. What the user comes to wait for leaves the queue at once. */
export class Pacer {
  private waiting: Waiter[] = [];
  private timer: NodeJS.Timeout | undefined;

  /** `claimTurn` takes a turn if one is free now. */
  constructor(private readonly claimTurn: () => boolean) {}

  turn(effort: Effort): Promise<void> {
    if (!isBackground(effort)) return Promise.resolve();
    return new Promise((resolve, reject) => {
      this.waiting.push({ effort, resolve, reject });
      // Not at once, so that work which arrives together is ranked together.
      this.timer ??= setInterval(() => this.release(), LOOK_AGAIN_MS);
    });
  }

  /** Ends the wait of everything in the queue. */
  turnAway(error: unknown): void {
    for (const { reject } of this.waiting.splice(0)) reject(error);
  }

  private release(): void {
    const byRank = this.waiting.sort((a, b) => rankOf(a.effort) - rankOf(b.effort) || 0);
    let isFree = true;
    this.waiting = byRank.filter(({ effort, resolve, reject }) => {
      if (effort.signal?.aborted) {
        reject(new DocsError("cancelled", "cancelled"));
        return false;
      }
      if (isBackground(effort)) isFree &&= this.claimTurn();
      if (isBackground(effort) && !isFree) return true;
      resolve();
      return false;
    });
    if (this.waiting.length > 0) return;
    clearInterval(this.timer);
    this.timer = undefined;
  }
}
