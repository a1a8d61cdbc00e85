import type { Context } from "../../library/index.ts";
import { answerQuery, defaultSource, entryOfHit, listInOrder, openSource, signaturesOf } from "../../library/index.ts";
import type { Flags } from "../arguments.ts";
import { limitOf } from "../arguments.ts";
import type { Command } from "../command.ts";
import { entryLine } from "../format.ts";
import { print } from "../terminal.ts";

async function printBest(context: Context, words: string[], flags: Flags): Promise<undefined> {
  const text = words.join(" ");
  const limit = limitOf(flags, 20);
  const { query, hits } = await answerQuery(context, text, flags.source, limit);
  const signatures = signaturesOf(hits);
  const lines = hits.map(async (hit, at) => {
    const found = await entryOfHit(context, hit);
    const [entry, excerpt] = [{ ...found, signature: signatures[at] ?? found.signature }, hit.excerpt?.()];
    if (flags.json) return JSON.stringify({ ...entry, excerpt: excerpt?.text });
    return entryLine(entry, query.isSignature, excerpt);
  });
  await print(await Promise.all(lines), !flags.json);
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
    const entries = hits.map((hit) => ({ ...hit.index.entry(hit.row), signature: signaturesOf([hit])[0] }));
    await print(
      entries.map((entry) => (flags.json ? JSON.stringify(entry) : entryLine(entry))),
      !flags.json,
    );
    return true;
  },
};
