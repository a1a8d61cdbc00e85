// Requests about what changed between two releases.

import * as v from "valibot";
import {
  type Context,
  linesOfPage,
  openAddress,
  outdatedPageAfter,
  resolveDiffWords,
  resolveInVersion,
  resolveItemDiff,
  resolveOutdated,
} from "../../library/index.ts";
import { type Address, parseBufferName } from "../../model/address.ts";
import { diffAddress } from "../../model/diff-page.ts";
import { DocsError } from "../../model/errors.ts";
import { definitionAt } from "../../model/page.ts";
import { isCrateName } from "../../model/source.ts";
import { Destination, destinationAt, Shown } from "../destination.ts";
import { PageReply, pageReply } from "../page-reply.ts";
import { request, Texts } from "../request.ts";

/** The name of the current buffer, and for a Cargo.toml its text and the cursor's row, counted from 0. */
const Here = { buffer: v.string(), lines: v.optional(Texts), row: v.optional(v.number()) };

/** Whoever asks for a difference has no use for another version's items, so a failure is its line alone. */
function withoutOffer(error: unknown): never {
  throw error instanceof DocsError ? new DocsError(error.kind, error.message) : error;
}

export const diff = request({ ...Shown, ...Here, words: Texts }, Destination, ({ context }, params) =>
  resolveDiffWords(context, params.words, params)
    .then((address) => destinationAt(context, address, params))
    .catch(withoutOffer),
);

export const outdated = request(Shown, Destination, async ({ context }, shown) =>
  destinationAt(context, await resolveOutdated(context), shown),
);

/** Answers once more is known than a draft showed. */
export const nextDraft = request({ draft: v.number() }, PageReply, async ({ context }, { draft }) =>
  pageReply(await outdatedPageAfter(context, draft), []),
);

async function versionsOf(context: Context, written: string): Promise<string[]> {
  const crate = (await context.project())?.find(written);
  if (crate?.isLocal) return [];
  const name = crate?.name ?? written;
  const { cratesIo, downloads } = context.library;
  const versions = await cratesIo.versions(name, context.options.signal).then(
    (all) => all.filter(({ isYanked }) => !isYanked),
    () => downloads.list(name),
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
      const crates = (await context.projectIfSound())?.crates ?? [];
      const isOffered = (crate: (typeof crates)[number]) => !crate.isLocal && (crate.role === "direct" || lead !== "");
      offered = [
        ...crates.filter(isOffered).map((crate) => crate.name),
        ...pinned,
        ...context.library.downloads.list().map((each) => each.name),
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

/** As quickfix entries, in the order of the files. */
export const usedLines = request({ buffer: v.string() }, v.array(UsedLine), async ({ context }, { buffer }) =>
  (await linesOfPage(context, buffer)).map(({ file, line, column, outcome, text }) => ({
    filename: file,
    lnum: line,
    col: column,
    text: outcome === "may-break" ? `(may break) ${text}` : text,
    type: QUICKFIX_TYPES[outcome],
  })),
);

const InVersion = { ...Shown, buffer: v.string(), line: v.number(), version: v.string() };

/** That of the member on a line of a page, or else of the page's item. */
async function addressAt(context: Context, buffer: string, line: number): Promise<Address> {
  const named = parseBufferName(buffer);
  if (!named) throw new DocsError("usage", "this is not a page of documentation");
  const { address, page } = await openAddress(context, named);
  return { ...address, fragment: definitionAt(page, line)?.anchor ?? "" };
}

export const itemDiff = request(InVersion, Destination, ({ context }, params) =>
  addressAt(context, params.buffer, params.line)
    .then((address) => resolveItemDiff(context, address, params.version))
    .then((wanted) => destinationAt(context, diffAddress(wanted), params))
    .catch(withoutOffer),
);

export const itemInVersion = request(InVersion, Destination, async ({ context }, params) => {
  const address = await addressAt(context, params.buffer, params.line);
  return destinationAt(context, await resolveInVersion(context, address, params.version), params);
});
