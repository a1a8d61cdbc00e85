import { DocsError } from "../model/errors.ts";
import { $, parseHtml, textOf } from "./tree.ts";

/** Recovers the Rust file from rustdoc's source view of it. */
export function codeOfView(html: string): string {
  const view = $(parseHtml(html)).find("pre.rust").first();
  view.find(".expansion .expanded").remove();
  if (!view[0]) throw new DocsError("damaged", { cause: "the source page has no code in it" });
  return `${textOf(view[0]).replace(/\n+$/, "")}\n`;
}
