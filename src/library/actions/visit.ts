import { bufferName, withFragment } from "../../model/address.ts";
import { itemOfFile, memberOfAnchor } from "../../model/kind.ts";
import { definitionAt } from "../../model/page.ts";
import { plainText } from "../../render/escape.ts";
import type { Context } from "../context.ts";
import type { OpenedPage } from "../pages/pages.ts";

const SUMMARY_LENGTH = 200;

/** Adds a history entry for the member at a line, or else for that section of a chapter, or else for the page. */
export async function noteVisit(context: Context, { address, page, line }: OpenedPage): Promise<void> {
  if (address.site === "preview") return;
  const item = address.site === "release" ? undefined : itemOfFile(address.file.replaceAll("\\", "/"));
  const definition = definitionAt(page, line);
  const member = memberOfAnchor(definition?.anchor ?? "");
  const heading = page.headings.findLast((each) => each.line <= (definition?.line ?? line) && !each.isInner);
  const isOfItem = item !== undefined && page.crate !== undefined;
  const section =
    !isOfItem && heading && heading.line > 1
      ? Object.keys(page.anchors).find((id) => page.anchors[id] === heading.line)
      : undefined;
  // For a local file, the item's path starts with the file's folders, so strip those.
  const name = isOfItem
    ? item.path.replace(new RegExp(`^.*?::(?=${page.crate}(::|$))`), address.site === "folder" ? "" : "$&")
    : page.title;
  const first = page.lines
    .slice(1, 8)
    .find(
      (text, at) =>
        /^[\p{L}`]/u.test(text) && !text.startsWith("```") && !page.notes.some((note) => note.line === at + 2),
    );
  const url = address.site === "diagnostic" ? bufferName(address) : page.url;
  return context.library.history.add({
    path: [name, member?.name ?? (section && heading?.text)].filter(Boolean).join("::"),
    kind: member?.kind ?? (isOfItem ? item.kind : "chapter"),
    url: withFragment(url, (member ? definition?.anchor : section) ?? ""),
    summary: (
      (member
        ? heading?.summary
        : isOfItem || (address.site === "toolchain" && !section)
          ? plainText(first ?? "")
          : "") ?? ""
    )
      .slice(0, SUMMARY_LENGTH)
      .toWellFormed(),
    crate: "name" in address ? address.name : (page.crate ?? ""),
    version: "version" in address ? address.version : (page.version ?? ""),
  });
}
