// Tells the kinds of query apart, and passes each to its resolver.

import { type Address, BUFFER_SCHEME, parseBufferName } from "../../model/address.ts";
import type { Entry } from "../../model/entry.ts";
import { DocsError, failedWith } from "../../model/errors.ts";
import { checkQueryLength } from "../../model/limits.ts";
import { decodeComponent } from "../../model/page.ts";
import { errorCodeOf } from "../../model/source.ts";
import { search } from "../../search/search.ts";
import { addressOf } from "../catalog/entries.ts";
import { loadSource, resolveSource } from "../catalog/sources.ts";
import type { Context } from "../context.ts";
import { verifyAddress } from "./anchors.ts";
import { resolveAttribute } from "./attributes/attributes.ts";
import { entriesOf, entryAt, onlyAddress, resolutionOf } from "./choices.ts";
import { findLint } from "./lints.ts";
import { type Readings, readPasted, tidied } from "./paths/pasted.ts";
import { type QueryOptions, resolvePath } from "./paths/paths.ts";
import type { Resolution } from "./resolution.ts";
import { keywordOfPhrase, resolvePunctuation } from "./syntax.ts";

const MOST_CHAPTERS = 30;

/** The address in a query that is a URL or the name of a page's buffer. */
function addressInQuery(context: Context, text: string): Address | undefined {
  const named = parseBufferName(text);
  if (named) return named.site === "toolchain" ? { ...named, isPinned: true } : named;
  const isUrl = /^(https?:\/\/|file:\/|(docs\.rs|doc\.rust-lang\.org)\/)/.test(text);
  return isUrl ? addressOf(context, text.startsWith("doc") ? `https://${text}` : text) : undefined;
}

/** A whole title opens its section. Words that match only part of a title give candidates. */
async function resolveChapter(context: Context, text: string): Promise<Resolution> {
  const entries = entriesOf(search(await loadSource(context, "books"), text, MOST_CHAPTERS).hits);
  const plain = (title: string) => `::${title}`.replaceAll("-", "_").toLowerCase();
  const titled = entries.filter(({ path }) => plain(path).endsWith(plain(text)));
  const resolution = resolutionOf(context, text, titled.length > 0 ? titled : entries);
  if (!resolution)
    throw new DocsError("missing", { subject: text, cause: "the books have no section about {subject}" });
  return resolution;
}

/** Resolves the items of a `use` line. A missing item is reported, and the others are still returned. */
async function resolveImports(context: Context, imports: Readings[], options: QueryOptions): Promise<Resolution> {
  const entries: Entry[] = [];
  const failures: DocsError[] = [];
  for (const readings of imports) {
    const path = readings[0]?.segments.join("::") ?? "";
    try {
      const found = await resolvePath(context, readings, path, options);
      entries.push(
        ...(found.type === "candidates" ? found.entries : [await entryAt(context, onlyAddress(found), path)]),
      );
    } catch (error) {
      if (!failedWith(error, "missing")) throw error;
      failures.push(error);
    }
  }
  if (entries.length === 0) throw failures[0];
  for (const { message } of failures) context.notice(message);
  return { type: "candidates", title: "This use line", entries };
}

async function resolveCode(context: Context, text: string, options: QueryOptions): Promise<Resolution> {
  const keyword = keywordOfPhrase(text);
  const isInOneCrate = options.source !== undefined && /^\w+$/.test(text);
  if (keyword && !isInOneCrate) {
    const file = `std/keyword.${keyword}.html`;
    return { type: "address", address: { site: "toolchain", version: "stable", file, fragment: "" } };
  }
  const punctuation = await resolvePunctuation(context, text);
  if (punctuation) return punctuation;
  const named = readPasted(text);
  if (named.length > 1) return resolveImports(context, named, options);
  const [readings = []] = named;
  const isUseLine = /(^|[ )])use /.test(text);
  return resolvePath(context, readings, isUseLine ? (readings[0]?.segments.join("::") ?? text) : text, options);
}

/** Resolves whatever a user types after `open` or `show`. */
export async function resolveQuery(context: Context, query: string, options: QueryOptions = {}): Promise<Resolution> {
  const isPathInName = query.startsWith(BUFFER_SCHEME) && !parseBufferName(query);
  const written = (isPathInName ? decodeComponent(query.slice(BUFFER_SCHEME.length)) : query).trim();
  const address = addressInQuery(context, written);
  if (address) return { type: "address", address: address.fragment ? await verifyAddress(context, address) : address };
  checkQueryLength(written);
  const text = tidied(written);
  const code = errorCodeOf(text.replace(/^(?:error)?\[(\w+)\]:?.*/, "$1"));
  if (code) {
    const file = `error_codes/${code}.html`;
    return { type: "address", address: { site: "toolchain", version: "stable", file, fragment: "" } };
  }
  if (/^#!? ?\[ ?[^\] ]/.test(text)) return resolveAttribute(context, text, options);
  if (/^(clippy|rustdoc)::[\w-]+$/.test(text)) return { type: "address", address: await findLint(context, text) };
  if (options.source === "books") return resolveChapter(context, written);
  const [, crate, inside] = /^([\w-]+@[\d=^~][\w.+-]*|[\w-]+@latest)(?:::(.+))?$/.exec(text) ?? [];
  if (!crate) return resolveCode(context, text, options);
  return inside
    ? resolvePath(context, readPasted(inside)[0] ?? [], text, { source: crate })
    : { type: "address", address: await findRoot(context, crate) };
}

/** Like `resolveQuery`, for a caller that cannot offer a choice. */
export async function addressOfQuery(context: Context, query: string, options: QueryOptions = {}): Promise<Address> {
  return onlyAddress(await resolveQuery(context, query, options));
}

export async function findRoot(context: Context, source: string): Promise<Address> {
  const { info } = await resolveSource(context, source);
  if (info.rootUrl) return addressOf(context, info.rootUrl);
  return onlyAddress(await resolvePath(context, [{ segments: [source] }], source, { source }));
}
