import type { Worker } from "node:worker_threads";
import { logOptionsForThread } from "../../../io/log/log.ts";
import { cancellation, DocsError, errorCode, throwIfCancelled } from "../../../model/errors.ts";
import type { RequestOptions } from "../../../model/task.ts";
import type { WordsJob } from "./job.ts";
import { type FromWorker, failureOf, type IndexJob, type Need, type Supply, threadEntry } from "./job.ts";
import { ThreadLimit } from "./thread-limit.ts";

const HEAP_LIMIT_MB = 4096;
const threadOptions = () => ({
  resourceLimits: { maxOldGenerationSizeMb: HEAP_LIMIT_MB },
  workerData: logOptionsForThread(),
});
const SPARE_KEPT_MS = 10_000;

const indexThreads = new ThreadLimit(2);
/** A list of items takes moments and a picker is empty without it, so it does not queue behind whole indexes. */
const listThreads = new ThreadLimit(4);

let spare: Worker | undefined;

/** Starts a thread ahead of the next job, while that job's input is still downloading. */
export async function prepareThread(): Promise<void> {
  const threads = await import("node:worker_threads");
  if (spare) return;
  const thread = new threads.Worker(threadEntry(), threadOptions());
  spare = thread;
  const drop = () => {
    if (spare !== thread) return;
    spare = undefined;
    void thread.terminate();
  };
  thread.on("error", drop).unref();
  setTimeout(drop, SPARE_KEPT_MS).unref();
}

async function takeThread(): Promise<Worker> {
  const threads = await import("node:worker_threads");
  const thread = spare ?? new threads.Worker(threadEntry(), threadOptions());
  spare = undefined;
  thread.ref();
  return thread;
}

/** The ArrayBuffer to transfer to a thread without a copy, unless other views share it. */
function movable(bytes: Uint8Array | undefined): ArrayBuffer[] {
  return bytes?.buffer instanceof ArrayBuffer && bytes.byteLength === bytes.buffer.byteLength ? [bytes.buffer] : [];
}

/** Builds an index in a new thread, so that all its memory is freed when it ends. */
export async function runIndexJob(
  job: IndexJob | WordsJob,
  options: RequestOptions,
  fetch?: (need: Need) => Promise<Buffer | undefined>,
): Promise<Uint8Array> {
  const freePlace = await (job.content !== "words" && job.isListOnly ? listThreads : indexThreads).acquire(options);
  let worker: Worker | undefined;
  let hasFinished = false;
  let cancel = () => {};
  try {
    throwIfCancelled(options.signal);
    const thread = await takeThread();
    worker = thread;
    throwIfCancelled(options.signal);
    thread.postMessage(job, job.content !== "words" && job.json && "bytes" in job.json ? movable(job.json.bytes) : []);
    const supply = async (need: Need) => {
      // A crate that waits for the network must not hold up the others.
      freePlace();
      const reply: Supply = await (fetch?.(need) ?? Promise.resolve(undefined)).then(
        (bytes) => ({ bytes }),
        (error) => ({ failure: failureOf(error) }),
      );
      thread.postMessage(reply, "bytes" in reply ? movable(reply.bytes) : []);
    };
    return await new Promise<Uint8Array>((resolve, reject) => {
      cancel = () => reject(cancellation());
      options.signal?.addEventListener("abort", cancel);
      thread.on("message", (message: FromWorker) => {
        if (message.type === "progress") options.report?.(message.text);
        else if (message.type === "need") void supply(message.need);
        else if (message.type === "done") {
          hasFinished = true;
          resolve(message.packed);
        } else reject(new DocsError(message.failure.kind ?? "damaged", message.failure.parts));
      });
      thread.on("error", (error) => {
        const isMemory = errorCode(error) === "ERR_WORKER_OUT_OF_MEMORY";
        reject(
          isMemory
            ? new DocsError("limit", { cause: `indexing needs more than the limit of ${HEAP_LIMIT_MB} MB of memory` })
            : error,
        );
      });
      thread.on("exit", () =>
        reject(new DocsError("damaged", { cause: "indexing stopped without an answer", advice: "try again" })),
      );
    });
  } finally {
    options.signal?.removeEventListener("abort", cancel);
    if (!hasFinished) void worker?.terminate();
    freePlace();
  }
}
