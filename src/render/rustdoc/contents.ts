// The line under a page's summary that says what the page contains. It is built by scanning the raw HTML, since the top
// of a long page is drawn before the rest is parsed.

import { decodeHTML } from "entities/decode";
import { oneLine } from "../../model/text.ts";
import { literal, Span } from "../span.ts";

const SECTION = /<h2 id="([^"]+)" class="[\w -]*section-header[\w -]*">(.*?)<\/h2>/g;
const MEMBER = / id="(?:(?:ty)?method|associated(?:type|constant))\./g;
const IMPL = /<(?:section|div) id="impl-/g;
const LISTED = /<dt[ >]|<div class="item-(?:name|left)/g;

/** For each section id: a pattern for the entries to count, and a label if the section's title is not the label. */
const COUNTED: [id: RegExp, entry: RegExp | undefined, name?: string][] = [
  [/^(synthetic-|blanket-|dyn-compat|object-safety|aliased-type)/, undefined],
  [/^implementations$/, / id="method\./g, "methods"],
  [/^deref-methods/, MEMBER, "through Deref"],
  [/^trait-implementations$/, IMPL, "trait impls"],
  [/^foreign-impls$/, IMPL, "foreign impls"],
  [/^implementors$/, IMPL],
  [/^variants$/, / id="variant\.[^."]+"/g],
  [/^fields$/, / id="structfield\./g],
  [/^(required|provided)-/, MEMBER],
  [/^/, LISTED],
];

/** In display order. `Clone/Copy` means that `Clone` is omitted if the type is `Copy`, which implies it. */
const COMMON_TRAITS =
  "Clone/Copy Copy Debug Display Default PartialEq/Eq Eq PartialOrd/Ord Ord Hash Error FromStr Iterator IntoIterator Future Read Write Serialize Deserialize Send Sync".split(
    " ",
  );
const TRAIT_IMPL =
  /id="(impl-[^"]*)"(?:(?!<h3).){0,600}<h3 class="code-header[^>]*>(.*?) for (.*?)(?:<(?:div|span) class="where|<\/h3>)/g;
const TRAIT_LINK =
  /(!?)<a class="trait" href="[^"]*" title="trait (?:std|core|alloc|serde|serde_core)::[\w:]*?(\w+)">[\w:]+<\/a>(?:&lt;'\w+&gt;)?$/;

const plain = (html: string) => oneLine(decodeHTML(html.replace(/<[^>]*>|§/g, "")));

function counted(count: number, plural: string): string {
  return `${count} ${count === 1 ? plural.replace(/(?<=alias)es$|s$/, "") : plural}`;
}

/** Whether an impl is for the fully generic type. An impl for `Vec<u8>` or `&Vec<T>` does not cover every `Vec`. */
function isForEveryOne(type: string, name: string): boolean {
  return plain(type).replace(/<(?:(?:'\w+|[A-Z][A-Z\d]*|Idx|Fut)(?:, )?)+>$/, "") === name;
}

function commonTraits(impls: string, name: string, url: string): Span[] {
  const found = new Map<string, Span>();
  for (const [, id, head = "", type = ""] of impls.matchAll(TRAIT_IMPL)) {
    const [, not, trait = ""] = TRAIT_LINK.exec(head.slice(-300)) ?? [];
    if (trait && !found.has(trait) && isForEveryOne(type, name))
      found.set(trait, Span.of(not + trait, `${url}#${decodeHTML(id ?? "")}`));
  }
  return COMMON_TRAITS.flatMap((each) => {
    const [trait = "", stronger = ""] = each.split("/");
    return found.has(stronger) ? [] : (found.get(trait) ?? []);
  });
}

export function contentsLine(html: string, url: string): Span {
  const sections = [...html.matchAll(SECTION)];
  const links: Span[] = [];
  let impls = "";
  for (const [at, { 1: id = "", 2: title = "", index }] of sections.entries()) {
    const body = html.slice(index, sections[at + 1]?.index);
    if (/^(trait|synthetic)-implementations$/.test(id)) impls += body;
    const [, entry, name = plain(title).toLowerCase()] = COUNTED.find(([pattern]) => pattern.test(id)) ?? [];
    const count = (entry && body.match(entry)?.length) || 0;
    if (count > 0) links.push(literal(Span.of(counted(count, name), `${url}#${decodeHTML(id)}`)));
  }
  const name = /\/\w+\.(\w+)\.html$/.exec(url)?.[1] ?? "";
  const traits = Span.join(commonTraits(impls, name, url), ", ");
  return Span.join([...links, traits], " · ");
}
