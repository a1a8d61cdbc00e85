import { crates, pages } from "../../library/index.ts";
import type { Command } from "../command.ts";
import { colouredMarkdown } from "../format.ts";
import { print } from "../terminal.ts";

export const crateCommand: Command = {
  flags: ["json"],
  needs: "NAME",
  mostOperands: 2,
  async run(context, [named = "", part], { json }) {
    const address = await crates.page(context, named, part);
    if (json && address.file === "features") {
      await print(
        (await crates.features(context, address)).map((feature) => JSON.stringify(feature)),
        false,
      );
      return true;
    }
    const { page, line } = await pages.open(context, address);
    const { title, url, lines, links, anchors } = page;
    await (json
      ? print([JSON.stringify({ title, url, line, lines, links, anchors })], false)
      : print(colouredMarkdown(lines)));
    return true;
  },
};
