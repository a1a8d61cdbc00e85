import { once } from "node:events";
import { parentPort, workerData } from "node:worker_threads";
import { DocIndex } from "../../../index/doc-index.ts";
import { buildWordIndex } from "../../../index/words/build.ts";
import { startLogInThread } from "../../../io/log/log.ts";
import { DocsError } from "../../../model/errors.ts";
import type { BuilderHost } from "./builder.ts";
import { asBuffer, IndexBuilder } from "./builder.ts";
import type { PagesJob, WordsJob } from "./job.ts";
import { type FromWorker, failureOf, type IndexJob, type Supply } from "./job.ts";
import { readAhead, servePages } from "./read-ahead.ts";

/** The main function of an indexing thread. */
export async function serveIndexJob(): Promise<void> {
  const port = parentPort;
  if (!port) throw new Error("this runs only in a worker thread");
  startLogInThread(workerData);
  const job: IndexJob | WordsJob | PagesJob = (await once(port, "message"))[0];
  if (job.content === "pages") return servePages(job);
  const send = (message: FromWorker, transfer: ArrayBuffer[] = []) => port.postMessage(message, transfer);
  const host: BuilderHost = {
    report: (text) => send({ type: "progress", text }),
    readAhead,
    async fetch(need) {
      send({ type: "need", need });
      const supply: Supply = (await once(port, "message"))[0];
      if ("failure" in supply) throw new DocsError(supply.failure.kind ?? "network", supply.failure.parts);
      return supply.bytes && asBuffer(supply.bytes);
    },
  };
  try {
    const packed =
      job.content === "words"
        ? buildWordIndex(new DocIndex(job.index), job.comments)
        : await new IndexBuilder(job, host).build();
    send({ type: "done", packed }, [packed.buffer]);
  } catch (error) {
    send({ type: "failed", failure: failureOf(error) });
  }
}
