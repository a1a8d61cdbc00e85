import { lastSegment } from "../../model/entry.ts";
import type { Row } from "../building/draft.ts";
import { attributeShape, IMPLIED_TRAITS, packShape } from "../rows/shape.ts";
import { withoutTags } from "./markup.ts";
import { decoded } from "./raw.ts";

const NEGATIVE_IMPL = new RegExp(` !<a class="trait"[^<>]*>(${IMPLIED_TRAITS.join("|")})</a> for `, "g");
const NON_EXHAUSTIVE = "#[non_exhaustive]";
const HIDDEN_FIELDS = /\/\* (private fields|(some )?fields omitted) \*\/|\/\/ some fields omitted|[( ]_[,)]/;
/** The first release of rustdoc (1.76) whose pages say when a trait is not dyn compatible. */
const TELLS_DYN_SINCE = 76;
const TELLS_DISCRIMINANTS_SINCE = 75;

function rustdocRelease(html: string): number {
  return Number(/data-rustdoc-version="1\.(\d+)/.exec(html)?.[1]);
}

function dynWord(html: string): string | undefined {
  if (/-info">(<p>)?This trait is <b>not<\/b>/.test(html)) return "!dyn";
  return rustdocRelease(html) >= TELLS_DYN_SINCE ? "dyn" : undefined;
}

function lackedAutoTraits(borrowedHtml: string): string[] {
  const end = borrowedHtml.indexOf('<h2 id="blanket-implementations"');
  const impls = borrowedHtml.slice(Math.max(0, borrowedHtml.indexOf(" !<a ")), end < 0 ? undefined : end);
  const lacked = [...impls.matchAll(NEGATIVE_IMPL)].map((match) => match[1]);
  return IMPLIED_TRAITS.filter((name) => lacked.includes(name));
}

/** The shape words for the attributes at the start of a declaration. */
export function attributesIn(header: string, name: string): string {
  const start = header.includes("#[") ? withoutTags(header).split(/\b(?:pub|fn|static) /, 1)[0] : "";
  return start ? attributeShape(start, name) : "";
}

/** Whether `PartialOrd` is derived. A derived impl's source link is a single line, at or just above the type's. */
function isOrderDerived(head: string, borrowedHtml: string): boolean {
  const [, file, line] = /<a class="src[^"]*" href="([^"#]*)#(\d+)/.exec(head) ?? [];
  const at = borrowedHtml.indexOf(' id="impl-PartialOrd');
  const impl = at < 0 ? undefined : /href="([^"#]*\.rs\.html)#(\d+)(-\d+)?"/.exec(borrowedHtml.slice(at, at + 700));
  return (
    !!impl && impl[1] === file && !impl[3] && Number(impl[2]) <= Number(line) && Number(impl[2]) > Number(line) - 30
  );
}

export function itemShape(
  { kind, path }: Pick<Row, "kind" | "path">,
  declaration: string,
  html: string,
  borrowedHtml: string,
): string {
  if (kind === "trait") return packShape(dynWord(html));
  const attributes = attributesIn(declaration, lastSegment(path));
  if (kind !== "struct" && kind !== "enum" && kind !== "union") return attributes;
  const hasHiddenParts = (kind === "enum" ? /\/\/ some variants omitted/ : HIDDEN_FIELDS).test(declaration);
  const isBraced = kind !== "struct" || !/;\s*(<\/\w+>\s*)*$/.test(declaration);
  const isTuple = !isBraced && /\)\s*;?\s*$/.test(withoutTags(declaration).split(/\bwhere\b/, 1)[0] ?? "");
  return packShape(
    declaration.split(/\bpub /, 1)[0]?.includes(NON_EXHAUSTIVE) && "non_exhaustive",
    attributes,
    hasHiddenParts && "hidden_parts",
    !isBraced && (isTuple ? "tuple" : "unit"),
    kind === "enum" && rustdocRelease(html) >= TELLS_DISCRIMINANTS_SINCE && "discriminants",
    isOrderDerived(html, borrowedHtml) && "derived_order",
    ...lackedAutoTraits(borrowedHtml).map((name) => `!${name}`),
  );
}

/**
 * Each variant's shape, by name. It is read from the enum's declaration, the only place that has it in every release.
 */
export function variantShapes(declaration: string): Map<string, string> {
  const text = withoutTags(declaration.replace(/<summary.*?<\/summary>|<br>/gs, " ")).replace(
    /\/\*.*?\*\/|\/\/.*/g,
    "",
  );
  const shapes = new Map<string, string>();
  let [depth, isMarked] = [0, false];
  for (const [token, name, opener] of text.matchAll(
    /#\[[^\]]*\]|(?<=[{,\]]\s*)([^\s(){}[\],=#]+)\s*(?=([({])?)|[(){}]/g,
  )) {
    if (token === NON_EXHAUSTIVE) isMarked = depth === 1;
    else if (!name) depth += "({".includes(token) ? 1 : ")}".includes(token) ? -1 : 0;
    else if (depth === 1) {
      shapes.set(name, packShape(isMarked && "non_exhaustive", opener === "(" ? "tuple" : !opener && "unit"));
      isMarked = false;
    }
  }
  return shapes;
}

/** The anchors in a trait's sections of required members. */
export function requiredAnchors(ownHtml: string): Set<string> {
  const sections = ownHtml.split(/<h2 id="(?=required-|provided-|implementations")/);
  const required = sections.filter((section) => section.startsWith("required-")).join("");
  return new Set(
    [...required.matchAll(/ id="((?:tymethod|associated\w+)\.[^"]+)"/g)].map((match) => decoded(match[1] ?? "")),
  );
}

/** What follows the word "Deprecated" in a notice. */
export function deprecationNote(text: string): string {
  return text.replace(/^.*?Deprecat(?:ed|ing|ion planned):? ?/, "").replace(/^in (?=\d)/, "since ");
}
