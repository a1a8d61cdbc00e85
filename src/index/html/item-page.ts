import { firstSegment, formatGate, parseGate, STD_CRATES } from "../../model/entry.ts";
import { gateOfNotice } from "../../model/feature-notice.ts";
import { type Kind, memberOfAnchor } from "../../model/kind.ts";
import type { IndexDraft, Row, TraitImpl } from "../building/draft.ts";
import { Flag } from "../format/columns.ts";
import { NAMEABLE, readOrigin, splitLink } from "../rows/links.ts";
import { implParts } from "../rows/names.ts";
import { isAutoTrait, packShape, shapeWords } from "../rows/shape.ts";
import { htmlComment, isCommentKept } from "../words/comments.ts";
import { contentAt, detached, plainText, signatureText, summaryIn } from "./markup.ts";
import { originOfInlined, ownNameOn } from "./origins.ts";
import { decoded } from "./raw.ts";
import { attributesIn, deprecationNote, itemShape, requiredAnchors, variantShapes } from "./shape.ts";

// Pages and their pieces are raw text here (see raw.ts). Only the parts that are kept get decoded.

/** Where the item's own members end, and the sections from `Deref` and trait impls start. */
const BORROWED_PART =
  /<h2 id=["'](?:deref-methods[^<>]* class=|(?:trait-|synthetic-|blanket-)implementations["']|foreign-impls["']|implementors["'])/;
const DEFINITION = /<(?:section|div|span|h3|h4) id=["'](impl(?:-[^"']*)?|[a-z]+\.[^"']+)["'][^<>]*>/g;
const NOTICE = /<div class=["']stab (\w+)/g;
const FOR_LINK = /^ for (?:&amp;(?:'\w+ )?(?:mut )?)*(?:\w+::)*<a class="(\w+)" href="[^"]*"(?: title="\w+ ([^"]+))?/;
/** How a page shows an impl that covers tuples or `fn`s of every length. The JSON has the impl for length one. */
const ANY_TUPLE = /(fn)?\((\w+)₁, \w+₂, …, \w+ₙ\)/g;

export interface ScannedPage {
  row: Row;
  /** The name that the item was defined with, if the page reveals it. */
  ownName?: string;
  /** The part of the page that its author wrote for this item, as raw text. */
  ownHtml: string;
  members: Row[];
}

/** Receives each row with the `href` of its source link. */
export type CodeObserver = (row: Row, href: string) => void;

interface Piece {
  id: string;
  html: string;
}

function piecesOf(html: string): Piece[] {
  const pieces: Piece[] = [];
  let [last, lastAt]: [Piece | undefined, number] = [undefined, 0];
  for (let match = DEFINITION.exec(html); match; match = DEFINITION.exec(html)) {
    const id = decoded(match[1] ?? "");
    if (!(id.includes(".") && !id.startsWith("impl") ? memberOfAnchor(id) : /class=["']impl/.test(match[0]))) continue;
    if (last) last.html = html.slice(lastAt, match.index);
    last = { id, html: html.slice(match.index) };
    lastAt = match.index;
    pieces.push(last);
  }
  return pieces;
}

function headerHtml(piece: string): string {
  const at = piece.search(/<h[34] class="code-header|<code/);
  if (at < 0) return "";
  return decoded(contentAt(piece, at, piece.startsWith("<code", at) ? "</code>" : "</h"));
}

/** The HTML before the docs: the source link, the declaration and the notices. */
function headOf(html: string): string {
  const docsAt = html.search(/<div class=["']docblock["']|<h2 /);
  return docsAt < 0 ? html : html.slice(0, docsAt);
}

/** The summary and text of the first doc comment in `html`. */
function docsIn(html: string, path: string): Pick<Row, "summary" | "comment"> {
  const start = html.search(/<div class=["']docblock["']>/);
  if (start < 0) return { summary: "", comment: "" };
  const rest = html.slice(start);
  const end = rest.search(/<\/div><\/details>|<div class="docblock scraped/);
  const docs = end < 0 ? rest : rest.slice(0, end);
  return { summary: summaryIn(rest, decoded), comment: isCommentKept(path) ? htmlComment(docs) : "" };
}

type Notices = Pick<Row, "features" | "flags" | "note">;

function noticesIn(head: string, inherited?: Notices): Notices {
  let [flags, features, note] = [inherited?.flags ?? 0, inherited?.features ?? "", ""];
  for (let match = NOTICE.exec(head); match; match = NOTICE.exec(head)) {
    const html = contentAt(head, match.index, "</div>");
    if (match[1] === "deprecated") {
      flags |= Flag.deprecated;
      note = deprecationNote(noticeText(html));
    } else if (match[1] === "unstable") flags |= Flag.unstable;
    else if (match[1] === "portability" && html.includes("crate"))
      features = formatGate([...parseGate(features), ...gateOfNotice(noticeText(html))]);
  }
  return { flags, features, note };
}

function noticeText(html: string): string {
  return plainText(decoded(html).replace(/<\/?code>/g, "`"));
}

function codeHref(head: string): string {
  return decoded(/<a class=["']src[^"']*["'] href=["']([^"']+)["']/.exec(head)?.[1] ?? "");
}

function declarationHtml(head: string): string {
  const at = head.search(/<pre class=["']rust/);
  return at < 0 ? "" : decoded(contentAt(head, at, "</pre>"));
}

function itemSignature(kind: Kind, declaration: string): string {
  if (kind === "derive") return /#\[derive\(.*?\)\]/.exec(plainText(declaration))?.[0] ?? "";
  const externType = kind === "typedef" && /^(?:<code>)?extern\b[^{]*\{(.*)\}/s.exec(declaration)?.[1];
  if (externType) return signatureText(externType);
  const hasBody = ["struct", "enum", "union", "trait", "macro"].includes(kind);
  const bodyAt = hasBody ? declaration.search(/\{\s*(\n|\/\*|<|\}|$)/) : -1;
  const signature = signatureText(bodyAt < 0 ? declaration : declaration.slice(0, bodyAt));
  // rustdoc adds a constant's computed value as a comment, which is always a number, a character or a boolean.
  return signature.replace(/; \/\/ (?:[\w.+-]+|'.*')$/, "");
}

function helperAttributes(kind: Kind, declaration: string): string {
  if (kind !== "derive") return "";
  return [...plainText(declaration).matchAll(/#\[([^()\]]+)\]/g)].map(([, helper]) => helper).join(" ");
}

/** The anchors of an item's own methods, without the cost of reading them. */
export function ownMethodAnchors(html: string): string[] {
  const end = html.search(BORROWED_PART);
  return [...html.slice(0, end < 0 ? undefined : end).matchAll(/<section id="(method\.[^"-]+)"/g)].map((match) =>
    decoded(match[1] ?? ""),
  );
}

/** Adds an item, its own members and the traits that it implements. */
export function addItemPage(
  draft: IndexDraft,
  item: { kind: Kind; path: string; page: string },
  html: string,
  sawCode: CodeObserver,
): ScannedPage {
  const main = html.slice(Math.max(0, html.search(/<section id=["']main/)));
  const borrowedAt = main.search(BORROWED_PART);
  const ownHtml = borrowedAt < 0 ? main : main.slice(0, borrowedAt);
  const pieces = piecesOf(ownHtml);
  const topEnd = ownHtml.search(/<h2 id=["'][^"']*["'] class=["'][^"']*section-header/);
  const top = topEnd < 0 ? ownHtml : ownHtml.slice(0, topEnd);
  const head = headOf(top);
  const declaration = declarationHtml(head);
  const { flags, features, note } = noticesIn(head);
  const { summary, comment } = docsIn(top, item.path);
  const row = draft.add({
    kind: item.kind,
    path: item.path,
    page: item.page,
    flags,
    features,
    note,
    summary,
    comment,
    signature: itemSignature(item.kind, declaration),
    detail: helperAttributes(item.kind, declaration),
    shape: itemShape(item, declaration, html, main.slice(ownHtml.length)),
  });
  const ownName = ownNameOn(main.slice(ownHtml.length), row.path);
  if (NAMEABLE.includes(row.kind)) row.detail = originOfInlined(row, ownName, codeHref(head));
  sawCode(row, codeHref(head));

  const members: Row[] = [];
  let impl: (Notices & { header: string }) | undefined;
  let variant = row;
  const variants = item.kind === "enum" ? variantShapes(declaration) : undefined;
  const required = item.kind === "trait" ? requiredAnchors(ownHtml) : undefined;
  for (const { id, html: piece } of pieces) {
    const member = id.startsWith("impl") ? undefined : memberOfAnchor(id);
    const header = headerHtml(piece);
    const signature = signatureText(header);
    const pieceHead = headOf(piece);
    if (!member) impl = { header: signature, ...noticesIn(pieceHead, row) };
    else if (isOwnMember(item.kind, member, impl !== undefined)) {
      const parent = member.variant ? variant : row;
      const added = draft.add({
        kind: member.kind,
        path: `${parent.path}::${detached(member.name)}`,
        page: row.page,
        anchor: detached(id),
        ...docsIn(piece, row.path),
        signature,
        detail: impl?.header,
        shape: packShape(
          member.kind === "variant" ? variants?.get(member.name) : required?.has(id) && "required",
          member.kind === "variant" || member.kind === "field"
            ? shapeWords("at", [members.length])
            : attributesIn(header, member.name),
        ),
        parent,
        ...noticesIn(pieceHead, impl ?? row),
      });
      if (member.kind === "variant") variant = added;
      members.push(added);
      sawCode(added, codeHref(pieceHead));
    }
  }
  if (borrowedAt >= 0) addTraitImpls(draft, row, main.slice(borrowedAt));
  if (borrowedAt >= 0 && !STD_CRATES.includes(firstSegment(row.path))) addAutoImpls(draft, main.slice(borrowedAt));
  return { row, ownName, ownHtml, members };
}

/** False for the fields and variants that an alias's page repeats, and for a tuple variant's unnamed fields. */
function isOwnMember(owner: Kind, member: { name: string; variant?: string }, inImpl: boolean): boolean {
  return owner === "typedef" ? inImpl : !(member.variant && /^\d/.test(member.name));
}

function sectionHtml(html: string, id: string): string {
  const start = html.indexOf(`<h2 id="${id}"`);
  if (start < 0) return "";
  const rest = html.slice(start + 1);
  const end = rest.search(/<h2 id="(synthetic-|blanket-|implementors")/);
  return end < 0 ? rest : rest.slice(0, end);
}

function addTraitImpls(draft: IndexDraft, row: Row, html: string): void {
  const isTrait = row.kind === "trait";
  const ownCrate = firstSegment(row.path);
  const onTrait = isTrait ? sectionHtml(html, "foreign-impls") + sectionHtml(html, "implementors") : "";
  let current: TraitImpl | undefined;
  let keepsMethods = false;
  for (const { id, html: piece } of piecesOf(isTrait ? onTrait : sectionHtml(html, "trait-implementations"))) {
    if (id.startsWith("impl")) {
      current = undefined;
      const markup = headerHtml(piece);
      if (isTrait && isForOwnType(markup, ownCrate)) continue;
      const header = signatureText(markup)
        .replace(/ type \w+.*/, "")
        .replace(ANY_TUPLE, (_, fn = "", name) => (fn ? `fn(${name})` : `(${name},)`));
      const { trait, isNegative } = implParts(header);
      if (!trait || isNegative) continue;
      const [key = ""] = splitLink(trait);
      keepsMethods = !isTrait && ![ownCrate, ...STD_CRATES].includes(firstSegment(readOrigin(key).path));
      current = { header, items: "" };
      draft.impls.push(current);
    } else if (current && (keepsMethods || id.startsWith("associatedtype."))) {
      current.items += `${current.items ? "\n" : ""}${signatureText(headerHtml(piece))}`;
    }
  }
}

/** Adds the auto trait impls that have a `where` clause. Only a diff needs them, and std is never diffed. */
function addAutoImpls(draft: IndexDraft, html: string): void {
  const section = sectionHtml(html, "synthetic-implementations");
  for (const piece of section.includes("where") ? piecesOf(section) : []) {
    const header = signatureText(headerHtml(piece.html));
    const { trait, isNegative } = implParts(header);
    if (!isNegative && isAutoTrait(splitLink(trait)[1]) && header.includes(" where "))
      draft.impls.push({ header, items: "" });
  }
}

/** Whether an impl on a trait's page is for a type of the same crate. Those are read from the type's page instead. */
function isForOwnType(header: string, crate: string): boolean {
  const [, kind, path = ""] = FOR_LINK.exec(header.slice(header.search(/ for (?!&lt;)/))) ?? [];
  if (STD_CRATES.includes(crate)) return kind !== undefined && (kind !== "primitive" || !/>(&amp;|\*)/.test(header));
  return firstSegment(path) === crate;
}
