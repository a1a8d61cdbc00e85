import { upgrades } from "../../library/index.ts";
import type { Command } from "../command.ts";
import { colouredMarkdown } from "../format.ts";
import { print } from "../terminal.ts";

export const outdatedCommand: Command = {
  flags: ["json"],
  mostOperands: 0,
  async run(context, _, { json }) {
    const rows = (await upgrades.outdated(context)).map(
      ({ name, locked, compatible, latest, rustVersion, lineCounts, note }) =>
        JSON.stringify({
          name,
          locked,
          compatible,
          latest,
          rust_version: rustVersion,
          breaks: lineCounts?.breaks,
          may_break: lineCounts?.["may-break"],
          deprecated: lineCounts?.deprecated,
          note,
        }),
    );
    await print(json ? rows : colouredMarkdown((await upgrades.nextDraft(context)).page.lines), !json);
    return true;
  },
};
