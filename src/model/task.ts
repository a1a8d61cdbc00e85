/** How a piece of work is to be done. */
export interface Effort {
  signal?: AbortSignal;
  /** Nobody is waiting for this one thing, so it keeps to the public services' pace. */
  isBackground?: boolean;
  /** Do not answer from a cache. */
  isFresh?: boolean;
  report?: (progress: string) => void;
}

/** How the library speaks to its front end, apart from answers. */
export interface Reporter {
  /** What is being worked on now, one line for each task; empty when all is done. */
  progress(lines: string[]): void;
  /** A fallback was taken, or something is not as the user would assume. */
  notice(message: string): void;
}
