import { countLines, outdatedDependencies, outdatedPageAfter } from "../../library/index.ts";
import type { Command } from "../command.ts";
import { colouredMarkdown } from "../format.ts";
import { print } from "../terminal.ts";

export const outdatedCommand: Command = {
  flags: ["json"],
  mostOperands: 0,
  async run(context, _, { json }) {
    const dependencies = await outdatedDependencies(context);
    const rows = dependencies.map(({ name, locked, compatible, latest, rustVersion, lines, note }) => {
      const {
        breaks,
        "may-break": may_break,
        deprecated,
      } = lines ? countLines(lines) : ({} as Record<string, undefined>);
      return JSON.stringify({
        name,
        locked,
        compatible,
        latest,
        rust_version: rustVersion,
        breaks,
        may_break,
        deprecated,
        note,
      });
    });
    await print(json ? rows : colouredMarkdown((await outdatedPageAfter(context)).page.lines), !json);
    return true;
  },
};
