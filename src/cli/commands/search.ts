import type { Context } from "../../library/index.ts";
import { answerQuery, defaultSource, entryOfHit, listInOrder, openSource } from "../../library/index.ts";
import type { Entry } from "../../model/entry.ts";
import type { Flags } from "../arguments.ts";
import { limitOf } from "../arguments.ts";
import type { Command } from "../command.ts";
import { entryLine } from "../format.ts";
import { print } from "../terminal.ts";

async function printEntries(entries: Entry[], { json }: Flags, showsSignatures = false): Promise<undefined> {
  await print(
    entries.map((entry) => (json ? JSON.stringify(entry) : entryLine(entry, showsSignatures))),
    !json,
  );
}

async function printBest(context: Context, words: string[], flags: Flags): Promise<undefined> {
  const text = words.join(" ");
  const limit = limitOf(flags, 20);
  const { query, hits } = await answerQuery(context, text, flags.source, limit);
  const entries = await Promise.all(hits.map((hit) => entryOfHit(context, hit)));
  return printEntries(entries, flags, query.isSignature);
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
    const collection = await openSource(context, flags.source ?? defaultSource(context));
    const scope = await collection.complete();
    collection.tell(collection.caveats());
    const hits = listInOrder(
      scope.map(({ index }) => index),
      Infinity,
    );
    return printEntries(
      hits.map(({ index, row }) => index.entry(row)),
      flags,
    );
  },
};
