// Reads the HTML at an address, following redirects and falling back to other places where the page may be.

import { redirectOf } from "../../../index/html/redirect.ts";
import { OtherVersionServed } from "../../../io/web/docs-rs.ts";
import { UnknownRelease } from "../../../io/web/docs-rs-pages.ts";
import type { Address } from "../../../model/address.ts";
import { linkedFile, parseUrl } from "../../../model/address.ts";
import { CONTENTS_FILE } from "../../../model/book.ts";
import { DocsError, failedWith } from "../../../model/errors.ts";
import { itemOfFile } from "../../../model/kind.ts";
import { DEFAULT_TARGET } from "../../../model/target.ts";
import { linkResolver } from "../../../render/links.ts";
import { findByFile } from "../../../types/definitions.ts";
import type { Context } from "../../context.ts";
import { publishedRelease } from "../releases.ts";
import { builtCopyInstead } from "./built-copy.ts";
import type { Place } from "./sites.ts";
import { builtPlace, onlineToolchainSite, placeOf, releaseSite } from "./sites.ts";

const MOST_REDIRECTS = 10;

type FoundPlace = Place & { html: string };

export function urlOf({ site, file }: Place): string {
  return (
    site.url +
    file
      .split("/")
      .map((segment) => segment.replace(/[ %#?]/g, encodeURIComponent))
      .join("/")
  );
}

/**
 * Finds an item's real page in the index. Links and rust-analyzer use the path of its definition, which may have no
 * page.
 */
async function repaired(context: Context, { site, file }: Place): Promise<string | undefined> {
  const plan = itemOfFile(file) && (await site.plan(file).catch(() => undefined));
  const index =
    plan && (await context.library.indexes.get(plan, { ...context.options, isFresh: false }).catch(() => undefined));
  const found = index && findByFile(index, file);
  const page = found?.index.page(found.row);
  return page === file ? undefined : page;
}

async function readAnyhow(context: Context, place: Place): Promise<FoundPlace> {
  const { site, file } = place;
  const html = await site.read(file, context.options);
  if (html !== undefined) return { ...place, html };
  if (site.toolchain && /^error_codes\/E\d+\.html$/.test(file)) {
    const code = file.slice("error_codes/".length, -".html".length);
    const allCodes = await site.read("error-index.html", context.options);
    if (allCodes?.includes(`<h2 id="${code}"`)) return { site, file: "error-index.html", html: allCodes };
    if (allCodes !== undefined)
      throw new DocsError("missing", { subject: code, cause: `${site.label} has no error code {subject}` });
  }
  // An older book has its table of contents on every page, and no page for it.
  const front =
    site.toolchain &&
    file.endsWith(`/${CONTENTS_FILE}`) &&
    (await site.read(file.replace(CONTENTS_FILE, "index.html"), context.options));
  if (front) return { ...place, html: front };
  const other = await repaired(context, place);
  const otherHtml = other === undefined ? undefined : await site.read(other, context.options);
  if (other !== undefined && otherHtml !== undefined) return { site, file: other, html: otherHtml };
  const found = site.readOnline ? await fromTheWeb(context, place) : await fromDefaultTarget(context, place);
  if (!found)
    throw new DocsError("missing", { subject: file, cause: `the docs of ${site.label} have no page {subject}` });
  return found;
}

/** Fetches a toolchain page from the web. A distribution may leave pages out, and a link may point into a newer std. */
async function fromTheWeb(context: Context, { site, file, linkedChannel }: Place): Promise<FoundPlace | undefined> {
  const { stdUrl } = context.library.settings;
  const newer = linkedChannel === undefined ? undefined : onlineToolchainSite(site, context, linkedChannel);
  try {
    const html = await (newer ? newer.read(file, context.options) : site.readOnline?.(file, context.options));
    if (html === undefined) return undefined;
    const origin = newer ? `the docs of ${newer.label} at ${new URL(stdUrl).host}` : stdUrl;
    context.notice(
      `${file} is not in the installed docs${newer ? ` of ${site.label}` : ""}, so it comes from ${origin}`,
    );
    return { site: newer ?? site, file, html };
  } catch (error) {
    if (!failedWith(error, "network")) throw error;
    throw new DocsError("missing", {
      subject: file,
      cause: `the docs of ${site.label} have no page {subject}, and ${stdUrl} cannot be reached`,
    });
  }
}

async function fromDefaultTarget(context: Context, { site, file }: Place): Promise<FoundPlace | undefined> {
  const address = site.address(file, "");
  if (address.site !== "crate" || address.target === DEFAULT_TARGET) return undefined;
  const usual = releaseSite(context, { name: address.name, version: address.version });
  const html = await usual.read(file, context.options);
  if (html === undefined) return undefined;
  context.notice(`the docs of ${site.label} have no page ${file}; showing the default target's`);
  return { site: usual, file, html };
}

/** Prefers std's page for an item of core or alloc, since that is the path that people use. */
async function preferringStd(context: Context, place: Place): Promise<Place> {
  const file = place.file.replace(/^(core|alloc)\/(?!(.*\/)?(index|all)\.html$)/, "std/");
  const isThere = file !== place.file && place.site.readOnline !== undefined && place.site.stamp(file) !== "";
  return isThere && !redirectOf((await place.site.read(file, context.options)) ?? "") ? { ...place, file } : place;
}

/** Reads the file at a place, following rustdoc's redirect stubs. */
export async function readHtml(context: Context, start: Place): Promise<FoundPlace> {
  let place = start;
  for (let hops = 0; hops < MOST_REDIRECTS; hops++) {
    const found = await readAnyhow(context, await preferringStd(context, place));
    const href = redirectOf(found.html);
    if (!href) return found;
    const file = linkedFile(found.file, href);
    const elsewhere = file
      ? undefined
      : parseUrl(linkResolver(urlOf(found), found.site.url)(href) ?? "", context.library.settings);
    if (!file && !elsewhere)
      throw new DocsError("missing", {
        subject: found.file,
        cause: `{subject} has moved out of the docs of ${found.site.label}`,
      });
    place = elsewhere ? await placeOf(context, elsewhere) : { site: found.site, file: file ?? "" };
  }
  throw new DocsError("damaged", { subject: start.file, cause: "{subject} redirects in a loop" });
}

async function atServedVersion<T>(context: Context, address: Address, work: (place: Place) => Promise<T>): Promise<T> {
  try {
    return await work(await placeOf(context, address));
  } catch (error) {
    const isUnsure = error instanceof OtherVersionServed || error instanceof UnknownRelease;
    if (!isUnsure || address.site !== "crate") throw error;
    const { name, version } = await publishedRelease(context, address.name, address.version);
    return work(await placeOf(context, { ...address, name, version }));
  }
}

/**
 * Runs `work` on the site and file of an address. It tries again with the release that docs.rs served instead, or with
 * `target/doc` if docs.rs has none.
 */
export async function atAddress<T>(context: Context, address: Address, work: (place: Place) => Promise<T>): Promise<T> {
  try {
    return await atServedVersion(context, address, work);
  } catch (error) {
    if (address.site !== "crate") throw error;
    return work(builtPlace(await builtCopyInstead(context, address.name, address.version, error), address.file));
  }
}

export function readAddress(context: Context, address: Address): Promise<FoundPlace> {
  return atAddress(context, address, (place) => readHtml(context, place));
}
