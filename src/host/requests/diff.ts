// Requests about what changed between two releases.

import * as v from "valibot";
import { type Context, crates, downloads, type PagePosition, pages, upgrades } from "../../library/index.ts";
import { parseBufferName } from "../../model/address.ts";
import { DocsError } from "../../model/errors.ts";
import { isCrateName } from "../../model/source.ts";
import { Destination, destinationAt, Shown } from "../destination.ts";
import { PageReply, pageReply } from "../page-reply.ts";
import { request, Texts } from "../request.ts";

/** The name of the current buffer, and for a Cargo.toml its text and the cursor's row, counted from 0. */
const Here = { buffer: v.string(), lines: v.optional(Texts), row: v.optional(v.number()) };

/** Drops the offer to search another version, which is no use to a user who asked for a diff. */
function withoutOffer(error: unknown): never {
  throw error instanceof DocsError ? new DocsError(error.kind, error.parts) : error;
}

export const diff = request({ ...Shown, ...Here, words: Texts }, Destination, ({ context }, params) =>
  upgrades
    .diffPageHere(context, params.words, params)
    .then((address) => destinationAt(context, address, params))
    .catch(withoutOffer),
);

export const outdated = request(Shown, Destination, async ({ context }, shown) =>
  destinationAt(context, await upgrades.outdatedPage(context), shown),
);

/** Answers when the page has more to show than that draft did. */
export const nextDraft = request({ draft: v.number() }, PageReply, async ({ context }, { draft }) =>
  pageReply(await upgrades.nextDraft(context, draft), []),
);

async function versionsOf(context: Context, written: string): Promise<string[]> {
  const crate = (await context.project())?.find(written);
  if (crate?.isLocal) return [];
  const name = crate?.name ?? written;
  const versions = await crates.versions(context, name).then(
    (all) => all.filter(({ isYanked }) => !isYanked),
    () => downloads.list(context, name),
  );
  return versions.map(({ version }) => version);
}

/** `words` are those before `lead`. */
export const completeDiff = request(
  { lead: v.string(), words: Texts, pinned: Texts },
  Texts,
  async ({ context }, { lead, words, pinned }) => {
    const [name = ""] = (words[0] ?? lead).split("@");
    let offered: string[];
    if (words.length > 1 || ((words.length === 1 || lead.includes("@")) && !isCrateName(name))) offered = [];
    else if (words.length === 1) offered = await versionsOf(context, name);
    else if (lead.includes("@")) offered = (await versionsOf(context, name)).map((version) => `${name}@${version}`);
    else {
      const dependencies = (await context.projectIfSound())?.crates ?? [];
      const isOffered = (crate: (typeof dependencies)[number]) =>
        !crate.isLocal && (crate.role === "direct" || lead !== "");
      offered = [
        ...dependencies.filter(isOffered).map((crate) => crate.name),
        ...pinned,
        ...downloads.list(context).map((each) => each.name),
      ];
    }
    return [...new Set(offered)].filter((each) => each.startsWith(lead));
  },
);

const UsedLine = v.pipe(
  v.object({ filename: v.string(), lnum: v.number(), col: v.number(), text: v.string(), type: v.string() }),
  v.title("UsedLine"),
);

const QUICKFIX_TYPES = { breaks: "E", "may-break": "W", deprecated: "I" };

/** The project's lines that an upgrade affects, as quickfix entries in file order. */
export const usedLines = request({ buffer: v.string() }, v.array(UsedLine), async ({ context }, { buffer }) =>
  (await upgrades.affectedLines(context, buffer)).map(({ file, line, column, outcome, text }) => ({
    filename: file,
    lnum: line,
    col: column,
    text: outcome === "may-break" ? `(may break) ${text}` : text,
    type: QUICKFIX_TYPES[outcome],
  })),
);

const InVersion = { ...Shown, buffer: v.string(), line: v.number(), version: v.string() };

async function positionIn(context: Context, buffer: string, line: number): Promise<PagePosition> {
  const named = parseBufferName(buffer);
  if (!named) throw new DocsError("usage", { cause: "this is not a page of documentation" });
  return (await pages.open(context, named)).atLine(line);
}

export const itemDiff = request(InVersion, Destination, ({ context }, params) =>
  positionIn(context, params.buffer, params.line)
    .then((item) => upgrades.itemDiffPage(context, item, params.version))
    .then((address) => destinationAt(context, address, params))
    .catch(withoutOffer),
);

export const itemInVersion = request(InVersion, Destination, async ({ context }, params) => {
  const item = await positionIn(context, params.buffer, params.line);
  return destinationAt(context, await upgrades.itemInVersion(context, item, params.version), params);
});
