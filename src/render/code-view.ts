import { DocsError } from "../model/errors.ts";
import { printable } from "../model/text.ts";
import { parseHtml } from "./parse.ts";
import { find, hasClass, isFurniture, type Node } from "./tree.ts";

function codeOf(node: Node): string {
  if (typeof node === "string") return node;
  return isFurniture(node) ? "" : node.children.map(codeOf).join("");
}

/** Recovers the Rust file from rustdoc's source view of it. */
export function codeOfView(html: string): string {
  const pre = find(parseHtml(html), (node) => node.tag === "pre" && hasClass(node, "rust"));
  if (!pre) throw new DocsError("damaged", "the source page has no code in it");
  return `${printable(codeOf(pre)).replace(/\n+$/, "")}\n`;
}
