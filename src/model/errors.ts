export type FailureKind =
  | "usage"
  /** The thing does not exist, so trying again will not help. */
  | "missing"
  /** There is nothing to look up, as for a local variable. The editor does not show this as an error. */
  | "nothing"
  | "network"
  /** A body or file is cut, garbled, or not what it claims to be. */
  | "damaged"
  | "limit"
  | "disk"
  | "cancelled";

/** The parts of an error or a notice. It is plain data, so it can cross between threads and be stored. */
export interface MessageParts {
  /** The crate, file or name that the message is about. */
  subject?: string;
  /**
   * What is wrong, with `{subject}` and `{because}` where those go. Where several crates can fail alike, a verb that
   * agrees with the subject is in braces too, as in "{subject} {has} no docs"; `PLURALS` lists them.
   */
  cause: string;
  /** The failures that led to this one. */
  because?: MessageParts[];
  /** What the user can do. If this and `fallback` are both unset, the last entry of `because` supplies the advice. */
  advice?: string;
  /** What was done instead, as in "keeping the old index". */
  fallback?: string;
}

const PLURALS: Record<string, string> = {
  is: "are",
  "is a": "are each a",
  was: "were",
  has: "have",
  its: "their",
  "it has": "they have",
};
/** How many subjects one sentence names. */
export const MOST_NAMED = 5;

/** Says what is wrong, without the advice. With `subjects`, one sentence covers them all. */
export function causeOf({ subject, cause, because }: MessageParts, subjects = [subject]): string {
  const more = subjects.length > MOST_NAMED ? ` and ${subjects.length - MOST_NAMED} more` : "";
  return cause.replace(/\{([a-z ]+)\}/g, (written, slot: string) => {
    if (slot === "because" && because) return because.map((each) => causeOf(each)).join(", and ");
    if (subject === undefined) return written;
    if (slot === "subject") return subjects.slice(0, MOST_NAMED).join(", ") + more;
    if (!Object.hasOwn(PLURALS, slot)) return written;
    return (subjects.length > 1 && PLURALS[slot]) || slot;
  });
}

function adviceOf({ advice, fallback, because }: MessageParts): string | undefined {
  const last = fallback ? undefined : because?.at(-1);
  return advice ?? (last && adviceOf(last));
}

/** The line that the user reads. No other code puts the parts together, and none takes the line apart. */
export function sentenceOf(parts: MessageParts, subjects = [parts.subject]): string {
  return [causeOf(parts, subjects), adviceOf(parts), parts.fallback].filter(Boolean).join("; ");
}

/** The line for one crate, noting that `others` more crates failed for the same cause with different details. */
export function sentenceLikewise(parts: MessageParts, others: number): string {
  return `${sentenceOf(parts)} (and likewise for ${others} more crates)`;
}

/** An expected failure. To tell two errors of one kind apart, use a subclass and never the message. */
export class DocsError extends Error {
  constructor(
    readonly kind: FailureKind,
    readonly parts: MessageParts,
    /** A source worth offering instead, such as the last version that built. */
    readonly offer?: string,
  ) {
    super(sentenceOf(parts));
  }
}

export function failedWith(error: unknown, ...kinds: FailureKind[]): error is DocsError {
  return error instanceof DocsError && kinds.includes(error.kind);
}

/** A `catch` handler for optional work. It ignores an expected failure, and rethrows a cancellation or a bug. */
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

const isAbort = (error: unknown) => error instanceof Error && error.name === "AbortError";

/** A failure that we foresaw, a cancellation, or a refusal by the system. Anything else is a bug of ours. */
export function isExpected(error: unknown): boolean {
  if (error instanceof DocsError || problemOf(error) || isAbort(error)) return true;
  return error instanceof Error && "syscall" in error;
}

let reportUnexpected = (error: unknown): MessageParts => ({
  cause: `unexpected error (${error})`,
  advice: "please report it",
});

/** The log registers itself here, so that no code can show an unexpected error without its stack being written. */
export function onUnexpectedError(report: (error: unknown) => MessageParts): void {
  reportUnexpected = report;
}

/** Why a file could not be used, worded for a message that already names the file. */
export function diskProblem(error: unknown): string {
  return problemOf(error)?.cause ?? causeOf(partsOf(error));
}

/** The message parts for any thrown value. A disk error is reworded for the user, and an unexpected error is logged. */
export function partsOf(error: unknown): MessageParts {
  if (error instanceof DocsError) return error.parts;
  if (!(error instanceof Error) || !isExpected(error)) return reportUnexpected(error);
  const problem = problemOf(error);
  const subject = "path" in error ? String(error.path) : "a file";
  if (problem) return { subject, cause: `cannot use {subject}: ${problem.cause}`, advice: problem.advice };
  return { cause: isAbort(error) ? "cancelled" : error.message };
}

export function messageOf(error: unknown): string {
  return sentenceOf(partsOf(error));
}

export function cancellation(): DocsError {
  return new DocsError("cancelled", { cause: "cancelled" });
}

export function throwIfCancelled(signal: AbortSignal | undefined): void {
  if (signal?.aborted) throw cancellation();
}
