import { type Address, linkedFile } from "../../model/address.ts";
import { failedWith } from "../../model/errors.ts";
import { findAnchor, type Page } from "../../model/page.ts";
import { inSlices } from "../../model/steps.ts";
import { atAddress, readHtml, urlOf } from "../catalog/reading.ts";
import type { Place } from "../catalog/sites.ts";
import type { Context } from "../context.ts";
import { featureAdvice } from "./feature-advice.ts";

export interface OpenedPage {
  /** Where the page really is, after redirects and repairs. Its fragment is one of the page's anchors, or empty. */
  address: Address;
  page: Page;
  line: number;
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

async function openPlace(context: Context, place: Place, fragment: string): Promise<OpenedPage> {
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

export function openAddress(
  context: Context,
  address: Address,
  _onOpening?: (opening: OpenedPage) => void,
): Promise<OpenedPage> {
  return atAddress(context, address, (place) => openPlace(context, place, address.fragment));
}
