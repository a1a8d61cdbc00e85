import { resolve } from "node:path";
import { workspace } from "../../library/index.ts";
import { DocsError } from "../../model/errors.ts";
import { offsetOf } from "../../model/text.ts";
import type { Command } from "../command.ts";
import { colouredMarkdown } from "../format.ts";
import { print } from "../terminal.ts";

export const previewCommand: Command = {
  flags: ["json"],
  needs: "FILE",
  mostOperands: 1,
  async run(context, [place = ""], { json }) {
    const [, name = "", written] = /^(.*?)(?::(\d+))?$/s.exec(place) ?? [];
    const own = workspace.readRustFile(resolve(context.folder, name));
    const [all, row] = [own.text.split("\n"), Number(written) - 1];
    if (row < 0 || row >= all.length)
      throw new DocsError("usage", { subject: name, cause: `{subject} has no line ${written}` });
    const offset = written === undefined ? undefined : offsetOf({ lines: all, row, column: 0 });
    const { page, line } = (await workspace.previewDocs(context, own, offset)).preview;
    const problems = (await workspace.brokenLinks(context, own)) ?? [];
    const { title, url, lines, links, anchors } = page;
    for (const each of json ? [] : problems) context.notice(`${name}:${each.line}:${each.column}: ${each.message}`);
    await print(
      json ? [JSON.stringify({ title, url, line, lines, links, anchors, problems })] : colouredMarkdown(lines),
      !json,
    );
    return true;
  },
};
