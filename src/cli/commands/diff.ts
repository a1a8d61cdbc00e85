import { pages, upgrades } from "../../library/index.ts";
import type { Command } from "../command.ts";
import { colouredMarkdown } from "../format.ts";
import { print } from "../terminal.ts";

export const diffCommand: Command = {
  flags: ["json"],
  needs: "NAME",
  mostOperands: 2,
  async run(context, [named = "", to], { json }) {
    if (!json) {
      const { page } = await pages.open(context, await upgrades.diffPage(context, named, to));
      await print(colouredMarkdown(page.lines));
      return true;
    }
    const { changes, gaps } = await upgrades.changes(context, named, to);
    for (const gap of gaps) context.notice(gap);
    const rows = changes.map((each) => {
      const { change, path, kind, url, before, after, note, isBreaking, used } = each;
      const successors = { successors: each.successors?.map((one) => one.path), guessed: each.isGuessed };
      return JSON.stringify({
        change,
        path,
        kind,
        url,
        before,
        after,
        note,
        breaking: isBreaking,
        ...successors,
        used,
      });
    });
    await print(rows, false);
    return true;
  },
};
