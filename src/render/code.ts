import type { LinkResolver } from "./links.ts";
import { Span } from "./span.ts";
import { hasClass, isElement, isPageControl, type Node } from "./tree.ts";

/** A temporary mark for the end of a `where` clause, so that a body after it can start on its own line. */
const WHERE_END = "\u0001";

/** The nodes' text unchanged, with its links and ids. Lines break where rustdoc's CSS would break them. */
export function verbatim(nodes: Node[], resolve: LinkResolver, whereEnd = "", into = new Span()): Span {
  for (const node of nodes) {
    if (node.nodeType === 3)
      into.text += node.data.includes("\u00a0") ? node.data.replaceAll("\u00a0", " ") : node.data;
    else if (!isElement(node) || isPageControl(node)) continue;
    else if (node.name === "br") into.text += "\n";
    else {
      const { id, href } = node.attribs;
      if ((node.name === "div" || hasClass(node, "fmt-newline")) && /[^\n] *$/.test(into.text.slice(-80)))
        into.add("\n");
      if (hasClass(node, "item-spacer")) into.add("\n");
      if (id) into.ids.push(id);
      const start = into.text.length;
      const linksBefore = into.links.length;
      verbatim(node.children, resolve, whereEnd, into);
      const url = node.name === "a" && href !== undefined ? resolve(href) : undefined;
      if (url && into.text.length > start)
        into.links.splice(linksBefore, Infinity, { start, end: into.text.length, url });
      if (hasClass(node, "code-attribute") && !into.text.endsWith("\n")) into.add("\n");
      if (node.name === "div" && hasClass(node, "where")) into.add(whereEnd);
    }
  }
  return into;
}

const BEFORE_BODY = new RegExp(`${WHERE_END}(?=\\{)`, "g");
const STRAY = new RegExp(`${WHERE_END}|(?<! ) +(?=\\n)`, "g");

/** A declaration, without the stray blanks that its markup leaves. */
export function declarationOf(nodes: Node[], resolve: LinkResolver): Span {
  return verbatim(nodes, resolve, WHERE_END).replace(BEFORE_BODY, "\n").replace(STRAY, "").trim();
}

/** Undoes the line breaks that rustfmt's style puts in a long signature. */
export function onOneLine(code: Span): Span {
  if (!code.text.includes("\n")) return code;
  return code.replace(/,?\n *(?=[)\]>])|(?<=[([<])\n */g, "").replace(/\n\s*/g, " ");
}
