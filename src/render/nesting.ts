import { DocsError } from "../model/errors.ts";
import { LIMITS } from "../model/limits.ts";

/** HTML shorter than this parses quickly, however deeply it nests. */
const HARMLESS_LENGTH = 30_000;
const TAG = /<(\/?)([a-zA-Z][^\s/<>]*)([^<>]*)/g;
const VOID_TAG = /^(area|base|br|col|embed|hr|img|input|link|meta|param|source|track|wbr)$/;
/** Tags whose end tag is optional, since the next tag of the same family closes them. */
const FAMILIES = new Map(Object.entries({ tr: "td", td: "td", th: "td", dt: "dd", dd: "dd", li: "li", p: "p" }));

export function checkDepth(depth: number): void {
  if (depth <= LIMITS.htmlDepth) return;
  throw new DocsError("limit", { cause: `the page nests deeper than the limit of ${LIMITS.htmlDepth} levels` });
}

/** Throws if the HTML nests too deeply. The parser takes quadratic time over nesting and cannot be interrupted. */
export function refuseEndlessNesting(html: string): void {
  if (html.length < HARMLESS_LENGTH) return;
  const open: string[] = [];
  for (const [, slash, tag = "", rest = ""] of html.matchAll(TAG)) {
    const name = tag.toLowerCase();
    if (slash) {
      const at = open.lastIndexOf(name);
      if (at >= 0) open.length = at;
    } else if (!VOID_TAG.test(name) && !rest.endsWith("/")) {
      if (FAMILIES.has(name) && FAMILIES.get(name) === FAMILIES.get(open.at(-1) ?? "")) open.pop();
      checkDepth(open.push(name));
    }
  }
}
