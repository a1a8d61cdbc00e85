import type { RowRef } from "../../index/doc-index.ts";
import { redirectOf } from "../../index/html/redirect.ts";
import { OtherVersionServed } from "../../io/web/docs-rs.ts";
import { type Address, linkedFile, parseUrl } from "../../model/address.ts";
import { DocsError, failedWith } from "../../model/errors.ts";
import { itemOfFile, memberOfAnchor } from "../../model/kind.ts";
import { findAnchor, type Page } from "../../model/page.ts";
import { inSlices } from "../../model/steps.ts";
import { linkResolver } from "../../render/links.ts";
import { findByFile } from "../../types/definitions.ts";
import { resolveRelease } from "../catalog/releases.ts";
import { type Place, placeOf } from "../catalog/sites.ts";
import type { Context } from "../library.ts";
import { featureAdvice } from "./feature-advice.ts";

export interface OpenedPage {
  /** Where the page really is, after redirects and repairs. Its fragment is one of the page's anchors, or empty. */
  address: Address;
  page: Page;
  line: number;
}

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

async function render(context: Context, start: Place): Promise<{ address: Address; page: Page }> {
  const { site, file, html } = await readHtml(context, start);
  const { renderInSteps } = await import("../../render/page.ts");
  const { implScriptOf } = await import("../../render/scripted-impls.ts");
  const scriptFile = linkedFile(file, implScriptOf(html) ?? "/");
  const address = site.address(file, "");
  const readScript = async () => {
    try {
      return scriptFile && (await site.read(scriptFile, context.effort));
    } catch (error) {
      if (!failedWith(error, "network")) throw error;
      incomplete.add(address);
      context.notice(
        "the implementations that rustdoc adds by script could not be fetched; reload the page to try again",
      );
      return undefined;
    }
  };
  const [implScript, features] = await Promise.all([readScript(), featureAdvice(context, address, html)]);
  const options = { url: urlOf({ site, file }), siteUrl: site.url, implScript, features };
  return { address, page: await inSlices(renderInSteps(html, options)) };
}

/** Pages that lack a part through a failure, and so must not be remembered. */
const incomplete = new WeakSet<Address>();

export async function openPlace(context: Context, place: Place, fragment: string): Promise<OpenedPage> {
  const { pages, readingAhead } = context.library;
  if (readingAhead?.url === urlOf(place)) await readingAhead.done;
  const projectStamp = place.site.url.startsWith("https://docs.rs") ? (await context.projectIfSound())?.stamp : "";
  const key = `${urlOf(place)} ${place.site.stamp(place.file)} ${projectStamp}`;
  let rendered = context.effort.isFresh ? undefined : pages.get(key);
  if (!rendered) {
    rendered = await render(context, place);
    if (!incomplete.has(rendered.address)) pages.set(key, rendered);
  }
  const { address, page } = rendered;
  const code = /^error_codes\/(E\d+)\.html$/.exec(place.file)?.[1];
  const anchor = findAnchor(page, fragment || code || "") ?? "";
  return { address: { ...address, fragment: anchor }, page, line: page.anchors[anchor] ?? 1 };
}

/** Renders a local page that is likely to be opened next, unless that is being done for another. */
export function readAhead(context: Context, place: Place): void {
  const { library } = context;
  if (library.readingAhead || place.site.stamp(place.file) === "") return;
  // A failure is reported if the page is really opened.
  const finish = () => {
    library.readingAhead = undefined;
  };
  const done = openPlace(context.with({ signal: undefined }), place, "").then(finish, finish);
  library.readingAhead = { url: urlOf(place), done };
}

export async function openAddress(context: Context, address: Address): Promise<OpenedPage> {
  try {
    return await openPlace(context, await placeOf(context, address), address.fragment);
  } catch (error) {
    if (!(error instanceof OtherVersionServed) || address.site !== "crate") throw error;
    const { name, version } = await resolveRelease(context, address.name, address.version);
    return openPlace(context, await placeOf(context, { ...address, name, version }), address.fragment);
  }
}

/** Fails for an address that is not documentation. */
export function addressOf(context: Context, url: string): Address {
  const address = parseUrl(url, context.library.settings);
  if (!address)
    throw new DocsError("usage", `${url} is not a page of docs.rs, doc.rust-lang.org or a local rustdoc build`);
  return address;
}

/** The entry of the item on a page, and of the member at its fragment if the item has that as its own. */
export async function entriesAt(context: Context, address: Address): Promise<{ item: RowRef; member?: RowRef }> {
  const { site, file } = await placeOf(context, address);
  const name = itemOfFile(file)?.path.split("::").at(-1);
  const index = name && (await context.library.indexes.get(await site.plan(file), context.effort));
  const row = index
    ? index.rowsNamed(name).find((each) => index.page(each) === file && index.parent(each) === undefined)
    : undefined;
  if (!index || row === undefined) throw new DocsError("missing", "this page is not about an item");
  const memberName = memberOfAnchor(address.fragment)?.name ?? "";
  const member = index
    .rowsNamed(memberName)
    .find((each) => index.page(each) === file && index.text(index.columns.anchor[each]) === address.fragment);
  return { item: { index, row }, member: member === undefined ? undefined : { index, row: member } };
}
