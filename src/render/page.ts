import { DocsError } from "../model/errors.ts";
import type { Page } from "../model/page.ts";
import { atOnce, type Steps } from "../model/steps.ts";
import { writeChapter, writeContents } from "./chapter.ts";
import { linkResolver } from "./links.ts";
import { contentOf, partialExtentOf } from "./rustdoc/pieces.ts";
import { type RenderOptions, writeRustdoc } from "./rustdoc-page.ts";
import { PageWriter } from "./writer.ts";

export { implScriptOf } from "./rustdoc/scripted-impls.ts";

export function renderPage(html: string, options: RenderOptions): Page {
  return atOnce(renderInSteps(html, options));
}

/** Renders a page of rustdoc, with or without docs.rs's wrapper, or a chapter of a book. */
export function* renderInSteps(html: string, options: RenderOptions): Steps<Page> {
  const out = new PageWriter(options.url);
  const content = contentOf(html);
  if (content) yield* writeRustdoc(out, html, content, true, options);
  else if (options.book?.contentsUrl === options.url) writeContents(out, options.book);
  else yield* writeChapter(out, html, linkResolver(options.url, options.siteUrl), options.book);
  const page = out.finish();
  if (page.lines.length === 0)
    throw new DocsError("damaged", { subject: options.url, cause: "{subject} has no documentation in it" });
  return page;
}

/**
 * Renders a screenful or more, starting at `anchor`, or at the top if that is empty. The lines are a contiguous run of
 * the whole page's lines. Returns undefined unless the anchor is that of a member, an impl or a section.
 */
export function* renderPartial(html: string, anchor: string, options: RenderOptions): Steps<Page | undefined> {
  const content = contentOf(html);
  const extent = content && partialExtentOf(html, content, anchor);
  if (!extent) return undefined;
  const out = new PageWriter(options.url);
  yield* writeRustdoc(out, html, extent, anchor === "", { ...options, implScript: undefined });
  const page = out.finish();
  return page.lines.length > 0 && (anchor === "" || Object.hasOwn(page.anchors, anchor)) ? page : undefined;
}

const REHEARSAL = `<section id="main-content"><h1>A</h1><section id="method.a"><h4 class="code-header">fn a()</h4></section>
  <div class="docblock"><p>A <a href="a"><code>b</code></a> <em>c</em></p><h5>D</h5><pre>e</pre><ul><li>f</li></ul></div>`;

/** Renders a tiny page, so that cheerio and turndown initialise themselves while no user is waiting. */
export function rehearse(): void {
  renderPage(REHEARSAL, { url: "https://docs.rs/", siteUrl: "https://docs.rs/" });
}
