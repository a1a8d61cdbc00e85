import { parentPort, workerData } from "node:worker_threads";

// The bundle's entry. Each role loads only its own modules, which keeps start-up short.

export async function runCli(argv: string[]): Promise<void> {
  await (await import("./cli/main.ts")).runCli(argv);
}

export async function runHost(): Promise<void> {
  (await import("./host/main.ts")).runHost();
}

const port = parentPort;
if (port && workerData?.indexJob) {
  void import("./library/indexing/worker.ts").then(({ serveIndexJob }) => serveIndexJob(workerData.indexJob, port));
}
