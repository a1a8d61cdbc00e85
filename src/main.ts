// The bundle's entry. Each role loads only its own modules, which keeps start-up short.

export async function runCli(argv: string[]): Promise<void> {
  await (await import("./cli/main.ts")).runCli(argv);
}

export async function runHost(): Promise<void> {
  (await import("./host/main.ts")).runHost();
}

export async function runWorker(): Promise<void> {
  await (await import("./library/catalog/indexing/worker.ts")).serveIndexJob();
}
