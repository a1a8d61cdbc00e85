/** How a piece of work is to be done. */
export interface RequestOptions {
  signal?: AbortSignal;
  /** Background work has a place in the queue, lowest first. It may change while the work waits. */
  priority?: () => number;
  /** Do not answer from a cache. */
  isFresh?: boolean;
  /** Though it is in the background, an index must be whole. */
  isThorough?: boolean;
  /** The files that the user has open. The crates that they import are loaded early. */
  openFiles?: string[];
  /** What the user has read lately wins among equal matches. */
  usesHistory?: boolean;
  report?: (progress: string) => void;
}

/** The priority of what the user is waiting for, which never queues. */
export const AT_ONCE = Number.NEGATIVE_INFINITY;

export function priorityOf(options: RequestOptions): number {
  return options.priority?.() ?? AT_ONCE;
}

export function isBackground(options: RequestOptions): boolean {
  return priorityOf(options) !== AT_ONCE;
}

/** How the library speaks to its front end, apart from answers. */
export interface Reporter {
  /** What is being worked on now, one line for each task; empty when all is done. */
  progress(lines: string[]): void;
  /** A fallback was taken, or something is not as the user would assume. */
  notice(message: string): void;
}

/** Whether requests may be spared, at the cost of the members of what a crate inlines. */
export function isFrugal(options: RequestOptions): boolean {
  return isBackground(options) && !options.isThorough;
}
