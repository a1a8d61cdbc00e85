import { DocsError } from "../model/errors.ts";
import type { Page } from "../model/page.ts";
import { atOnce, type Steps } from "../model/steps.ts";
import { oneLine } from "../model/text.ts";
import { InlineRenderer } from "./inline.ts";
import { linkResolver } from "./links.ts";
import { parseInSteps } from "./parse.ts";
import { ProseRenderer } from "./prose.ts";
import { type FeatureAdvice, RustdocRenderer } from "./rustdoc-page.ts";
import { addScriptedImpls } from "./scripted-impls.ts";
import { Span } from "./span.ts";
import { type Element, find, findById, headingLevel, textOf } from "./tree.ts";
import { PageWriter } from "./writer.ts";

export interface RenderOptions {
  url: string;
  /** The address of the site's root, ending in a slash. */
  siteUrl: string;
  /** The text of the script that `implScriptOf` named. */
  implScript?: string;
  features?: FeatureAdvice;
}

export function renderPage(html: string, options: RenderOptions): Page {
  return atOnce(renderInSteps(html, options));
}

/** Renders a page of rustdoc, with or without docs.rs's wrapper, or a chapter of a book. */
export function* renderInSteps(html: string, options: RenderOptions): Steps<Page> {
  const inline = new InlineRenderer(linkResolver(options.url, options.siteUrl));
  const out = new PageWriter(options.url);
  const contentAt = html.search(/<section id=["']main(-content)?["']/);
  if (contentAt >= 0) {
    const tree = yield* parseInSteps(html.slice(contentAt));
    const main = findById(tree, "main-content") ?? findById(tree, "main") ?? tree;
    const crate = /data-current-crate="([^"]*)"/.exec(html)?.[1] ?? "";
    if (options.implScript) addScriptedImpls(main, options.implScript, crate);
    yield* new RustdocRenderer(tree, inline, out, options.features ?? {}).write(main);
  } else writeChapter(yield* parseInSteps(html), inline, out);
  const page = out.finish();
  if (page.lines.length === 0) throw new DocsError("damaged", `${options.url} has no documentation in it`);
  return page;
}

function writeChapter(tree: Element, inline: InlineRenderer, out: PageWriter): void {
  const content = find(tree, (node) => node.tag === "main") ?? find(tree, (node) => node.tag === "body");
  if (!content) return;
  const heading = find(content, (node) => headingLevel(node) > 0);
  out.page.title = oneLine(textOf(heading ?? find(tree, (node) => node.tag === "title") ?? "")).replace("§", "");
  if (!heading && out.page.title) out.heading(1, Span.of(out.page.title));
  new ProseRenderer(inline, out).write(content, 1);
  const neighbour = (relation: string) => {
    const link = find(tree, (node) => node.tag === "a" && node.attributes.rel?.split(" ").includes(relation) === true);
    return link?.attributes.href === undefined ? undefined : inline.resolve(link.attributes.href);
  };
  const previous = neighbour("prev");
  const next = neighbour("next");
  Object.assign(out.page, { previous, next });
  const links = [Span.of(previous ? "← Previous chapter" : "", previous), Span.of(next ? "Next chapter →" : "", next)];
  out.paragraph(Span.join(links, " · "));
}
