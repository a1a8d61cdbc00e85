import { throwIfCancelled } from "../model/errors.ts";
import type { Effort, Reporter } from "../model/task.ts";

interface Task {
  label: string;
  detail: string;
  controller: AbortController;
}

/** The long work under way: it shows progress, and can be cancelled. */
export class Tasks {
  private readonly running = new Set<Task>();

  constructor(private readonly reporter: Reporter) {}

  async run<T>(label: string, effort: Effort, work: (effort: Effort) => Promise<T>): Promise<T> {
    const task = { label, detail: "", controller: new AbortController() };
    const signal = effort.signal ? AbortSignal.any([effort.signal, task.controller.signal]) : task.controller.signal;
    const report = (detail: string) => {
      task.detail = detail;
      this.publish();
    };
    this.running.add(task);
    this.publish();
    try {
      return await work({ ...effort, signal, report });
    } catch (error) {
      throwIfCancelled(signal);
      throw error;
    } finally {
      this.running.delete(task);
      this.publish();
    }
  }

  /** Returns how many there were. */
  cancelAll(): number {
    for (const { controller } of this.running) controller.abort();
    return this.running.size;
  }

  private publish(): void {
    const busiestFirst = [...this.running].sort((a, b) => Number(b.detail !== "") - Number(a.detail !== ""));
    this.reporter.progress(busiestFirst.map(({ label, detail }) => (detail ? `${label}: ${detail}` : `${label}…`)));
  }
}
