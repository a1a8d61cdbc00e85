/** A piece of work in steps of a few milliseconds. */
export type IdleSteps = AsyncIterator<unknown>;

/** Runs work such as loading the renderer, but only while no request is being answered. */
export class IdleWork {
  private readonly queue: { name: string; quietMs: number; steps: IdleSteps }[] = [];
  private readonly added = new Set<string>();
  private requests = 0;
  private timer: NodeJS.Timeout | undefined;
  private isRunning = false;

  once(name: string, start: () => IdleSteps, quietMs = 10): void {
    if (!this.added.has(name)) this.add(name, start, quietMs);
    this.added.add(name);
  }

  /** The work starts after `quietMs` without a request. Work with the shortest wait goes first. */
  add(name: string, start: () => IdleSteps, quietMs: number): void {
    if (this.queue.some((work) => work.name === name)) return;
    this.queue.push({ name, quietMs, steps: start() });
    this.queue.sort((a, b) => a.quietMs - b.quietMs);
  }

  async pausedDuring(request: () => Promise<void>): Promise<void> {
    this.requests++;
    clearTimeout(this.timer);
    await request().finally(() => {
      this.requests--;
      this.schedule();
    });
  }

  private schedule(): void {
    const [next] = this.queue;
    clearTimeout(this.timer);
    if (next && this.requests === 0) this.timer = setTimeout(() => this.run(), next.quietMs).unref();
  }

  private async run(): Promise<void> {
    const [work] = this.queue;
    if (this.isRunning || !work) return;
    this.isRunning = true;
    const { timer } = this;
    while (this.requests === 0 && this.timer === timer) {
      // Errors are ignored here: the request that needs this work will do it again, and report the failure.
      const { done } = await work.steps.next().catch(() => ({ done: true }));
      if (done) {
        this.queue.splice(this.queue.indexOf(work), 1);
        break;
      }
      await new Promise(setImmediate);
    }
    this.isRunning = false;
    this.schedule();
  }
}
