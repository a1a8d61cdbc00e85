import { type Context, search } from "../../library/index.ts";
import type { Flags } from "../arguments.ts";
import { limitOf } from "../arguments.ts";
import type { Command } from "../command.ts";
import { entryLine } from "../format.ts";
import { paint, print } from "../terminal.ts";

async function printBest(context: Context, words: string[], flags: Flags): Promise<undefined> {
  const options = { source: flags.source, limit: limitOf(flags, 20) };
  const { matches, isSignature, withoutMembers, plainWords } = await search.items(context, words.join(" "), options);
  if (withoutMembers)
    context.notice(`the members of ${withoutMembers} are not loaded yet; --source project waits for them`);
  const lines = matches.map(({ entry, excerpt }) =>
    flags.json ? JSON.stringify({ ...entry, excerpt: excerpt?.text }) : entryLine(entry, isSignature, excerpt),
  );
  // A script that reads the lines expects an item on each.
  if (plainWords && !flags.json && process.stdout.isTTY)
    lines.push(paint("dim", `https://crates.io/search?${new URLSearchParams({ q: plainWords })}`));
  await print(lines, !flags.json);
}

export const searchCommand: Command = {
  flags: ["source", "limit", "json"],
  needs: "QUERY",
  mostOperands: Infinity,
  run: printBest,
};

export const listCommand: Command = {
  flags: ["source", "json"],
  mostOperands: 0,
  async run(context, _, flags) {
    const entries = await search.allItems(context, flags.source);
    await print(
      entries.map((entry) => (flags.json ? JSON.stringify(entry) : entryLine(entry))),
      !flags.json,
    );
    return true;
  },
};
