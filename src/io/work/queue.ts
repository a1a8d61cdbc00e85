import { cancellation } from "../../model/errors.ts";
import { isBackground, priorityOf, type RequestOptions } from "../../model/task.ts";

/** The queue polls, because a priority can change at any time and another process can use up the rate limit. */
const POLL_MS = 20;

interface Waiter {
  options: RequestOptions;
  resolve(): void;
  reject(error: unknown): void;
}

/** Makes work wait for something scarce, such as a thread or the next request to a service. Lowest priority goes first. */
export class WorkQueue {
  private waiting: Waiter[] = [];
  private timer: NodeJS.Timeout | undefined;

  /** `tryClaim` takes the scarce thing for one piece of work, or returns false if it is not free now. */
  constructor(private readonly tryClaim: (options: RequestOptions) => boolean) {}

  /** Resolves once `tryClaim` has succeeded for these options. */
  wait(options: RequestOptions): Promise<void> {
    // Background work waits for the next poll, so that jobs which arrive together are sorted together.
    if (!isBackground(options) && this.tryClaim(options)) return Promise.resolve();
    return new Promise((resolve, reject) => {
      this.waiting.push({ options, resolve, reject });
      this.timer ??= setInterval(() => this.poll(), POLL_MS);
    });
  }

  rejectAll(error: unknown): void {
    for (const { reject } of this.waiting.splice(0)) reject(error);
  }

  /** Starts as much of the waiting work as can start now. */
  poll(): void {
    const byPriority = this.waiting.sort((a, b) => priorityOf(a.options) - priorityOf(b.options) || 0);
    let isFree = true;
    this.waiting = byPriority.filter(({ options, resolve, reject }) => {
      if (options.signal?.aborted) {
        reject(cancellation());
        return false;
      }
      isFree &&= this.tryClaim(options);
      if (isFree) resolve();
      return !isFree;
    });
    if (this.waiting.length > 0) return;
    clearInterval(this.timer);
    this.timer = undefined;
  }
}
