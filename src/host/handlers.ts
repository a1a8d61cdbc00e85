import type { Context, OpenedPage } from "../library/index.ts";
import {
  addressInTarget,
  addressOf,
  addressOfAnalyzerUrl,
  addressOfTarget,
  browserUrl,
  buildDocs,
  checkHealth,
  definitionOnPage,
  describeDownload,
  download,
  isCodeView,
  locateCode,
  openAddress,
  pathAt,
  previewOf,
  removeDownloads,
  resolveCursor,
  resolveSource,
  useEditFor,
} from "../library/index.ts";
import { parseUrl, withFragment } from "../model/address.ts";
import { DocsError, failedWith } from "../model/errors.ts";
import { definitionAt, runnableCode, sectionAt } from "../model/page.ts";
import { completePath, completeSource } from "./completion.ts";
import { pageReply } from "./page-reply.ts";
import type { Params } from "./params.ts";
import { quickfixPlace } from "./quickfix.ts";
import type { Sessions } from "./sessions.ts";
import { crateRows, downloadRows, sourceRows, versionRows } from "./source-rows.ts";

export type Handler = (context: Context, params: Params) => unknown;

/** A picker's row gives an address; a page buffer gives its name and the cursor's line. */
async function positionOf(context: Context, params: Params): Promise<OpenedPage> {
  const opened = await openAddress(context, await addressOfTarget(context, params.text("target")));
  return { ...opened, line: params.number("line", opened.line) };
}

async function open(context: Context, params: Params): Promise<unknown> {
  const target = params.text("target");
  const { settings } = context.library;
  if (params.flag("isLink") && !parseUrl(target, settings)) return { browse: browserUrl(target, settings) };
  if (params.flag("isFromAnalyzer")) {
    const isOnWeb = (error: unknown) => failedWith(error, "usage") && /^https?:/.test(target);
    return addressOfAnalyzerUrl(context, target)
      .then((address) => openAddress(context, address))
      .then(
        (opened) => pageReply(opened, params.texts("revisions")),
        (error) => (isOnWeb(error) ? { browse: target } : Promise.reject(error)),
      );
  }
  const address = addressInTarget(context, target);
  if (address && isCodeView(address)) return { location: await locateCode(context, address) };
  return pageReply(
    await openAddress(context, await addressOfTarget(context, target, { preferred: params.optional("source") })),
    params.texts("revisions"),
  );
}

async function cursor(context: Context, params: Params): Promise<unknown> {
  const answer = await resolveCursor(context, {
    lines: params.texts("lines"),
    row: params.number("row", 0),
    column: params.number("column", 0),
    isManifest: params.flag("isManifest"),
    docsUrl: params.optional("docsUrl"),
    hover: params.optional("hover"),
  });
  return answer.type !== "address"
    ? answer
    : pageReply(await openAddress(context, answer.address), params.texts("revisions"));
}

async function webAddress(context: Context, params: Params): Promise<string> {
  const link = params.optional("link");
  if (link) return browserUrl(link, context.library.settings);
  const { page, line } = await positionOf(context, params);
  const heading = page.headings.findLast((each) => each.line <= line)?.line ?? 1;
  const section = heading > 1 ? Object.keys(page.anchors).find((id) => page.anchors[id] === heading) : undefined;
  return browserUrl(
    withFragment(page.url, definitionAt(page, line)?.anchor || section || ""),
    context.library.settings,
  );
}

async function example(context: Context, params: Params): Promise<string> {
  const { page, line } = await positionOf(context, params);
  // From a picker's row there is no cursor, so the item's first example is meant.
  const end = params.number("line", 0) || sectionAt(page, line).last;
  const found = page.examples.find(({ first, last }) => last >= line && first <= end);
  if (!found) throw new DocsError("missing", "there is no example here; put the cursor in one");
  return runnableCode(found);
}

/** Everything that the Lua shim can ask for, by name. */
export function createHandlers(sessions: Sessions): Map<string, Handler> {
  const rows = async (list: unknown) => ({ rows: await list });
  return new Map<string, Handler>(
    Object.entries({
      open,
      cursor,
      webAddress,
      example,
      build: buildDocs,
      preview: (context, params) => previewOf(context, addressOf(context, params.text("target"))),
      source: async (context, params) => definitionOnPage(context, await positionOf(context, params)),
      path: async (context, params) => pathAt(context, await positionOf(context, params)),
      useLine: async (context, params) =>
        useEditFor(context, await positionOf(context, params), params.text("file"), params.texts("lines")),
      quickfix: (context, params) => params.texts("urls").map((url) => quickfixPlace(addressOf(context, url))),

      resolveSource: (context, params) => {
        const source = params.text("source");
        return context.library.tasks.run(
          source,
          context.effort,
          async (effort) => (await resolveSource(context.with(effort), source)).info,
        );
      },
      items: (context, params) => sessions.items(context, params),
      methods: (context, params) => sessions.methods(context, params),
      sources: (context, params) => rows(sourceRows(context, params.texts("pinned"), params.text("query"))),
      crates: (context, params) => rows(crateRows(context, params.text("query"))),
      versions: (context, params) => rows(versionRows(context, params.text("name"), params.text("query"))),
      downloads: (context, params) => rows(downloadRows(context, params.text("query"))),

      completeSource: (context, params) => completeSource(context, params.texts("pinned"), params.text("lead")),
      completePath: (context, params) =>
        completePath(context, params.optional("source"), params.text("lead"), params.flag("onlyTypes")),

      async download(context, params) {
        const source =
          params.optional("source") ?? (context.isInProject ? "project" : (params.optional("remembered") ?? "project"));
        const { kept, failures } = await download(context, source);
        return { kept: kept.map(describeDownload), failures };
      },
      removeDownload: async (context, params) =>
        (await removeDownloads(context, params.text("source"))).map(describeDownload),
      cancel: (context) => context.library.tasks.cancelAll(),
      health: checkHealth,
    } satisfies Record<string, Handler>),
  );
}
