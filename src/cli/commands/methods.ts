import { type Context, lookup, type Method, pages, search } from "../../library/index.ts";
import { DocsError, messageOf } from "../../model/errors.ts";
import { originOf, shortSignature } from "../../model/labels.ts";
import type { Flags } from "../arguments.ts";
import { limitOf } from "../arguments.ts";
import type { Command } from "../command.ts";
import { colouredMarkdown, methodLine } from "../format.ts";
import { print } from "../terminal.ts";

async function docsOf(context: Context, method: Method): Promise<string[]> {
  try {
    return (await pages.open(context, lookup.url(context, method.url))).excerpt();
  } catch (error) {
    context.notice(messageOf(error));
    return [method.summary];
  }
}

async function methods(context: Context, [type = "", filter = ""]: string[], flags: Flags): Promise<boolean> {
  const list = await search.methods(context, type, flags.source);
  let found = list.matching(filter).slice(0, limitOf(flags, Infinity));
  if (flags.interactive) {
    const label = (method: Method) => `${shortSignature(method.signature ?? "")}  ${originOf(method)}`;
    const chosen = await (await import("../selector.ts")).select({
      prompt: type,
      query: filter,
      matching: list.matching,
      label,
    });
    if (!chosen) return false;
    found = [chosen];
  }
  if (found.length === 0)
    throw new DocsError("missing", {
      subject: type,
      cause: `{subject} has no method${filter ? ` like "${filter}"` : "s"}`,
    });
  const nameWidth = Math.min(28, Math.max(...found.map(({ name }) => name.length)));
  const lines: string[] = [];
  for (const method of found) {
    const docs = flags.doc || flags.interactive ? await docsOf(context, method) : undefined;
    if (flags.json) lines.push(JSON.stringify({ ...method, docs: docs?.join("\n") }));
    else lines.push(methodLine(method, nameWidth), ...(docs ? ["", ...colouredMarkdown(docs), ""] : []));
  }
  await print(lines, !flags.json);
  return true;
}

export const methodsCommand: Command = {
  flags: ["source", "limit", "doc", "interactive", "json"],
  needs: "TYPE",
  mostOperands: 2,
  run: methods,
};
