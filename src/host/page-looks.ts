// Gives each line of a page a role, which the editor draws it by. It reads only the Markdown, so it works for every
// page.

import { itemOfFile, type Kind, MACRO_KINDS, memberOfAnchor, TYPE_KINDS } from "../model/kind.ts";
import type { Heading, Page } from "../model/page.ts";

/** One letter for each role. `lua/rust-docs/page/decorations.lua` uses the same letters. */
const ROLE = {
  text: " ",
  title: "t",
  section: "s",
  heading: "h",
  innerHeading: "i",
  impl: "I",
  member: "m",
  briefMember: "b",
  clause: "w",
  fence: "f",
  code: "c",
  quote: "q",
  rule: "r",
} as const;

/** The kinds of notice and example. Each has a letter, a highlight group, and the words that are drawn as its badge. */
const TONES: [letter: string, group: string, words: RegExp][] = [
  ["d", "Deprecated", /Deprecat(?:ed|ing|ion planned)/],
  ["u", "Unstable", /nightly-only/],
  ["f", "Feature", /(?<=(?:Available|is supported) on \*\*).+?(?=\*\* only)/],
  ["w", "Caution", /(?<=^[> ]*\*\*)Warning|(?<=This example )panics/],
  ["e", "Failure", /(?<=^[> ]*\*\*)Error|(?<=This example )does not compile/],
];
const NO_TONE = " ";
const SIGNATURE_ROLES: string[] = [ROLE.member, ROLE.impl, ROLE.clause];

const FENCE = /^[ >]*(?:- |\d+\. )*(`{3,})[\w+-]*$/;
const LISTED_LABELS = /^- \S+ {2,}(?=\()/;
/** A member's name: after `fn`, `type` or `const`, or for a field or variant at the start of the code span. */
const DECLARED_NAME =
  /(\b(?:fn|type|const(?! (?:unsafe |async )?fn)) (?:r#)?|`(?:pub )?(?!(?:pub|fn|type|const|unsafe|async) )(?:r#)?)([\p{L}\p{N}_]+)/gu;

export interface Looks {
  roles: string;
  tones: string;
  /** Line, start, end and group of each member's name and each badge, in reading order. */
  spans: [number, number, number, string][];
}

export function groupOfKind(kind: Kind): string {
  if (TYPE_KINDS.includes(kind) || kind === "assoctype") return "KindType";
  if (MACRO_KINDS.includes(kind)) return "KindMacro";
  if (kind === "fn" || kind === "method") return "KindFunction";
  if (kind === "trait" || kind === "keyword") return "KindTrait";
  return kind === "mod" || kind === "chapter" || kind === "error" ? "KindModule" : "KindValue";
}

/** The highlight group for the kind of item that a link leads to. Empty if it does not lead to an item. */
export function groupOfLink(url: string): string {
  const [file = "", anchor = ""] = url.split("#");
  const kind = memberOfAnchor(anchor)?.kind ?? (/^impl-/.test(anchor) ? "trait" : itemOfFile(file)?.kind);
  const isSection = anchor !== "" && !/^impl-|\./.test(anchor);
  return kind && !isSection ? groupOfKind(kind) : "";
}

function roleOfHeading({ kind, line, level, isInner }: Heading, text: string): string {
  if (kind === "member") return text.startsWith("#") ? ROLE.member : ROLE.briefMember;
  if (kind === "impl") return ROLE.impl;
  if (level === 1) return line === 1 ? ROLE.title : ROLE.section;
  return isInner ? ROLE.innerHeading : ROLE.heading;
}

/** Words of a line to be drawn in a highlight group. `start` counts UTF-16 units. */
type Words = [start: number, text: string, group: string];

function toneOf(text: string): { letter: string; badge: Words } | undefined {
  for (const [letter, group, words] of TONES) {
    const found = words.exec(text);
    if (found) return { letter, badge: [found.index, found[0], group] };
  }
  return undefined;
}

function wordsOfHeading({ kind, name, marks }: Heading, text: string): Words[] {
  if (kind !== "member" && kind !== "impl") return [];
  const unsafeAt = text.search(/\bunsafe (?=(?:extern \S+ )?fn \w|impl)/);
  const declared = [...text.matchAll(DECLARED_NAME)].find((match) => match[2] === name);
  const keyword = declared?.[1] ?? "";
  const group = keyword.startsWith("fn") ? "KindFunction" : keyword.startsWith("type") ? "KindType" : "KindValue";
  const words: (Words | false | undefined)[] = [
    unsafeAt >= 0 && [unsafeAt, "unsafe", "Unsafe"],
    declared && [declared.index + keyword.length, name ?? "", group],
    marks && !text.startsWith("#") && toneOf(text)?.badge,
  ];
  return words.filter((each) => Array.isArray(each));
}

/** Words to highlight: labels in a module's item list, an upgrade's "breaks", and "on" in a table of features. */
function wordsOfProse(text: string, url: string): Words[] {
  const verdict = /(?<=^ {2})(breaks|may break)(?= at `)/.exec(text);
  if (verdict) return [[verdict.index, verdict[0], verdict[0] === "breaks" ? "Failure" : "Caution"]];
  if (url.endsWith("/features"))
    return [...text.matchAll(/(?<=.\| )on(?= +\|)/g)].map(({ index }) => [index, "on", "Match"]);
  const listedAt = LISTED_LABELS.exec(text)?.[0].length;
  if (listedAt === undefined) return [];
  return [...text.slice(listedAt).matchAll(/\(((?:[^()]|\([^()]*\))+)\)(?: |$)/gy)].map(({ 1: label = "", index }) => [
    listedAt + index + 1,
    label,
    label.startsWith("Deprecat") ? "Deprecated" : label === "Experimental" ? "Unstable" : "Feature",
  ]);
}

export function looksOf({ lines, headings, url }: Page): Looks {
  const headingAt = new Map(headings.map((heading) => [heading.line, heading]));
  const looks: Looks = { roles: "", tones: "", spans: [] };
  let [fence, tone] = ["", NO_TONE];
  let role: string = ROLE.text;
  for (const [at, text] of lines.entries()) {
    const heading = headingAt.get(at + 1);
    const ticks = text.includes("```") ? FENCE.exec(text)?.[1] : undefined;
    let words: Words[] = [];
    if (fence || ticks) {
      const isEnd = ticks === fence && text.endsWith(fence);
      // An example takes the tone of the notice just above it, but not that of an example just above it.
      if (!fence && role === ROLE.fence) tone = NO_TONE;
      [role, fence] = fence && !isEnd ? [ROLE.code, fence] : [ROLE.fence, isEnd ? "" : (ticks ?? "")];
    } else if (heading) [role, tone, words] = [roleOfHeading(heading, text), NO_TONE, wordsOfHeading(heading, text)];
    else if (SIGNATURE_ROLES.includes(role) && /^`[^`]*`( · .*)?$/.test(text)) role = ROLE.clause;
    else if (/^ *(>|\*This example )/.test(text)) {
      const own = toneOf(text);
      [tone, words] = [own?.letter ?? (role === ROLE.text ? NO_TONE : tone), own ? [own.badge] : []];
      role = /^ *>/.test(text) ? ROLE.quote : ROLE.text;
    } else [role, tone, words] = [text === "---" ? ROLE.rule : ROLE.text, NO_TONE, wordsOfProse(text, url)];
    looks.roles += role;
    looks.tones += tone;
    for (const [start, own, group] of words) {
      const from = Buffer.byteLength(text.slice(0, start));
      looks.spans.push([at + 1, from, from + Buffer.byteLength(own), group]);
    }
  }
  return looks;
}
