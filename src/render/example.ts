import type { InlineRenderer } from "./inline.ts";
import { Span } from "./span.ts";
import { type Element, find, hasClass, textOf } from "./tree.ts";
import type { PageWriter } from "./writer.ts";

/** By rustdoc's and mdBook's class names. */
const CAUTIONS = new Map([
  ["should_panic", "This example panics."],
  ["panics", "This example panics."],
  ["compile_fail", "This example does not compile."],
  ["does_not_compile", "This example does not compile."],
  ["ignore", "This example is ignored: it is not tested."],
]);

/** Writes a `pre` of the prose. `wrapper` holds its marks and its link to the playground. */
export function writeExample(pre: Element, wrapper: Element, inline: InlineRenderer, out: PageWriter): void {
  const code = find(pre, (node) => node.tag === "code");
  const classes = [...wrapper.classes, ...pre.classes, ...(code?.classes ?? [])].flatMap((name) => name.split(","));
  const marks = new Set(classes.flatMap((name) => CAUTIONS.get(name) ?? []));
  if (marks.has("This example does not compile.")) marks.delete(CAUTIONS.get("ignore") ?? "");
  const tooltip = find(wrapper, (node) => hasClass(node, "tooltip"))?.attributes;
  const edition = /edition (\d+)/.exec(tooltip?.title ?? "")?.[1] ?? tooltip?.["data-edition"];
  if (edition && /^\d+$/.test(edition)) marks.add(`This example runs with edition ${edition}.`);
  if (marks.size > 0) out.paragraph(Span.of(`*${[...marks].join(" ")}*`));

  const named = classes.find((name) => name.startsWith("language-"))?.slice("language-".length);
  const language = classes.includes("rust") ? "rust" : /^[\w+-]+$/.test(named ?? "") ? (named ?? "") : "text";
  const whole = inline.code(pre.children);
  const shown = whole.slice(0, whole.text.trimEnd().length);
  const first = out.fence(language, shown);
  const playground = find(wrapper, (node) => hasClass(node, "test-arrow"))?.attributes.href;
  const withHiddenLines = find(pre, (node) => hasClass(node, "boring")) && textOf(pre).trimEnd();
  out.page.examples.push({ first, last: out.lastLine, code: withHiddenLines ?? shown.text, playground });
}
