// A second thread reads a large site's plain pages from the last to the first, until the indexer meets it.
import { availableParallelism } from "node:os";
import { MessageChannel, receiveMessageOnPort, Worker } from "node:worker_threads";
import { mayBePlain, type PagesAhead, type PlainPage, readPlainPages } from "../../../index/html/plain-page.ts";
import { FolderTree } from "../../../io/files/folder-tree.ts";
import { type PagesJob, threadEntry } from "./job.ts";

/** Fewer are read in about the time that a thread takes to start. */
const FEWEST_PAGES = 4000;
const BATCH_PAGES = 200;

export function readAhead(folder: string, library: string, allPages: string[]): PagesAhead | undefined {
  const pages = allPages.filter(mayBePlain).reverse();
  if (pages.length < FEWEST_PAGES || availableParallelism() < 2) return undefined;
  const { port1: inbox, port2: port } = new MessageChannel();
  const job: PagesJob = { content: "pages", folder, library, pages, port };
  const thread = new Worker(threadEntry(), { workerData: job, transferList: [port] });
  // What it fails to read is left to the indexer, which reports it.
  thread.on("error", () => {});
  const ready = new Map<string, PlainPage>();
  return {
    take(page) {
      for (let batch = receiveMessageOnPort(inbox); batch; batch = receiveMessageOnPort(inbox)) {
        const read: PlainPage[] = batch.message;
        for (const each of read) ready.set(each.facts.page, each);
      }
      return ready.get(page);
    },
    stop() {
      inbox.close();
      void thread.terminate();
    },
  };
}

export function servePages({ folder, library, pages, port }: PagesJob): void {
  const tree = new FolderTree(folder);
  for (let at = 0; at < pages.length; at += BATCH_PAGES)
    port.postMessage(readPlainPages(tree, library, pages.slice(at, at + BATCH_PAGES)));
}
