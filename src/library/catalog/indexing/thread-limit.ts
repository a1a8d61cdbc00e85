import { WorkQueue } from "../../../io/work/queue.ts";
import { isBackground, type RequestOptions } from "../../../model/task.ts";

/** Limits how many threads work at once. Background jobs do not count against a job that the user waits for. */
export class ThreadLimit {
  private readonly working = new Set<RequestOptions>();
  private readonly queue = new WorkQueue((job) => this.tryClaim(job));

  constructor(private readonly most: number) {}

  /** Waits until the job may start. Returns a function that frees its place, and that may be called twice. */
  async acquire(options: RequestOptions): Promise<() => void> {
    // A copy, since two jobs may have the same options.
    const job = { ...options };
    await this.queue.wait(job);
    return () => {
      if (this.working.delete(job)) this.queue.poll();
    };
  }

  private tryClaim(job: RequestOptions): boolean {
    const competing = [...this.working].filter((other) => isBackground(job) || !isBackground(other));
    if (competing.length >= this.most) return false;
    this.working.add(job);
    return true;
  }
}
