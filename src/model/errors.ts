export type FailureKind =
  | "usage"
  /** The thing does not exist, so trying again will not help. */
  | "missing"
  /** There is nothing to look up, as for a local variable. An editor says so quietly. */
  | "nothing"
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

const DISK_PROBLEMS: [codes: string[], cause: string, advice: string][] = [
  [["ENOSPC", "EDQUOT"], "the disk is full", "free some space"],
  [["EFBIG"], "no file may be that large", "raise the limit (ulimit -f), or use another disk"],
  [["EACCES", "EPERM", "EROFS"], "it is read-only or not yours", "check its permissions"],
  [["ENOTDIR", "EEXIST"], "a file is in its way", "move that file"],
  [["EISDIR"], "it is a folder", "name a file"],
  [["ENOENT"], "it does not exist", "check its name"],
  [["EMFILE", "ENFILE"], "too many files are open", "raise the limit (ulimit -n)"],
  [["EIO", "ETIMEDOUT", "ESTALE"], "the disk does not answer", "check it and try again"],
];

function problemOf(error: unknown): { cause: string; advice: string } | undefined {
  const [, cause, advice] = DISK_PROBLEMS.find(([codes]) => codes.includes(errorCode(error) ?? "")) ?? [];
  return cause && advice ? { cause, advice } : undefined;
}

/** A failure that we foresaw, or a problem of the disk. Anything else is a fault of ours. */
export function isExpected(error: unknown): boolean {
  return error instanceof DocsError || problemOf(error) !== undefined;
}

/** Why a file could not be used, for a sentence that names it. */
export function diskProblem(error: unknown): string {
  return problemOf(error)?.cause ?? messageOf(error);
}

/** The system's and JavaScript's own words mean nothing to a reader, so they are put into ours. */
export function messageOf(error: unknown): string {
  if (!(error instanceof Error)) return String(error);
  const problem = problemOf(error);
  if (problem) return `cannot use ${"path" in error ? error.path : "a file"}: ${problem.cause}; ${problem.advice}`;
  const isOurFault =
    error instanceof TypeError && /^Cannot \w+ propert|is not (a function|iterable)/.test(error.message);
  return isOurFault
    ? "some data is not in the form that rust-docs expects; refresh it, and report this if it stays"
    : error.message;
}

export function throwIfCancelled(signal: AbortSignal | undefined): void {
  if (signal?.aborted) throw new DocsError("cancelled", "cancelled");
}
