// For a large site, a second thread helps the indexer. It reads the simple pages from last to first, while the indexer
// goes from first to last, and then it reads the source files.
import { availableParallelism } from "node:os";
import { MessageChannel, receiveMessageOnPort, Worker } from "node:worker_threads";
import { type FileAliases, readAliases } from "../../../index/html/alias-attributes.ts";
import { mayBePlain, type PlainPage, type ReadAhead, readPlainPages } from "../../../index/html/plain-page.ts";
import { FolderTree } from "../../../io/files/folder-tree.ts";
import { type PagesJob, threadEntry } from "./job.ts";

/** With fewer pages, starting a thread costs more time than it saves. */
const FEWEST_PAGES = 4000;
const BATCH_PAGES = 200;

type Batch = { pages: PlainPage[] } | { files: FileAliases[] };

export function readAhead(folder: string, library: string, allPages: string[]): ReadAhead | undefined {
  const pages = allPages.filter(mayBePlain).reverse();
  if (pages.length < FEWEST_PAGES || availableParallelism() < 2) return undefined;
  const { port1: inbox, port2: port } = new MessageChannel();
  const job: PagesJob = { content: "pages", folder, library, pages, port };
  const thread = new Worker(threadEntry());
  thread.postMessage(job, [port]);
  // If this thread fails, the indexer reads the pages itself and reports any error.
  thread.on("error", () => {});
  const [readyPages, readyFiles] = [new Map<string, PlainPage>(), new Map<string, FileAliases>()];
  const lookUp = <T>(ready: Map<string, T>, file: string) => {
    for (let mail = receiveMessageOnPort(inbox); mail; mail = receiveMessageOnPort(inbox)) {
      const batch: Batch = mail.message;
      if ("pages" in batch) for (const each of batch.pages) readyPages.set(each.fields.page, each);
      else for (const each of batch.files) readyFiles.set(each.file, each);
    }
    return ready.get(file);
  };
  return {
    page: (page) => lookUp(readyPages, page),
    aliases: (file) => lookUp(readyFiles, file),
    stop() {
      inbox.close();
      void thread.terminate();
    },
  };
}

export function servePages({ folder, library, pages, port }: PagesJob): void {
  const tree = new FolderTree(folder);
  const send = (batch: Batch) => port.postMessage(batch);
  for (let at = 0; at < pages.length; at += BATCH_PAGES)
    send({ pages: readPlainPages(tree, library, pages.slice(at, at + BATCH_PAGES)) });
  // The list grows while it is walked.
  const folders = [...new Set(pages.map((page) => `src/${page.slice(0, page.indexOf("/"))}`))];
  for (const inner of folders) {
    const paths = tree.list(inner).map((name) => `${inner}/${name}`);
    folders.push(...paths.filter((path) => !path.endsWith(".html")));
    send({ files: paths.filter((path) => path.endsWith(".html")).map((file) => readAliases(tree, file)) });
  }
}
