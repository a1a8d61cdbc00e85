import type { Kind } from "../../model/kind.ts";
import { IMPLIED_TRAITS, packShape } from "../shape.ts";
import { decoded } from "./raw.ts";

const NEGATIVE_IMPL = new RegExp(` !<a class="trait"[^<>]*>(${IMPLIED_TRAITS.join("|")})</a> for `, "g");
const NON_EXHAUSTIVE = "#[non_exhaustive]";
const HIDDEN_FIELDS = /\/\* (private fields|(some )?fields omitted) \*\/|\/\/ some fields omitted|[( ]_[,)]/;
/** The first release of rustdoc that says so when a trait is not dyn compatible. */
const TELLS_DYN_SINCE = 76;

function dynWord(html: string): string | undefined {
  if (/-info">(<p>)?This trait is <b>not<\/b>/.test(html)) return "!dyn";
  return Number(/data-rustdoc-version="1\.(\d+)/.exec(html)?.[1]) >= TELLS_DYN_SINCE ? "dyn" : undefined;
}

function lackedAutoTraits(borrowedHtml: string): string[] {
  const start = Math.max(0, borrowedHtml.indexOf('<h2 id="synthetic-implementations"'));
  const end = borrowedHtml.indexOf('<h2 id="blanket-implementations"', start);
  const impls = borrowedHtml.slice(start, end < 0 ? undefined : end);
  const lacked = [...impls.matchAll(NEGATIVE_IMPL)].map((match) => match[1]);
  return IMPLIED_TRAITS.filter((name) => lacked.includes(name));
}

export function itemShape(kind: Kind, declaration: string, html: string, borrowedHtml: string): string {
  if (kind === "trait") return packShape(dynWord(html));
  if (kind !== "struct" && kind !== "enum" && kind !== "union") return "";
  const hasHiddenParts = (kind === "enum" ? /\/\/ some variants omitted/ : HIDDEN_FIELDS).test(declaration);
  return packShape(
    declaration.split(/\bpub /, 1)[0]?.includes(NON_EXHAUSTIVE) && "non_exhaustive",
    hasHiddenParts && "hidden_parts",
    ...lackedAutoTraits(borrowedHtml).map((name) => `!${name}`),
  );
}

/** Only the enum's declaration has its variants' attributes in every release. */
export function variantShape(name: string, declaration: string): string {
  if (declaration.lastIndexOf(NON_EXHAUSTIVE) < declaration.indexOf("pub enum ")) return "";
  const marked = declaration.matchAll(/#\[non_exhaustive\](?:\s|<[^<>]*>|#\[[^\]]*\])*([^\s<({,]+)/g);
  return packShape([...marked].some((match) => match[1] === name) && "non_exhaustive");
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
