// The log: the stack of each unexpected error, and with RUST_DOCS_LOG=debug, requests and their timings.

import { appendFileSync, mkdirSync, renameSync, statSync } from "node:fs";
import { dirname, join } from "node:path";
import { isExpected, type MessageParts, messageOf, onUnexpectedError, sentenceOf } from "../../model/errors.ts";
import type { Settings } from "../../model/settings.ts";
import { oneLine, printable } from "../../model/text.ts";
import { VERSION } from "../../model/version.ts";
import { withoutCredentials } from "./credentials.ts";
import { stackOf } from "./stack.ts";

// lua/rust-docs/log.lua writes to the same file, by the same rules.
const FILE_NAME = "rust-docs.log";
/** A file of this size is renamed to `.old`, which replaces the one before it. */
const MAX_FILE_BYTES = 256 * 1024;
const MAX_ENTRY_LENGTH = 8000;
const MAX_SUMMARY_LENGTH = 120;

/** All that a thread needs to write to its process's log. */
export interface LogOptions {
  file: string;
  /** Who writes: the host, a command of the CLI, or one of their threads. */
  writer: string;
  isDebug: boolean;
  logins: Settings["logins"];
}

let options: LogOptions | undefined;
/** An error that several requests share is written once. */
const recorded = new WeakMap<object, MessageParts>();

const redacted = (text: string) => withoutCredentials(text, options?.logins ?? [], process.env);

/** Each entry is a single append, so the entries of several processes do not mix. Returns whether it was written. */
function write(level: "ERROR" | "DEBUG", text: string): boolean {
  if (!options) return false;
  const { file, writer } = options;
  const body = printable(redacted(text)).slice(0, MAX_ENTRY_LENGTH);
  try {
    mkdirSync(dirname(file), { recursive: true });
    makeSpaceIn(file);
    appendFileSync(file, `${new Date().toISOString()} ${level} ${writer}[${process.pid}] ${body}\n`, { mode: 0o600 });
    return true;
  } catch {
    return false;
  }
}

function makeSpaceIn(file: string): void {
  if ((statSync(file, { throwIfNoEntry: false })?.size ?? 0) < MAX_FILE_BYTES) return;
  try {
    renameSync(file, `${file}.old`);
  } catch (error) {
    // Another process may have renamed it first. Otherwise the entry is dropped, so that the file cannot grow.
    if ((statSync(file, { throwIfNoEntry: false })?.size ?? 0) >= MAX_FILE_BYTES) throw error;
  }
}

/** Writes an error's stack, and gives the message for the user, which says where the log is. */
function record(error: unknown): MessageParts {
  const known = error instanceof Object && recorded.get(error);
  if (known) return known;
  const platform = `rust-docs ${VERSION}, Node ${process.version}, ${process.platform} ${process.arch}`;
  const isWritten = write("ERROR", `${platform}\n${stackOf(error)}`);
  const summary = oneLine(redacted(String(error))).slice(0, MAX_SUMMARY_LENGTH);
  const where = isWritten ? `logged in ${options?.file}` : `which cannot be logged in ${options?.file}`;
  const parts = { cause: `unexpected error (${summary}), ${where}`, advice: "please report it" };
  if (error instanceof Object) recorded.set(error, parts);
  return parts;
}

function open(opened: LogOptions): void {
  options = opened;
  onUnexpectedError(record);
}

/** Nothing here throws: if the log cannot be written, the work goes on without it. */
export const log = {
  /** From now on, making the message for an unexpected error also writes its stack to the log. */
  start({ cacheDir, logins }: Settings, writer: string): void {
    open({ file: join(cacheDir, FILE_NAME), writer, isDebug: process.env.RUST_DOCS_LOG === "debug", logins });
  },

  /** The message for an error that nothing caught. That is a bug even if the error is of an expected kind. */
  uncaught(error: unknown): string {
    const message = messageOf(error);
    return options && isExpected(error) ? sentenceOf(record(error)) : message;
  },

  /** Runs `work`. At the debug level, it then writes `what()`, the outcome and the time that it took. */
  timed<T>(what: () => string, work: () => Promise<T>, outcomeOf = (_: T) => "ok"): Promise<T> {
    if (!options?.isDebug) return work();
    const start = performance.now();
    const note = (outcome: string) =>
      write("DEBUG", oneLine(`${what()}: ${outcome} in ${(performance.now() - start).toFixed(1)} ms`));
    const result = work();
    result.then(
      (value) => note(outcomeOf(value)),
      (error: unknown) => note(`failed (${error instanceof Error ? error.message : error})`),
    );
    return result;
  },
};

/** To pass to a new thread as its `workerData`. */
export function logOptionsForThread(): LogOptions | undefined {
  return options && { ...options, writer: `${options.writer} thread` };
}

export function startLogInThread(inherited: LogOptions | undefined): void {
  if (inherited) open(inherited);
}
