import { join } from "node:path";
import type { MessagePort } from "node:worker_threads";
import type { IndexHeader } from "../../../index/format/columns.ts";
import { DocsError, type FailureKind, type MessageParts, partsOf } from "../../../model/errors.ts";

/** What a worker thread needs to build one index. */
export interface IndexJob {
  content: "items" | "errors" | "books";
  header: Pick<IndexHeader, "crate" | "library" | "version" | "siteUrl">;
  /** Index only `all.html`, which is quick and gives a picker its first rows. */
  isListOnly?: boolean;
  /** Crates that the library mostly re-exports, as std does core and alloc. */
  beneath?: string[];
  /** The pages: in a folder, in a zip, or just these few. */
  pages: { folder: string } | { zip: string } | { files: Record<string, string> };
  /** The JSON: in a folder with a file for each crate, or as docs.rs sent it. */
  json?: { folder: string } | { bytes: Uint8Array } | { failure: Failure };
  /** The worker may ask for docs.rs's archive, to read what the JSON lacks. */
  hasArchive?: boolean;
  /** Do not ask for the archive if the JSON is usable. It is set for background work. */
  skipsArchive?: boolean;
  /** The target triple whose folder in the archive has the pages. */
  zipFolder?: string;
}

/** What a worker thread needs to build the word index of an index. */
export interface WordsJob {
  content: "words";
  index: Uint8Array;
  comments: Uint8Array | undefined;
}

/** What a worker thread needs to read pages for another thread, which receives them through `port`. */
export interface PagesJob {
  content: "pages";
  folder: string;
  library: string;
  pages: string[];
  port: MessagePort;
}

/** The script that a thread starts in. `__dirname` is that of the bundle. */
export const threadEntry = () => join(__dirname, "..", "scripts", "load-bundle.js");

/** An error, in a form that can be sent between threads. */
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
