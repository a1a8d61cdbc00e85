import { type Context, type PagePosition, pages } from "../../library/index.ts";
import { withFragment } from "../../model/address.ts";
import { DocsError, messageOf } from "../../model/errors.ts";
import type { Flags } from "../arguments.ts";
import { addressOrCandidates } from "../candidates.ts";
import type { Command } from "../command.ts";
import { colouredMarkdown } from "../format.ts";
import { print } from "../terminal.ts";

async function openQuery(context: Context, query: string, source?: string): Promise<PagePosition | undefined> {
  const address = await addressOrCandidates(context, query, source);
  return address && pages.open(context, address);
}

async function show(context: Context, queries: string[], { source, json, brief }: Flags): Promise<boolean> {
  if (json && brief) throw new DocsError("usage", { cause: "show takes --brief or --json, not both" });
  const texts: string[][] = [];
  let isWhole = true;
  for (const query of queries) {
    try {
      const plain = await openQuery(context, query, source);
      isWhole &&= plain !== undefined;
      if (!plain) continue;
      const staleness = await plain.staleness();
      if (staleness) context.notice(staleness);
      const opened = await plain.withMakers("cached");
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
      else if (brief) texts.push(opened.brief());
      else texts.push(opened.address.fragment ? [lines[0] ?? "", "", ...opened.excerpt()] : lines);
    } catch (error) {
      if (queries.length === 1) throw error;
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
    const { file, line } = await opened.definition();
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
    const url = pages.webUrl(context, withFragment(page.url, address.fragment));
    await print([url]);
    await (await import("../programs.ts")).openBrowser(url);
    return true;
  },
};
