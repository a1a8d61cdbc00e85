import { type Address, linkedFile } from "../../model/address.ts";
import { failedWith } from "../../model/errors.ts";
import { placeOfFragment } from "../../model/fragment.ts";
import type { Page } from "../../model/page.ts";
import { inSlices } from "../../model/steps.ts";
import { keptPreview } from "../catalog/previews.ts";
import { withPublicLinks } from "../catalog/sites/built-links.ts";
import { atAddress, readHtml, urlOf } from "../catalog/sites/reading.ts";
import type { Place } from "../catalog/sites/sites.ts";
import type { Context } from "../context.ts";
import { bookAround } from "./book.ts";
import { featureAdvice } from "./feature-advice.ts";
import { openWritten } from "./written.ts";

export interface OpenedPage {
  /** Where the page really is, after redirects and repairs. Its fragment is one of the page's anchors, or empty. */
  address: Address;
  page: Page;
  line: number;
}

/** Receives the lines around the requested anchor of a long page, before the whole page is rendered. */
type OnPartial = (partial: OpenedPage) => void;

/** A page with less HTML than this renders in full about as quickly as in part. */
const LONG_PAGE_LENGTH = 100_000;

/** Loads cheerio and turndown, which a search never needs, so that the first page need not wait for them. */
export async function prepareRenderer(): Promise<void> {
  (await import("../../render/page.ts")).rehearse();
}

async function showPartial(context: Context, found: Place & { html: string }, fragment: string, show: OnPartial) {
  const { site, file, html } = found;
  if (html.length < LONG_PAGE_LENGTH) return;
  const { renderPartial } = await import("../../render/page.ts");
  const address = site.address(file, fragment);
  const rendering = { url: urlOf(found), siteUrl: site.url, features: await featureAdvice(context, address, html) };
  const page = await inSlices(renderPartial(html, fragment, rendering));
  if (!page) return;
  show({ address, page, line: page.anchors[fragment] ?? 1 });
  await new Promise(setImmediate);
}

async function render(context: Context, found: Place & { html: string }): Promise<{ address: Address; page: Page }> {
  const { site, file, html } = found;
  const { implScriptOf, renderInSteps } = await import("../../render/page.ts");
  const scriptFile = linkedFile(file, implScriptOf(html) ?? "/");
  const address = site.address(file, "");
  const readScript = async () => {
    try {
      return scriptFile && (await site.read(scriptFile, context.options));
    } catch (error) {
      if (!failedWith(error, "network")) throw error;
      incomplete.add(address);
      context.notice(
        "the implementations that rustdoc adds by script could not be fetched; reload the page to try again",
      );
      return undefined;
    }
  };
  const [implScript, features, book] = await Promise.all([
    readScript(),
    featureAdvice(context, address, html),
    bookAround(context, found),
  ]);
  const rendering = { url: urlOf({ site, file }), siteUrl: site.url, implScript, features, book };
  return { address, page: await inSlices(renderInSteps(html, rendering)) };
}

/** Pages that lack a part because of a failure, and so must not be cached. */
const incomplete = new WeakSet<Address>();

async function readLinked(context: Context, place: Place): Promise<Place & { html: string }> {
  const found = await readHtml(context, place);
  const root = found.site.address("", "");
  if (root.site !== "folder") return found;
  return { ...found, html: await withPublicLinks(context, root.file, found.file, found.html) };
}

async function openPlace(context: Context, place: Place, fragment: string, onPartial?: OnPartial): Promise<OpenedPage> {
  const { pages, readingAhead } = context.library;
  const projectStamp = /^(https:\/\/docs\.rs|file:)/.test(place.site.url)
    ? (await context.projectIfSound())?.stamp
    : "";
  const key = `${urlOf(place)} ${place.site.stamp(place.file)} ${projectStamp}`;
  const cached = () => (context.options.isFresh ? undefined : pages.get(key));
  let rendered = cached();
  if (!rendered) {
    const found = await readLinked(context, place);
    if (onPartial) await showPartial(context, found, fragment, onPartial);
    if (readingAhead?.url === urlOf(place)) await readingAhead.done;
    rendered = cached() ?? (await render(context, found));
    if (!incomplete.has(rendered.address)) pages.set(key, rendered);
  }
  const { address, page } = rendered;
  const code = /^error_codes\/(E\d+)\.html$/.exec(place.file)?.[1];
  const { anchor, line } = placeOfFragment(page, fragment || code || "");
  return { address: { ...address, fragment: anchor }, page, line };
}

/** Renders a local page that is likely to be opened next, unless another page is already being read ahead. */
export function readAhead(context: Context, place: Place): void {
  const { library } = context;
  if (library.readingAhead || place.site.stamp(place.file) === "") return;
  // Ignore a failure here. It is reported if the user opens the page.
  const finish = () => {
    library.readingAhead = undefined;
  };
  const done = openPlace(context.with({ signal: undefined }), place, "").then(finish, finish);
  library.readingAhead = { url: urlOf(place), done };
}

export async function openAddress(context: Context, address: Address, onPartial?: OnPartial): Promise<OpenedPage> {
  if (address.site === "release") return openWritten(context, address, onPartial);
  if (address.site === "preview") {
    const { page } = keptPreview(context, address);
    return { address, page, line: placeOfFragment(page, address.fragment).line };
  }
  const open = (show?: OnPartial) =>
    atAddress(context, address, (place) => openPlace(context, place, address.fragment, show));
  if (address.site !== "diagnostic") return open(onPartial);
  return import("./diagnostic.ts").then(({ openDiagnostic }) => openDiagnostic(context, address, open));
}
