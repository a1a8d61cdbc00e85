import { type Context, downloads } from "../../library/index.ts";
import { DocsError } from "../../model/errors.ts";
import { describeDownload } from "../../model/labels.ts";
import type { Flags } from "../arguments.ts";
import type { Command } from "../command.ts";
import { print } from "../terminal.ts";

async function manageDownloads(context: Context, [source]: string[], flags: Flags): Promise<boolean> {
  if (flags.list) {
    const kept = downloads.list(context, source);
    await print(
      kept.map((each) =>
        flags.json
          ? JSON.stringify({ crate: each.name, version: each.version, bytes: each.bytes })
          : describeDownload(each),
      ),
    );
    return true;
  }
  if (flags.remove) {
    if (!source) throw new DocsError("usage", { cause: "--remove needs CRATE or CRATE@VERSION" });
    await print((await downloads.remove(context, source)).map((each) => `removed ${describeDownload(each)}`));
    return true;
  }
  const { kept, failures } = await downloads.add(context, source ?? flags.source ?? "project", (each) => {
    context.library.reporter.progress([]);
    void print([describeDownload(each)], false);
  });
  if (kept.length + failures.length === 0) context.notice("the project has no dependencies from crates.io");
  for (const failure of failures) context.notice(failure);
  return failures.length === 0;
}

export const downloadCommand: Command = {
  flags: ["source", "list", "remove", "json"],
  mostOperands: 1,
  run: manageDownloads,
};
