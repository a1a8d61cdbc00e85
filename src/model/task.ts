/** The options of one request to the library, which are passed down to all the work that it starts. */
export interface RequestOptions {
  signal?: AbortSignal;
  /**
   * Background work has a priority and is rate-limited. A user's request has neither. A lower number goes first, and it
   * may change while the work is queued.
   */
  priority?: () => number;
  /** Do not answer from a cache. */
  isFresh?: boolean;
  /** Build whole indexes even in the background, downloading a crate's archive if necessary. */
  needsWholeIndex?: boolean;
  /** The files that the user has open. The crates that they import are loaded early. */
  openFiles?: string[];
  /** Among equal matches, rank first the items that the user has read recently. */
  usesHistory?: boolean;
  report?: (progress: string) => void;
}

/** The priority of a user's request, which is never rate-limited. */
export const AT_ONCE = Number.NEGATIVE_INFINITY;

export function priorityOf(options: RequestOptions): number {
  return options.priority?.() ?? AT_ONCE;
}

export function isBackground(options: RequestOptions): boolean {
  return priorityOf(options) !== AT_ONCE;
}

/** Receives the library's progress and notices. Each front end has its own. */
export interface Reporter {
  /** One line for each running task, or none when all are done. */
  progress(lines: string[]): void;
  /** Tells the user that a fallback was used, or that a result differs from what they would assume. */
  notice(message: string): void;
}

/** Background indexing does not download a crate's archive, so some re-exported items are left without members. */
export function skipsArchive(options: RequestOptions): boolean {
  return isBackground(options) && !options.needsWholeIndex;
}
