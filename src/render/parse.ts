// A small HTML parser. It cuts tags out with one regular expression, which runs at native speed from the first page on;
// a parser that steps through characters in JavaScript takes three times as long until the JIT has warmed up.
import { decodeHTML, decodeHTMLAttribute } from "entities/decode";
import { DocsError } from "../model/errors.ts";
import { LIMITS } from "../model/limits.ts";
import { atOnce, type Steps } from "../model/steps.ts";
import { printable } from "../model/text.ts";
import { type Element, element, isBlockTag, type Node } from "./tree.ts";

/** Once a tag has begun this cannot fail, so no input makes it go back over the same text. */
const MARKUP = /<(?:(\/?)([a-zA-Z][^\s/>]*)((?:[^>=]+|=\s*"[^"]*"?|=\s*'[^']*'?|=)*)>?|!--.*?(?:-->|$)|[!?][^>]*>?)/gs;
const ATTRIBUTE = /([^\s=/]+)(?:\s*=\s*(?:"([^"]*)"|'([^']*)'|(\S*)))?/g;

/** An example whose tags only colour it. Those are a third of a page's tags, and none needs a node. */
const COLOURED_CODE =
  /<code>([^<]*(?:<(?:\/span|span class="(?:kw|kw-2|self|macro|macro-nonterminal|string|number|bool-val|comment|doccomment|attr|lifetime|prelude-ty|prelude-val|question-mark)")>[^<]*){0,2000})<\/code>/y;

const words = (list: string) => new Set(list.split(" "));
const VOID_TAGS = words("area base br col embed hr img input link meta source track wbr");
const RAW_TEXT_TAGS = words("script style");
/** The open elements that a tag ends, for the end tags that HTML lets an author leave out. */
const ENDS = new Map(
  Object.entries({
    li: "li p",
    dt: "dt dd p",
    dd: "dt dd p",
    td: "td th",
    th: "td th",
    tr: "tr td th",
    tbody: "thead tr td th",
  }).map(([tag, ended]) => [tag, words(ended)]),
);
const PARAGRAPH = words("p");
const NO_ATTRIBUTES = Object.freeze({});
const COMMON_ENTITIES = new Map(
  Object.entries({ "&lt;": "<", "&gt;": ">", "&amp;": "&", "&quot;": '"', "&#39;": "'" }),
);

function decoded(text: string, decode: (text: string) => string): string {
  if (!text.includes("&")) return text;
  // An entity can bring back a control character.
  return text.replace(/&#?\w+;?/g, (entity) => COMMON_ENTITIES.get(entity) ?? printable(decode(entity)));
}

function attributesOf(text: string): Element["attributes"] {
  if (text === "") return NO_ATTRIBUTES;
  const attributes: Record<string, string> = {};
  for (let match = ATTRIBUTE.exec(text); match; match = ATTRIBUTE.exec(text)) {
    const value = match[2] ?? match[3] ?? match[4] ?? "";
    attributes[(match[1] ?? "").toLowerCase()] = decoded(value, (entity) =>
      entity.endsWith(";") ? decodeHTMLAttribute(entity) : entity,
    );
  }
  return attributes;
}

const TAGS_PER_STEP = 500;

export function parseHtml(source: string): Element {
  return atOnce(parseInSteps(source));
}

/** The tree holds no control character. */
export function* parseInSteps(source: string): Steps<Element> {
  const html = printable(source);
  const root = element("div", {});
  const open = [root];
  let current = root;
  // The children of all open elements, cut off as each closes: an array that grows by itself has room for 17.
  const children: Node[] = [];
  const firstChildren = [0];
  const closeOne = () => {
    const closed = open.pop() ?? root;
    closed.children = children.splice(firstChildren.pop() ?? 0);
    current = open[open.length - 1] ?? root;
    if (closed.isBlock) current.isBlock = true;
  };
  // Most tags are the same as an earlier one, letter for letter, and can share its attributes.
  const models = new Map<string, Element>();

  MARKUP.lastIndex = 0;
  let textStart = 0;
  for (let match = MARKUP.exec(html), count = 1; match; match = MARKUP.exec(html), count++) {
    if (match.index > textStart) children.push(decoded(html.slice(textStart, match.index), decodeHTML));
    textStart = MARKUP.lastIndex;
    if (count % TAGS_PER_STEP === 0) {
      yield;
      // Another page may have been parsed meanwhile.
      MARKUP.lastIndex = textStart;
    }
    const tag = match[2]?.toLowerCase();
    if (tag === undefined) continue;
    if (match[1]) {
      const depth = current.tag === tag ? open.length - 1 : open.findLastIndex((each) => each.tag === tag);
      while (depth > 0 && open.length > depth) closeOne();
      continue;
    }
    const ended = ENDS.get(tag) ?? (isBlockTag(tag) ? PARAGRAPH : undefined);
    while (ended?.has(current.tag)) closeOne();
    const model = models.get(match[0]);
    const child = model
      ? {
          tag: model.tag,
          attributes: model.attributes,
          classes: model.classes,
          children: model.children,
          isBlock: isBlockTag(tag),
        }
      : element(tag, attributesOf(match[3] ?? ""));
    if (!model) models.set(match[0], child);
    children.push(child);
    if (RAW_TEXT_TAGS.has(tag)) {
      const end = html.indexOf(`</${match[2]}`, textStart);
      child.children = [html.slice(textStart, end < 0 ? undefined : end)];
      textStart = MARKUP.lastIndex = end < 0 ? html.length : end;
    } else if (VOID_TAGS.has(tag)) current.isBlock ||= child.isBlock;
    else if (open.push(child) > LIMITS.htmlDepth) {
      throw new DocsError("limit", `the page nests deeper than the limit of ${LIMITS.htmlDepth} levels`);
    } else {
      current = child;
      firstChildren.push(children.length);
      COLOURED_CODE.lastIndex = textStart;
      const code = tag === "pre" ? COLOURED_CODE.exec(html)?.[1] : undefined;
      if (code) {
        children.push(decoded(code.replace(/<[^>]*>/g, ""), decodeHTML));
        textStart = MARKUP.lastIndex = COLOURED_CODE.lastIndex;
      }
    }
  }
  if (textStart < html.length) children.push(decoded(html.slice(textStart), decodeHTML));
  while (open.length > 0) closeOne();
  return root;
}
