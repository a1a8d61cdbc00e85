import type { Context, Method } from "../library/index.ts";
import {
  addressOf,
  addressOfTarget,
  browserUrl,
  defaultSource,
  definitionOnPage,
  describeDownload,
  download,
  excerptOf,
  filterMethods,
  listInOrder,
  loadNamedDependency,
  loadSource,
  methodsIn,
  openAddress,
  openSource,
  rank,
  removeDownloads,
  sourceForQuery,
  sourcesForType,
} from "../library/index.ts";
import { withFragment } from "../model/address.ts";
import type { Entry } from "../model/entry.ts";
import { DocsError, messageOf } from "../model/errors.ts";
import { originOf, shortSignature } from "../model/labels.ts";
import { type Flags, limitOf } from "./arguments.ts";
import { colouredMarkdown, entryLine, methodLine } from "./format.ts";
import { print } from "./terminal.ts";

export interface Command {
  flags: (keyof Flags)[];
  /** What its operands are called, if it needs any. */
  needs?: string;
  mostOperands: number;
  /** Returns false for a failure that it has already reported. */
  run(context: Context, operands: string[], flags: Flags): Promise<boolean | undefined>;
}

async function printEntries(entries: Entry[], { json }: Flags, showsSignatures = false): Promise<undefined> {
  await print(
    entries.map((entry) => (json ? JSON.stringify(entry) : entryLine(entry, showsSignatures))),
    !json,
  );
}

async function search(context: Context, words: string[], flags: Flags): Promise<undefined> {
  const text = words.join(" ");
  const limit = limitOf(flags, 20);
  const collection = await (flags.source ? openSource(context, flags.source) : sourceForQuery(context, text));
  await loadNamedDependency(context, collection, text);
  const { query, hits } = await rank(context, await collection.complete(), text, limit);
  if (hits.length === 0) throw new DocsError("missing", `nothing in ${collection.info.title} matches "${text}"`);
  const entries = hits.map(({ index, row, shownPath }) => ({
    ...index.entry(row),
    ...(shownPath ? { path: shownPath } : {}),
  }));
  return printEntries(entries, flags, query.isSignature);
}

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

async function docsOf(context: Context, method: Method): Promise<string[]> {
  try {
    return excerptOf(await openAddress(context, addressOf(context, method.url)));
  } catch (error) {
    context.notice(messageOf(error));
    return [method.summary];
  }
}

async function methods(context: Context, [type = "", filter = ""]: string[], flags: Flags): Promise<boolean> {
  const all = methodsIn(await (await sourcesForType(context, type, flags.source)).complete(), type);
  let found = filterMethods(all, filter).slice(0, limitOf(flags, Infinity));
  if (flags.interactive) {
    const label = (method: Method) => `${shortSignature(method.signature ?? "")}  ${originOf(method)}`;
    const chosen = await (await import("./selector.ts")).select({
      prompt: type,
      query: filter,
      matching: (query) => filterMethods(all, query),
      label,
    });
    if (!chosen) return false;
    found = [chosen];
  }
  if (found.length === 0) throw new DocsError("missing", `${type} has no method${filter ? ` like "${filter}"` : "s"}`);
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

async function manageDownloads(context: Context, [source]: string[], flags: Flags): Promise<boolean> {
  if (flags.list) {
    const kept = context.library.downloads.list(source);
    await print(
      kept.map((each) =>
        flags.json
          ? JSON.stringify({ crate: each.name, version: each.version, bytes: each.bytes })
          : describeDownload(each),
      ),
    );
    return true;
  }
  if (flags.remove) {
    if (!source) throw new DocsError("usage", "--remove needs CRATE or CRATE@VERSION");
    await print((await removeDownloads(context, source)).map((each) => `removed ${describeDownload(each)}`));
    return true;
  }
  const { kept, failures } = await download(context, source ?? flags.source ?? "project", (each) => {
    context.library.reporter.progress([]);
    void print([describeDownload(each)], false);
  });
  if (kept.length + failures.length === 0) context.notice("the project has no dependencies from crates.io");
  for (const failure of failures) context.notice(failure);
  return failures.length === 0;
}

export const COMMANDS = new Map<string, Command>(
  Object.entries({
    list: {
      flags: ["source", "json"],
      mostOperands: 0,
      async run(context, _, flags) {
        const scope = await loadSource(context, flags.source ?? defaultSource(context));
        const hits = listInOrder(
          scope.map(({ index }) => index),
          Infinity,
        );
        return printEntries(
          hits.map(({ index, row }) => index.entry(row)),
          flags,
        );
      },
    },
    search: { flags: ["source", "limit", "json"], needs: "QUERY", mostOperands: Infinity, run: search },
    show: { flags: ["source", "json"], needs: "TARGET", mostOperands: Infinity, run: show },
    methods: { flags: ["source", "limit", "doc", "interactive", "json"], needs: "TYPE", mostOperands: 2, run: methods },
    source: {
      flags: ["source", "open"],
      needs: "PATH",
      mostOperands: 1,
      async run(context, [path = ""], { source, open }) {
        const { file, line } = await definitionOnPage(
          context,
          await openAddress(context, await addressOfTarget(context, path, { source })),
        );
        await (open ? (await import("./programs.ts")).openEditor(file, line) : print([`${file}:${line}`]));
        return true;
      },
    },
    browse: {
      flags: ["source"],
      needs: "PATH",
      mostOperands: 1,
      async run(context, [path = ""], { source }) {
        const { page, address } = await openAddress(context, await addressOfTarget(context, path, { source }));
        const url = browserUrl(withFragment(page.url, address.fragment), context.library.settings);
        await print([url]);
        await (await import("./programs.ts")).openBrowser(url);
        return true;
      },
    },
    download: { flags: ["source", "list", "remove", "json"], mostOperands: 1, run: manageDownloads },
  } satisfies Record<string, Command>),
);
