import type { Context, OpenedPage } from "../../library/index.ts";
import {
  browserUrl,
  definitionOnPage,
  excerptOf,
  onlyAddress,
  openAddress,
  resolveTarget,
} from "../../library/index.ts";
import { withFragment } from "../../model/address.ts";
import type { Entry } from "../../model/entry.ts";
import { messageOf } from "../../model/errors.ts";
import type { Flags } from "../arguments.ts";
import type { Command } from "../command.ts";
import { colouredMarkdown, entryLine } from "../format.ts";
import { print } from "../terminal.ts";

const MOST_LISTED = 40;

/** The page that a target names. If it names several, they are listed for the user to choose from. */
async function openTarget(context: Context, target: string, source?: string): Promise<OpenedPage | undefined> {
  const resolution = await resolveTarget(context, target, { source });
  if (resolution.type !== "candidates") return openAddress(context, onlyAddress(resolution));
  const { title, entries } = resolution;
  context.notice(`${title} can mean ${entries.length === 1 ? "this" : `${entries.length} items`}; name one in full`);
  const isRepeated = ({ path }: Entry) => entries.filter((other) => other.path === path).length > 1;
  // What is listed can be given back as a target.
  const targetOf = (entry: Entry) =>
    entry.kind === "chapter" ? entry.url : isRepeated(entry) ? `${entry.kind}@${entry.path}` : entry.path;
  const lines = entries
    .slice(0, MOST_LISTED)
    .map((entry) =>
      entryLine(
        { ...entry, path: targetOf(entry), summary: entry.kind === "chapter" ? entry.path : entry.summary },
        false,
      ),
    );
  if (entries.length > MOST_LISTED) lines.push(`and ${entries.length - MOST_LISTED} more`);
  process.stderr.write(`${lines.join("\n")}\n`);
  return undefined;
}

async function show(context: Context, targets: string[], { source, json }: Flags): Promise<boolean> {
  const texts: string[][] = [];
  let isWhole = true;
  for (const target of targets) {
    try {
      const opened = await openTarget(context, target, source);
      isWhole &&= opened !== undefined;
      if (!opened) continue;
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
    const opened = await openTarget(context, path, source);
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
    const opened = await openTarget(context, path, source);
    if (!opened) return false;
    const { page, address } = opened;
    const url = browserUrl(withFragment(page.url, address.fragment), context.library.settings);
    await print([url]);
    await (await import("../programs.ts")).openBrowser(url);
    return true;
  },
};
