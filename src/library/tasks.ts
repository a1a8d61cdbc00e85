import { log } from "../io/log/log.ts";
import { throwIfCancelled } from "../model/errors.ts";
import type { Reporter, RequestOptions } from "../model/task.ts";

interface Task {
  label: string;
  detail: string;
  /** This task summarises other tasks, and so is shown before them. */
  isOverall: boolean;
  controller: AbortController;
}

/** Tracks long-running work, so that it shows progress and can be cancelled. */
export class Tasks {
  private readonly running = new Set<Task>();

  constructor(private readonly reporter: Reporter) {}

  run<T>(label: string, options: RequestOptions, work: (options: RequestOptions) => Promise<T>): Promise<T> {
    return this.track({ label, detail: "", isOverall: false, controller: new AbortController() }, options, work);
  }

  runOverall<T>(label: string, work: (options: RequestOptions) => Promise<T>): Promise<T> {
    return this.track({ label, detail: "", isOverall: true, controller: new AbortController() }, {}, work);
  }

  private async track<T>(
    task: Task,
    options: RequestOptions,
    work: (options: RequestOptions) => Promise<T>,
  ): Promise<T> {
    const signal = options.signal ? AbortSignal.any([options.signal, task.controller.signal]) : task.controller.signal;
    const report = (detail: string) => {
      task.detail = detail;
      this.publish();
    };
    this.running.add(task);
    this.publish();
    try {
      return await log.timed(
        () => `task ${task.label}`,
        () => work({ ...options, signal, report }),
      );
    } catch (error) {
      throwIfCancelled(signal);
      throw error;
    } finally {
      this.running.delete(task);
      this.publish();
    }
  }

  /** Returns the number of tasks that were cancelled. */
  cancelAll(): number {
    for (const { controller } of this.running) controller.abort();
    return this.running.size;
  }

  private publish(): void {
    const weight = ({ detail, isOverall }: Task) => (detail ? 1 + Number(isOverall) : 0);
    const busiestFirst = [...this.running].sort((a, b) => weight(b) - weight(a));
    this.reporter.progress(busiestFirst.map(({ label, detail }) => (detail ? `${label}: ${detail}` : `${label}…`)));
  }
}
