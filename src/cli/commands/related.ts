import { search } from "../../library/index.ts";
import { limitOf } from "../arguments.ts";
import { addressOrCandidates } from "../candidates.ts";
import type { Command } from "../command.ts";
import { entryLine } from "../format.ts";
import { paint, print } from "../terminal.ts";

export const relatedCommand: Command = {
  flags: ["source", "limit", "json"],
  needs: "TARGET",
  mostOperands: 1,
  async run(context, [query = ""], flags) {
    const limit = limitOf(flags, Infinity);
    const address = await addressOrCandidates(context, query, flags.source);
    if (!address) return false;
    const relations = await search.related(context, address);
    const all = await relations.complete();
    relations.reportMissingCrates();
    if (all.length === 0) throw relations.absence;
    const lines = all.slice(0, limit).flatMap(({ relation, how, entry }, at) => {
      const found = entry(flags.json);
      if (flags.json) return JSON.stringify({ ...found, relation, how });
      const summary = relation === "example" ? (how ?? "") : how ? `(${how}) ${found.summary}` : found.summary;
      const heading =
        relation === all[at - 1]?.relation ? [] : [...(at > 0 ? [""] : []), paint("bold", `${relation}:`)];
      return [...heading, entryLine({ ...found, summary })];
    });
    await print(lines, !flags.json);
    return true;
  },
};
