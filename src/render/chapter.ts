import { type Chapter, numbered } from "../model/book.ts";
import type { Steps } from "../model/steps.ts";
import { oneLine } from "../model/text.ts";
import type { LinkResolver } from "./links.ts";
import { convert } from "./prose/convert.ts";
import { readProse } from "./prose/reduce.ts";
import { writeProse } from "./prose/write.ts";
import { literal, Span } from "./span.ts";
import { $, type Element, parseHtml, textOf } from "./tree.ts";
import type { PageWriter } from "./writer.ts";

export interface Book {
  title: string;
  chapters: Chapter[];
  siteUrl: string;
  contentsUrl: string;
}

/** Writes free-form HTML. Its headings are shifted so that the highest has `level`. */
export function* writeHtml(out: PageWriter, content: Element, resolve: LinkResolver, level: number): Steps {
  yield;
  const prose = readProse(content, resolve);
  yield* convert([prose]);
  out.anchor(content.attribs.id);
  yield* writeProse(out, prose, { level });
}

/** Writes a chapter of a book, or any other HTML that is not rustdoc's. */
export function* writeChapter(out: PageWriter, html: string, resolve: LinkResolver, book?: Book): Steps {
  const tree = $(parseHtml(html));
  const content = tree.find("main")[0] ?? tree.find("body")[0];
  if (!content) return;
  const heading = $(content).find("h1, h2, h3, h4, h5, h6")[0];
  const named = heading ?? tree.find("title")[0];
  const chapterAt = (url: string | undefined) => book?.chapters.find(({ file }) => file && book.siteUrl + file === url);
  const number = chapterAt(out.page.url)?.number ?? "";
  out.page.title = numbered({ number, title: oneLine(named ? textOf(named) : "").replace("§", "") });
  if (heading && number) $(heading).prepend(`${number} `);
  out.page.contents = book?.contentsUrl;
  if (!heading && out.page.title) out.heading(1, literal(Span.of(out.page.title)));
  yield* writeHtml(out, content, resolve, 1);
  const [previous, next] = ["prev", "next"].map((relation) => {
    const href = tree.find(`a[rel~=${relation}]`).attr("href");
    return href === undefined ? undefined : resolve(href);
  });
  Object.assign(out.page, { previous, next });
  const linkTo = (url: string | undefined, unnamed: string) => {
    const chapter = chapterAt(url);
    return literal(Span.of(chapter ? numbered(chapter) : unnamed, url));
  };
  const links = [
    previous ? Span.of("← ").add(linkTo(previous, "Previous chapter")) : new Span(),
    Span.of(book ? "Contents" : "", book?.contentsUrl),
    next ? Span.of("Next: ").add(linkTo(next, "the next chapter")).add(" →") : new Span(),
  ];
  out.paragraph(Span.join(links, " · "));
}

export function writeContents(out: PageWriter, { chapters, siteUrl, title }: Book): void {
  out.page.title = title;
  out.heading(1, literal(Span.of(title)));
  for (const chapter of chapters) {
    const { file, depth, number } = chapter;
    if (!file) out.heading(2, literal(Span.of(chapter.title)), { kind: "prose" });
    else
      out.line(
        Span.of(`${"  ".repeat(depth)}- ${number ? `${number} ` : ""}`).add(
          literal(Span.of(chapter.title, siteUrl + file)),
        ),
      );
  }
}
