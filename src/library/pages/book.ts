import { decodeHTML } from "entities/decode";
import { CONTENTS_FILE, chaptersIn } from "../../model/book.ts";
import { unlessCancelled } from "../../model/errors.ts";
import { oneLine } from "../../model/text.ts";
import type { Book } from "../../render/chapter.ts";
import type { Place } from "../catalog/sites/sites.ts";
import type { Context } from "../context.ts";

/** The book that a page of the toolchain belongs to. Undefined if its table of contents cannot be read. */
export async function bookAround(
  context: Context,
  { site, file, html }: Place & { html: string },
): Promise<Book | undefined> {
  const [folder = ""] = file.split("/");
  const isOfBook = site.address(file, "").site === "toolchain" && folder !== "error_codes" && html.includes("mdBook");
  if (!isOfBook) return undefined;
  const read = async (name: string) =>
    (await site.read(`${folder}/${name}`, context.options).catch(unlessCancelled)) ?? "";
  const [contents, front] = await Promise.all([
    read(CONTENTS_FILE),
    file.endsWith(CONTENTS_FILE) ? read("index.html") : html,
  ]);
  const chapters = chaptersIn(contents || (await read("index.html")), folder);
  const title = oneLine(decodeHTML(/<h1 class="menu-title">([^<]*)/.exec(front)?.[1] ?? folder));
  return chapters.length > 0
    ? { title, chapters, siteUrl: site.url, contentsUrl: `${site.url}${folder}/${CONTENTS_FILE}` }
    : undefined;
}
