import { NameMatcher } from "../../library/index.ts";
import { withFragment } from "../../model/address.ts";
import { shortSignature } from "../../model/labels.ts";
import { checkQueryLength } from "../../model/limits.ts";
import type { Heading, Page } from "../../model/page.ts";
import { type Row, RowBuilder } from "./rows.ts";

/** Ranks a trait impl's member, such as `fmt` or `from`, below an inherent one that matches equally well. */
const TRAIT_IMPL_PENALTY = 15;

interface Member {
  heading: Heading;
  name: string;
  anchor: string;
  /** The header of the trait impl that it is in. */
  impl?: string;
}

/** A page with no members, such as a chapter or a module's, offers its headings. */
function membersOf({ headings, anchors }: Page): Member[] {
  const anchorAt = new Map(
    Object.entries(anchors)
      .reverse()
      .map(([anchor, line]) => [line, anchor]),
  );
  const hasMembers = headings.some(({ kind }) => kind === "member");
  const members: Member[] = [];
  let impl: Heading | undefined;
  for (const heading of headings) {
    if (heading.kind === "impl") impl = heading;
    const anchor = anchorAt.get(heading.line);
    const { implementor } = heading;
    if (implementor && (anchor || implementor.url)) {
      const name = /[\p{L}\p{N}_]+(?=<|$)/u.exec(implementor.text)?.[0] ?? implementor.text;
      members.push({ heading, name, anchor: anchor ?? "" });
    }
    if (implementor || (impl?.implementor && heading.line <= impl.last)) continue;
    if (!anchor || (hasMembers && heading.kind !== "member")) continue;
    const inTraitImpl = impl?.startsFolded && heading.line <= impl.last;
    members.push({ heading, name: heading.name ?? heading.text, anchor, impl: inTraitImpl ? impl?.text : undefined });
  }
  return members;
}

function ranked(members: Member[], query: string): Member[] {
  if (query === "") return members;
  const matcher = new NameMatcher(query.replace(/\s+/g, "_"));
  const scoreOf = ({ name }: Member) => matcher.scoreText(name.replace(/\s+/g, "_"));
  return members
    .filter((member) => scoreOf(member) > 0)
    .map((member) => ({ member, score: scoreOf(member) - (member.impl ? TRAIT_IMPL_PENALTY : 0) }))
    .sort((a, b) => b.score - a.score)
    .map(({ member }) => member);
}

function rowOf({ heading, name, anchor, impl }: Member, url: string, words: string[]): Row {
  if (heading.implementor) {
    const { text, url: page } = heading.implementor;
    const row = new RowBuilder().add("impl for ", "KindTrait").addMatched(text, words);
    return { ...row.finish(page ?? withFragment(url, anchor)), path: text, signature: heading.text, summary: "" };
  }
  const signature = shortSignature(heading.text);
  const before = signature.slice(
    0,
    [...signature.matchAll(/[\p{L}\p{N}_]+/gu)].find(([word]) => word === name)?.index ?? 0,
  );
  const row = new RowBuilder().add(before, "KindFunction").addMatched(name, words);
  row.add(signature.slice(before.length + name.length), "Summary");
  for (const mark of heading.marks ?? []) row.add(" ").add(`[${mark}]`, "Warning");
  const finished = row.addDetail(impl, "Note").addDetail(heading.summary).finish(withFragment(url, anchor));
  return { ...finished, path: name, signature: heading.name && heading.text, summary: heading.summary ?? "" };
}

export function memberRows(page: Page, query: string, limit: number): Row[] {
  checkQueryLength(query);
  const words = query.split(/\s+/).filter(Boolean);
  return ranked(membersOf(page), words.join(" "))
    .slice(0, limit)
    .map((member) => rowOf(member, page.url, words));
}
