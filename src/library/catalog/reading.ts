// Reads the HTML at an address, wherever rustdoc has really put it.

import { redirectOf } from "../../index/html/redirect.ts";
import { OtherVersionServed } from "../../io/web/docs-rs.ts";
import type { Address } from "../../model/address.ts";
import { linkedFile, parseUrl } from "../../model/address.ts";
import { DocsError, failedWith } from "../../model/errors.ts";
import { itemOfFile } from "../../model/kind.ts";
import { linkResolver } from "../../render/links.ts";
import { findByFile } from "../../types/definitions.ts";
import type { Context } from "../context.ts";
import { resolveRelease } from "./releases.ts";
import type { Place } from "./sites.ts";
import { placeOf } from "./sites.ts";

const MOST_REDIRECTS = 10;

export function urlOf({ site, file }: Place): string {
  return (
    site.url +
    file
      .split("/")
      .map((segment) => segment.replace(/[ %#?]/g, encodeURIComponent))
      .join("/")
  );
}

/** Links and rust-analyzer name an item by where it is defined, which need not be where its page is. */
async function repaired(context: Context, { site, file }: Place): Promise<string | undefined> {
  const plan = itemOfFile(file) && (await site.plan(file).catch(() => undefined));
  const index =
    plan && (await context.library.indexes.get(plan, { ...context.effort, isFresh: false }).catch(() => undefined));
  const found = index && findByFile(index, file);
  const page = found?.index.page(found.row);
  return page === file ? undefined : page;
}

async function readAnyhow(context: Context, place: Place): Promise<Place & { html: string }> {
  const { site, file } = place;
  const html = await site.read(file, context.effort);
  if (html !== undefined) return { ...place, html };
  if (site.toolchain && /^error_codes\/E\d+\.html$/.test(file)) {
    const code = file.slice("error_codes/".length, -".html".length);
    const allCodes = await site.read("error-index.html", context.effort);
    if (allCodes?.includes(`<h2 id="${code}"`)) return { site, file: "error-index.html", html: allCodes };
    if (allCodes !== undefined) throw new DocsError("missing", `${site.label} has no error code ${code}`);
  }
  const other = await repaired(context, place);
  const otherHtml = other === undefined ? undefined : await site.read(other, context.effort);
  if (other !== undefined && otherHtml !== undefined) return { site, file: other, html: otherHtml };
  const online = await site
    .readOnline?.(file, context.effort)
    .catch((error) => (failedWith(error, "network") ? undefined : Promise.reject(error)));
  if (online === undefined) throw new DocsError("missing", `the docs of ${site.label} have no page ${file}`);
  context.notice(`${file} is not in the installed docs, so it comes from ${context.library.settings.stdUrl}`);
  return { ...place, html: online };
}

/** std repeats the items of core and alloc, under the paths that people use. */
async function preferringStd(context: Context, place: Place): Promise<Place> {
  const file = place.file.replace(/^(core|alloc)\/(?!(.*\/)?(index|all)\.html$)/, "std/");
  const isThere = file !== place.file && place.site.readOnline !== undefined && place.site.stamp(file) !== "";
  return isThere && !redirectOf((await place.site.read(file, context.effort)) ?? "") ? { ...place, file } : place;
}

/** Reads the file at a place, following rustdoc's redirect stubs. */
export async function readHtml(context: Context, start: Place): Promise<Place & { html: string }> {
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
      throw new DocsError("missing", `${found.file} has moved out of the docs of ${found.site.label}`);
    place = elsewhere ? await placeOf(context, elsewhere) : { site: found.site, file: file ?? "" };
  }
  throw new DocsError("damaged", `${start.file} redirects in a loop`);
}

/** Does `work` at an address's place, and again at the right release if docs.rs served another version. */
export async function atAddress<T>(context: Context, address: Address, work: (place: Place) => Promise<T>): Promise<T> {
  try {
    return await work(await placeOf(context, address));
  } catch (error) {
    if (!(error instanceof OtherVersionServed) || address.site !== "crate") throw error;
    const { name, version } = await resolveRelease(context, address.name, address.version);
    return work(await placeOf(context, { ...address, name, version }));
  }
}

export function readAddress(context: Context, address: Address): Promise<Place & { html: string }> {
  return atAddress(context, address, (place) => readHtml(context, place));
}
