import { join } from "node:path";
import type { MessagePort } from "node:worker_threads";
import type { IndexHeader } from "../../../index/format/columns.ts";
import { DocsError, type FailureKind, type MessageParts, partsOf } from "../../../model/errors.ts";

/** What a worker thread needs to build one index. */
export interface IndexJob {
  content: "items" | "errors" | "books";
  header: Pick<IndexHeader, "crate" | "library" | "version" | "siteUrl">;
  /** Only what `all.html` says, to have something to pick from at once. */
  isListOnly?: boolean;
  /** Crates that the library re-exports most of, as std does core. */
  beneath?: string[];
  /** The pages: in a folder, in a zip, or just these few. */
  pages: { folder: string } | { zip: string } | { files: Record<string, string> };
  /** The JSON: in a folder with a file for each crate, or as docs.rs sent it. */
  json?: { folder: string } | { bytes: Uint8Array } | { failure: Failure };
  /** The archive may be asked for, to read what the JSON lacks. */
  hasArchive?: boolean;
  /** Nobody is waiting for this crate, so where its JSON is usable the archive is not asked for. */
  isFrugal?: boolean;
  /** The target triple whose folder in the archive has the pages. */
  zipFolder?: string;
}

/** What it needs to build the word index that goes with an index. */
export interface WordsJob {
  content: "words";
  index: Uint8Array;
  comments: Uint8Array | undefined;
}

/** What it needs to read pages for another thread, which gets them through `port`. */
export interface PagesJob {
  content: "pages";
  folder: string;
  library: string;
  pages: string[];
  port: MessagePort;
}

/** The script that a thread starts in. `__dirname` is that of the bundle. */
export const threadEntry = () => join(__dirname, "..", "scripts", "load-bundle.js");

/** An error, in a form that crosses between threads. */
export interface Failure {
  kind: FailureKind | undefined;
  parts: MessageParts;
}

/** What a worker may ask the main thread, which does all the networking, to fetch. */
export type Need = { type: "json"; name: string; version: string } | { type: "archive" };

export type FromWorker =
  | { type: "progress"; text: string }
  | { type: "need"; need: Need }
  | { type: "done"; packed: Uint8Array }
  | { type: "failed"; failure: Failure };

export type Supply = { bytes: Uint8Array | undefined } | { failure: Failure };

export function failureOf(error: unknown): Failure {
  return { kind: error instanceof DocsError ? error.kind : undefined, parts: partsOf(error) };
}
