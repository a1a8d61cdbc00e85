import type { Context, OpenedPage } from "../../library/index.ts";
import {
  briefOf,
  browserUrl,
  definitionOnPage,
  excerptOf,
  openAddress,
  stalenessOf,
  withMakers,
} from "../../library/index.ts";
import { withFragment } from "../../model/address.ts";
import { DocsError, messageOf } from "../../model/errors.ts";
import type { Flags } from "../arguments.ts";
import { addressOrCandidates } from "../candidates.ts";
import type { Command } from "../command.ts";
import { colouredMarkdown } from "../format.ts";
import { print } from "../terminal.ts";

async function openQuery(context: Context, target: string, source?: string): Promise<OpenedPage | undefined> {
  const address = await addressOrCandidates(context, target, source);
  return address && openAddress(context, address);
}

async function show(context: Context, targets: string[], { source, json, brief }: Flags): Promise<boolean> {
  if (json && brief) throw new DocsError("usage", "show takes --brief or --json, not both");
  const texts: string[][] = [];
  let isWhole = true;
  for (const target of targets) {
    try {
      const plain = await openQuery(context, target, source);
      isWhole &&= plain !== undefined;
      if (!plain) continue;
      const staleness = await stalenessOf(context, plain);
      if (staleness) context.notice(staleness);
      const opened = await withMakers(context, plain, "cached");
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
      else if (brief) texts.push(briefOf(opened));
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

export const showCommand: Command = {
  flags: ["source", "json", "brief"],
  needs: "TARGET",
  mostOperands: Infinity,
  run: show,
};

export const sourceCommand: Command = {
  flags: ["source", "open"],
  needs: "PATH",
  mostOperands: 1,
  async run(context, [path = ""], { source, open }) {
    const opened = await openQuery(context, path, source);
    if (!opened) return false;
    const { file, line } = await definitionOnPage(context, opened);
    await (open ? (await import("../programs.ts")).openEditor(file, line) : print([`${file}:${line}`]));
    return true;
  },
};

export const browseCommand: Command = {
  flags: ["source"],
  needs: "PATH",
  mostOperands: 1,
  async run(context, [path = ""], { source }) {
    const opened = await openQuery(context, path, source);
    if (!opened) return false;
    const { page, address } = opened;
    const url = browserUrl(withFragment(page.url, address.fragment), context.library.settings);
    await print([url]);
    await (await import("../programs.ts")).openBrowser(url);
    return true;
  },
};
