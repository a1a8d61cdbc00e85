import { cancellation } from "../../model/errors.ts";
import { isBackground, priorityOf, type RequestOptions } from "../../model/task.ts";

const CACHE_POLL_MS = 200;

interface Caller<T> {
  options: RequestOptions;
  onPartial?: (partial: T) => void;
}

/** `publish` hands an early, partial result to the callers. */
type Start<T> = (options: RequestOptions, publish: (partial: T) => void) => Promise<T>;

interface Work<T> {
  done: Promise<T>;
  partial?: T;
  callers: Set<Caller<T>>;
  controller: AbortController;
}

/**
 * Runs work once for all callers who ask for the same key while it is under way.
 * The work has the priority of its most urgent caller, and is cancelled when every caller has cancelled.
 */
export class SharedWork<T> {
  private readonly running = new Map<string, Work<T>>();

  run(key: string, options: RequestOptions, start: Start<T>, onPartial?: (partial: T) => void): Promise<T> {
    if (options.signal?.aborted) return Promise.reject(cancellation());
    const caller = { options, onPartial };
    const work = this.running.get(key) ?? this.begin(key, caller, start);
    work.callers.add(caller);
    if (work.partial) onPartial?.(work.partial);
    return new Promise((resolve, reject) => {
      const leave = () => {
        work.callers.delete(caller);
        if (work.callers.size === 0) {
          this.forget(key, work);
          work.controller.abort();
        }
        reject(cancellation());
      };
      options.signal?.addEventListener("abort", leave);
      work.done.then(resolve, reject).finally(() => options.signal?.removeEventListener("abort", leave));
    });
  }

  private begin(key: string, first: Caller<T>, start: Start<T>): Work<T> {
    const [callers, controller] = [new Set([first]), new AbortController()];
    const shared: RequestOptions = {
      ...first.options,
      signal: controller.signal,
      priority: () => Math.min(...[...callers].map(({ options }) => priorityOf(options))),
      report(progress) {
        for (const { options } of callers) options.report?.(progress);
      },
    };
    const publish = (partial: T) => {
      const current = this.running.get(key);
      if (current?.callers !== callers) return;
      current.partial = partial;
      for (const { onPartial } of callers) onPartial?.(partial);
    };
    const work: Work<T> = { done: start(shared, publish).finally(() => this.forget(key, work)), callers, controller };
    this.running.set(key, work);
    return work;
  }

  private forget(key: string, work: Work<T>): void {
    if (this.running.get(key) === work) this.running.delete(key);
  }
}

/** Another process may do the same work while ours is queued. If `cached` then finds the result, ours is cancelled. */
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
    }, CACHE_POLL_MS);
    start({ ...options, signal })
      .then(resolve, reject)
      .finally(() => clearInterval(timer));
  });
}
