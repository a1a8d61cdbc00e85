export type FailureKind =
  | "usage"
  /** The thing does not exist, so trying again will not help. */
  | "missing"
  | "network"
  /** A body or file is cut, garbled, or not what it claims to be. */
  | "damaged"
  | "limit"
  | "disk"
  | "cancelled";

/** An expected failure. Its message is one line with the cause and what to do. */
export class DocsError extends Error {
  constructor(
    readonly kind: FailureKind,
    message: string,
    /** A source worth offering instead, such as the last version that built. */
    readonly offer?: string,
  ) {
    super(message);
  }
}

export function failedWith(error: unknown, ...kinds: FailureKind[]): error is DocsError {
  return error instanceof DocsError && kinds.includes(error.kind);
}

/** For a `catch` on work that can be done without. A cancellation, and a fault of ours, are thrown on. */
export function unlessCancelled(error: unknown): undefined {
  if (!(error instanceof DocsError) || error.kind === "cancelled") throw error;
}

/** The `code` of a Node or undici error, such as `ENOENT`. */
export function errorCode(error: unknown): string | undefined {
  return error instanceof Error && "code" in error && typeof error.code === "string" ? error.code : undefined;
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

export function throwIfCancelled(signal: AbortSignal | undefined): void {
  if (signal?.aborted) throw new DocsError("cancelled", "cancelled");
}
