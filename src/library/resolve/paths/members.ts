// Finds members on an item's page. Unlike an index, a page also has the members from trait impls and `Deref`.

import type { Address } from "../../../model/address.ts";
import type { Entry } from "../../../model/entry.ts";
import { lastSegment } from "../../../model/entry.ts";
import { itemOfFile, type Kind, memberOfAnchor } from "../../../model/kind.ts";
import { runsThrough } from "../../../model/namesakes.ts";
import { decodeComponent } from "../../../model/page.ts";
import { primitiveOfType, withoutArguments } from "../../../model/path-text.ts";
import { readDeclaration } from "../../../types/declaration.ts";
import { Definitions } from "../../../types/definitions.ts";
import type { ItemPath } from "../../../types/lookup.ts";
import { disambiguated, type Printed, printed, printedText } from "../../../types/print.ts";
import { readAddress, urlOf } from "../../catalog/sites/reading.ts";
import type { Context } from "../../context.ts";
import { bareEntry } from "../choices.ts";
import { givesWay, preferring } from "./meaning.ts";

/** In the order in which the compiler tries them. */
const ORIGINS = ["own", "trait", "deref", "blanket"] as const;

interface Member {
  anchor: string;
  kind: Kind;
  origin: (typeof ORIGINS)[number];
  /** The offsets in the page of the member, and of its impl. */
  at: number;
  implAt?: number;
}

function originOfSection(id: string): Member["origin"] | "others" | undefined {
  if (id.startsWith("deref-methods")) return "deref";
  if (id === "trait-implementations") return "trait";
  if (id === "implementations") return "own";
  if (id === "blanket-implementations") return "blanket";
  return /^(implementors|foreign-impls)$/.test(id) ? "others" : undefined;
}

function membersNamed(html: string, name: string): Member[] {
  const members: Member[] = [];
  let origin: Member["origin"] = "own";
  let implAt: number | undefined;
  for (const { 1: tag, 2: anchor = "", index: at } of html.matchAll(/<(\w+) id="([^"]+)"/g)) {
    const section = tag === "h2" ? originOfSection(anchor) : undefined;
    if (section === "others") break;
    if (section) [origin, implAt] = [section, undefined];
    else if (/^impl(-|$)/.test(anchor)) implAt = at;
    const member = anchor.includes(".") ? memberOfAnchor(decodeComponent(anchor)) : undefined;
    if (member?.name === name && !member.variant) members.push({ anchor, kind: member.kind, origin, at, implAt });
  }
  return members;
}

/** The type and the trait of an impl. */
function sidesOf(header: string): [Printed, Printed] {
  const { type, trait } = readDeclaration(header);
  return [type ? printed(type) : [], trait ? printed(trait) : []];
}

/** Whether each qualified name that the user typed, such as `net::Error`, matches a type that the impl names. */
function hasPathsOf(typed: string, names: Printed): boolean {
  return [...typed.matchAll(/((?:\w+::)+)(\w+)/g)].every(([, modules = "", name]) =>
    names.some(
      (part) =>
        typeof part !== "string" &&
        part.name === name &&
        runsThrough(part.item.link?.origin.path ?? "", modules.split("::").slice(0, -1)),
    ),
  );
}

const compact = (type: string) => type.replace(/'\w+,? ?|\w+::|\s/g, "");
const headOf = (type: string) => primitiveOfType(type) ?? withoutArguments(type).replace(/^dyn |.*::/, "");

/** Narrows members to those that the path can mean. `<String as From<char>>::from` is narrower than `String::from`. */
function narrowed<T extends Member & { type: string; trait?: string; sides: Printed[] }>(
  all: T[],
  owner: string,
  path: ItemPath,
): T[] {
  const { type, trait } = path.qualified ?? {};
  // A type's page also lists `impl From<ThisType> for Other`, whose members belong to `Other`.
  const isOwners = (each: T) => each.origin !== "trait" || headOf(each.type.replace(/^&('\w+ )?(mut )?/, "")) === owner;
  let members = preferring(all, (each) => isOwners(each));
  if (trait) members = members.filter((each) => headOf(each.trait ?? "") === headOf(trait));
  const nearest = Math.min(...members.map(({ origin }) => ORIGINS.indexOf(origin)));
  members = members.filter(({ origin }) => origin === ORIGINS[nearest]);
  members = members.filter(({ kind }) => !members.some((other) => givesWay(kind, other.kind)));
  const borrowOf = (text = "") => /^&(mut)?/.exec(compact(text))?.[0];
  members = preferring(members, (each) => borrowOf(each.type) === borrowOf(type));
  if (trait) members = preferring(members, (each) => compact(each.trait ?? "") === compact(trait));
  members = preferring(
    members,
    ({ sides: [own = [], of = []] }) => hasPathsOf(type ?? "", own) && hasPathsOf(trait ?? "", of),
  );
  return type ? preferring(members, (each) => compact(each.type) === compact(type)) : members;
}

/** The members on the page at `owner` that `path` can mean. If there are several, each entry's path names its impl. */
export async function membersOnPage(context: Context, owner: Address, path: ItemPath): Promise<Entry[]> {
  const place = await readAddress(context, owner);
  const { html, file } = place;
  const name = path.segments.at(-1) ?? "";
  const named = membersNamed(html, name).filter(({ kind }) => path.kinds?.includes(kind) ?? true);
  const ownerPath = itemOfFile(file)?.path ?? "";
  const entry = ({ kind, anchor }: Member) => bareEntry(`${ownerPath}::${name}`, kind, `${urlOf(place)}#${anchor}`);
  if (named.length < 2 && !path.qualified?.trait) return named.map(entry);
  const { contentAt, signatureText, summaryIn } = await import("../../../index/html/markup.ts");
  const headerAt = (at: number, tag: string) =>
    signatureText(contentAt(html, html.indexOf(`<${tag}`, at), `</${tag}>`));
  const sides = named.map(({ implAt }) => sidesOf(implAt === undefined ? "" : headerAt(implAt, "h3")));
  const signatures = named.map(({ at }) => printedText(undefined, headerAt(at, "h4")));
  const texts = disambiguated(new Definitions(new Set()), [...signatures, ...sides.flat()]);
  const described = named.map((member, at) => {
    const [type = "", trait] = texts.slice(named.length + 2 * at);
    return { ...member, type, trait: trait || undefined, sides: sides[at] ?? [], signature: texts[at] };
  });
  return narrowed(described, lastSegment(ownerPath), path).map((member) => {
    const { type, trait, signature, at } = member;
    const next = html.indexOf("<section id=", at + 1);
    return {
      ...entry(member),
      path: type ? `<${trait ? `${type} as ${trait}` : type}>::${name}` : `${ownerPath}::${name}`,
      signature,
      summary: summaryIn(html.slice(at, next < 0 ? undefined : next)).replace(/ Read more$/, ""),
    };
  });
}
