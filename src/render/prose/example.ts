import { verbatim } from "../code.ts";
import type { LinkResolver } from "../links.ts";
import type { Span } from "../span.ts";
import { type Element, find, hasClass, textOf } from "../tree.ts";

/** A code block. It bypasses turndown, which would only copy it, and slowly. */
export interface CodeBlock {
  language: string;
  shown: Span;
  /** The code including its hidden lines, if the HTML has them. */
  code: string;
  playground?: string;
  caution: string;
}

/** Warnings for examples, keyed by rustdoc's and mdBook's class names. */
const CAUTIONS = new Map([
  ["should_panic", "This example panics."],
  ["panics", "This example panics."],
  ["compile_fail", "This example does not compile."],
  ["does_not_compile", "This example does not compile."],
  ["ignore", "This example is ignored: it is not tested."],
]);

/** `wrapper` is the element that holds the block's classes, tooltip and playground link. */
export function readCodeBlock(pre: Element, wrapper: Element, resolve: LinkResolver): CodeBlock {
  const code = find(pre, (node) => node.name === "code");
  const classes = [wrapper, pre, code].flatMap((node) => node?.attribs.class?.split(/[ ,]/) ?? []);
  const cautions = new Set(classes.flatMap((name) => CAUTIONS.get(name) ?? []));
  if (cautions.has("This example does not compile.")) cautions.delete(CAUTIONS.get("ignore") ?? "");
  const beside = (name: string) => find(wrapper, (node) => hasClass(node, name))?.attribs;
  const tooltip = beside("tooltip");
  const edition = /edition (\d+)/.exec(tooltip?.title ?? "")?.[1] ?? tooltip?.["data-edition"];
  if (edition && /^\d+$/.test(edition)) cautions.add(`This example runs with edition ${edition}.`);

  const named = classes.find((name) => /^language-[\w+-]+$/.test(name))?.slice("language-".length);
  const whole = verbatim(pre.children, resolve);
  const shown = whole.slice(0, whole.text.trimEnd().length);
  return {
    language: classes.includes("rust") ? "rust" : (named ?? "text"),
    shown,
    code: beside("boring") ? textOf(pre, () => false).trimEnd() : shown.text,
    playground: beside("test-arrow")?.href,
    caution: [...cautions].join(" "),
  };
}
