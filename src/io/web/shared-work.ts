import { DocsError } from "../../model/errors.ts";
import { type Effort, isBackground, rankOf } from "../../model/task.ts";

const LOOK_AGAIN_MS = 200;

interface Work<T> {
  done: Promise<T>;
  callers: Set<{ effort: Effort }>;
  controller: AbortController;
}

/** Work that is done once for all who ask meanwhile. It has the best of their ranks, and ends when all have left. */
export class SharedWork<T> {
  private readonly running = new Map<string, Work<T>>();

  run(key: string, effort: Effort, start: (effort: Effort) => Promise<T>): Promise<T> {
    const cancelled = () => new DocsError("cancelled", "cancelled");
    if (effort.signal?.aborted) return Promise.reject(cancelled());
    const caller = { effort };
    const work = this.running.get(key) ?? this.begin(key, caller, start);
    work.callers.add(caller);
    return new Promise((resolve, reject) => {
      const leave = () => {
        work.callers.delete(caller);
        if (work.callers.size === 0) {
          this.forget(key, work);
          work.controller.abort();
        }
        reject(cancelled());
      };
      effort.signal?.addEventListener("abort", leave);
      work.done.then(resolve, reject).finally(() => effort.signal?.removeEventListener("abort", leave));
    });
  }

  private begin(key: string, first: { effort: Effort }, start: (effort: Effort) => Promise<T>): Work<T> {
    const [callers, controller] = [new Set([first]), new AbortController()];
    const done = start({
      ...first.effort,
      signal: controller.signal,
      rank: () => Math.min(...[...callers].map(({ effort }) => rankOf(effort))),
      report(progress) {
        for (const { effort } of callers) effort.report?.(progress);
      },
    });
    const work: Work<T> = { done: done.finally(() => this.forget(key, work)), callers, controller };
    this.running.set(key, work);
    return work;
  }

  private forget(key: string, work: Work<T>): void {
    if (this.running.get(key) === work) this.running.delete(key);
  }
}

/** While background work waits for its turn, another process may do it. `cached` gives the result once that is so. */
export function unlessDoneElsewhere<T>(
  effort: Effort,
  cached: () => T | undefined,
  start: (effort: Effort) => Promise<T>,
): Promise<T> {
  if (!isBackground(effort) || effort.isFresh) return start(effort);
  const controller = new AbortController();
  const signal = effort.signal ? AbortSignal.any([effort.signal, controller.signal]) : controller.signal;
  return new Promise((resolve, reject) => {
    const timer = setInterval(() => {
      const result = cached();
      if (result === undefined) return;
      resolve(result);
      controller.abort();
    }, LOOK_AGAIN_MS);
    start({ ...effort, signal })
      .then(resolve, reject)
      .finally(() => clearInterval(timer));
  });
}
