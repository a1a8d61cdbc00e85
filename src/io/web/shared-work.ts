import { DocsError } from "../../model/errors.ts";
import { isBackground, priorityOf, type RequestOptions } from "../../model/task.ts";

const LOOK_AGAIN_MS = 200;

interface Work<T> {
  done: Promise<T>;
  callers: Set<{ options: RequestOptions }>;
  controller: AbortController;
}

/** Work that is done once for all who ask meanwhile. It has the best of their ranks, and ends when all have left. */
export class SharedWork<T> {
  private readonly running = new Map<string, Work<T>>();

  run(key: string, options: RequestOptions, start: (options: RequestOptions) => Promise<T>): Promise<T> {
    const cancelled = () => new DocsError("cancelled", "cancelled");
    if (options.signal?.aborted) return Promise.reject(cancelled());
    const caller = { options };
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
      options.signal?.addEventListener("abort", leave);
      work.done.then(resolve, reject).finally(() => options.signal?.removeEventListener("abort", leave));
    });
  }

  private begin(
    key: string,
    first: { options: RequestOptions },
    start: (options: RequestOptions) => Promise<T>,
  ): Work<T> {
    const [callers, controller] = [new Set([first]), new AbortController()];
    const done = start({
      ...first.options,
      signal: controller.signal,
      priority: () => Math.min(...[...callers].map(({ options }) => priorityOf(options))),
      report(progress) {
        for (const { options } of callers) options.report?.(progress);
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
  options: RequestOptions,
  cached: () => T | undefined,
  start: (options: RequestOptions) => Promise<T>,
): Promise<T> {
  if (!isBackground(options) || options.isFresh) return start(options);
  const controller = new AbortController();
  const signal = options.signal ? AbortSignal.any([options.signal, controller.signal]) : controller.signal;
  return new Promise((resolve, reject) => {
    const timer = setInterval(() => {
      const result = cached();
      if (result === undefined) return;
      resolve(result);
      controller.abort();
    }, LOOK_AGAIN_MS);
    start({ ...options, signal })
      .then(resolve, reject)
      .finally(() => clearInterval(timer));
  });
}
