import type { Context } from "../../library/index.ts";
import { addressOfTarget, browserUrl, definitionOnPage, excerptOf, openAddress } from "../../library/index.ts";
import { withFragment } from "../../model/address.ts";
import { messageOf } from "../../model/errors.ts";
import type { Flags } from "../arguments.ts";
import type { Command } from "../command.ts";
import { colouredMarkdown } from "../format.ts";
import { print } from "../terminal.ts";

async function show(context: Context, targets: string[], { source, json }: Flags): Promise<boolean> {
  const texts: string[][] = [];
  let isWhole = true;
  for (const target of targets) {
    try {
      const opened = await openAddress(context, await addressOfTarget(context, target, { source }));
      const { title, url, lines, links, anchors } = opened.page;
      if (json)
        await print(
          [
            JSON.stringify({
              title,
              url: withFragment(url, opened.address.fragment),
              line: opened.line,
              lines,
              links,
              anchors,
            }),
          ],
          false,
        );
      else texts.push(opened.address.fragment ? [lines[0] ?? "", "", ...excerptOf(opened)] : lines);
    } catch (error) {
      if (targets.length === 1) throw error;
      context.notice(messageOf(error));
      isWhole = false;
    }
  }
  await print(colouredMarkdown(texts.flatMap((lines, at) => (at > 0 ? ["", ...lines] : lines))));
  return isWhole;
}

export const showCommand: Command = { flags: ["source", "json"], needs: "TARGET", mostOperands: Infinity, run: show };

export const sourceCommand: Command = {
  flags: ["source", "open"],
  needs: "PATH",
  mostOperands: 1,
  async run(context, [path = ""], { source, open }) {
    const { file, line } = await definitionOnPage(
      context,
      await openAddress(context, await addressOfTarget(context, path, { source })),
    );
    await (open ? (await import("../programs.ts")).openEditor(file, line) : print([`${file}:${line}`]));
    return true;
  },
};

export const browseCommand: Command = {
  flags: ["source"],
  needs: "PATH",
  mostOperands: 1,
  async run(context, [path = ""], { source }) {
    const { page, address } = await openAddress(context, await addressOfTarget(context, path, { source }));
    const url = browserUrl(withFragment(page.url, address.fragment), context.library.settings);
    await print([url]);
    await (await import("../programs.ts")).openBrowser(url);
    return true;
  },
};
