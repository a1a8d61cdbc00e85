// The bundle's entry. The CLI, the host and an indexing thread each load only their own modules, to start quickly.

export async function runCli(argv: string[]): Promise<void> {
  await (await import("./cli/main.ts")).runCli(argv);
}

/** For the tests, which run many commands in one process. */
export async function loadRunCommand(): Promise<typeof import("./cli/main.ts").runCommand> {
  return (await import("./cli/main.ts")).runCommand;
}

export async function runHost(): Promise<void> {
  (await import("./host/main.ts")).runHost();
}

export async function runWorker(): Promise<void> {
  await (await import("./library/catalog/indexing/worker.ts")).serveIndexJob();
}
