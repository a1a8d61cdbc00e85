import { marked } from "marked";
import type { Steps } from "../model/steps.ts";
import { oneLine } from "../model/text.ts";
import { writeHtml } from "./chapter.ts";
import type { LinkResolver } from "./links.ts";
import { $, type Element, parseHtml, textOf } from "./tree.ts";
import type { PageWriter } from "./writer.ts";

/** Gives headings the anchors that GitHub and crates.io give them, which a README's own links rely on. */
function nameHeadings(tree: Element): void {
  const counts = new Map<string, number>();
  for (const heading of $(tree).find("h1, h2, h3, h4, h5, h6")) {
    const slug = oneLine(textOf(heading))
      .toLowerCase()
      .replace(/[^\p{L}\p{N}\p{M} _-]/gu, "")
      .replaceAll(" ", "-");
    const count = counts.get(slug) ?? 0;
    counts.set(slug, count + 1);
    heading.attribs.id ??= count === 0 ? slug : `${slug}-${count}`;
  }
}

const BADGE =
  /shields\.io|badge|\/\/(\w+\.)?(travis-ci|codecov|coveralls|circleci|deps|tokei)\.\w+\/|appveyor\.com\/api|cirrus-ci\.com|_apis\/build\/status|repostatus\.org|\/(pipeline|coverage|build|status)\.svg/i;

/** Removes badges, which are images of a status that goes stale, and any link or paragraph that holds only a badge. */
function dropBadges(tree: Element): void {
  for (const image of $(tree).find("img")) {
    if (!BADGE.test(image.attribs.src ?? "")) continue;
    let badge = $(image);
    while (badge.parent().is("a, p") && badge.siblings().length === 0 && badge.parent().text().trim() === "")
      badge = badge.parent();
    badge.remove();
  }
}

/** Adds a README or similar to a page, with its highest heading at `level`. `resolve` decides where a link may lead. */
export function* writeMarkdown(out: PageWriter, markdown: string, resolve: LinkResolver, level: number): Steps {
  const tree = parseHtml(marked.parse(markdown, { async: false }));
  dropBadges(tree);
  nameHeadings(tree);
  yield* writeHtml(out, tree, (href) => (href.startsWith("#") ? out.page.url + href : resolve(href)), level);
}
