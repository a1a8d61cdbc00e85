// Previews the page of a declaration in the user's code, by writing rustdoc's HTML and rendering that as usual.

import { basename } from "node:path";
import { type Documentable, declarationOf, documentableAt } from "../../../code/docs/documentable.ts";
import { itemDeclaredBy, nameNodeOf, ownerNodeOf } from "../../../code/names/declarations.ts";
import { moduleAround, parentModule } from "../../../code/names/module-tree.ts";
import type { Syntax } from "../../../code/syntax.ts";
import { bufferName, withFragment } from "../../../model/address.ts";
import type { Kind } from "../../../model/kind.ts";
import type { PreviewAddress, StoredPreview } from "../../../model/preview.ts";
import { oneLine } from "../../../model/text.ts";
import { escapedHtml } from "../../../render/doc-comment.ts";
import { renderPage } from "../../../render/page.ts";
import type { Context } from "../../context.ts";
import { definitionOf } from "../../resolve/cursor/items.ts";
import type { ResolvedLink } from "../../resolve/doc-comments.ts";
import type { OpenedPage } from "../pages.ts";
import { type OwnFile, type OwnText, readOwnFile } from "./reading.ts";

/** A placeholder site to use while rendering, since the renderer accepts only web links. */
const SITE = "https://preview.invalid/";

const TITLES: Partial<Record<Kind, string>> = {
  mod: "Module",
  struct: "Struct",
  enum: "Enum",
  union: "Union",
  trait: "Trait",
  typedef: "Type Alias",
  fn: "Function",
  const: "Constant",
  static: "Static",
  macro: "Macro",
};
const ANCHORS: Partial<Record<Kind, string>> = {
  field: "structfield",
  variant: "variant",
  assocconst: "associatedconstant",
  assoctype: "associatedtype",
};

class PreviewHtml {
  readonly places: StoredPreview["places"] = [];
  /** The real URL of each linked item. A placeholder link holds a position in this list. */
  readonly urls: string[] = [];
  private noteCount = 0;

  constructor(
    private readonly own: OwnFile,
    private readonly address: PreviewAddress,
  ) {}

  private hrefOf({ item, path }: ResolvedLink): string | undefined {
    const located = item && this.own.analysis.definitions.located(item);
    const place = located && definitionOf(this.own.analysis, located);
    const url = located?.docs?.index.entry(located.docs.row).url;
    if (url) this.urls.push(path?.fragment ? withFragment(url.replace(/#.*/, ""), path.fragment) : url);
    else if (place) this.urls.push(`${bufferName(this.address)}/${this.places.push(place) - 1}`);
    return url || place ? `${SITE}${this.urls.length - 1}` : undefined;
  }

  private docs(place: Documentable): string {
    const { comment, links, gaps } = this.own.docsOf(place);
    const { html, noteCount } = comment.html((link) => {
      const resolved = links.get(link);
      return resolved?.path ? this.hrefOf(resolved) : link.isUndefined ? undefined : link.destination;
    }, this.noteCount + 1);
    this.noteCount += noteCount;
    const reasons = [...new Set(gaps.map(({ reason }) => `<div class="warning">${escapedHtml(reason)}</div>`))];
    return `<div class="docblock">${html}${reasons.join("")}</div>`;
  }

  private title(node: Syntax): string {
    const { analysis } = this.own;
    const names = [nameNodeOf(node)?.text];
    for (
      let body: Syntax | undefined = moduleAround(node.parent ?? node);
      body && names.length < 100;
      body = parentModule(analysis, body)
    ) {
      const declaration = body.parent ?? analysis.files.get(body)?.declaration;
      names.unshift(declaration ? nameNodeOf(declaration)?.text : "crate");
    }
    const path = names.filter(Boolean).join("::");
    const kind = itemDeclaredBy(analysis, node)?.kind;
    return path === "crate" ? "Crate" : `${(kind && TITLES[kind]) ?? "In"} ${path}`;
  }

  private member(place: Documentable): string {
    const { node } = place;
    if (!node) return this.docs(place);
    const { kind = "method", name = "" } = itemDeclaredBy(this.own.analysis, node) ?? {};
    const [id, level] = node.kind === "ImplItem" ? ["impl", 3] : [`${ANCHORS[kind] ?? "method"}.${name}`, 4];
    const header = `<h${level} class="code-header">${escapedHtml(oneLine(declarationOf(node, false)).replace(/(?<=\() |,? (?=\))|;$/g, ""))}</h${level}>`;
    return `<section id="${escapedHtml(id)}" class="${level === 3 ? "impl" : "method"}">${header}</section>${this.docs(place)}`;
  }

  private top(place: Documentable): string {
    const { node } = place;
    const declaration =
      node?.parent && node.kind !== "ModItem"
        ? `<pre class="rust item-decl"><code>${escapedHtml(declarationOf(node, true))}</code></pre>`
        : "";
    return `${declaration}<details class="toggle top-doc" open>${this.docs(place)}</details>`;
  }

  /** The first declaration is the page's subject, and the others follow as its members. */
  page([first, ...others]: Documentable[]): string {
    if (!first) return "";
    const owner =
      first.node?.kind === "ImplItem" ? first.node : first.node ? ownerNodeOf(first.node) : first.list.parent;
    const isMember = owner !== undefined || !first.node;
    const title =
      owner?.kind === "ImplItem" && owner !== first.node
        ? oneLine(declarationOf(owner, false))
        : this.title(owner ?? first.node ?? first.list);
    const parts = [isMember ? this.member(first) : this.top(first), ...others.map((each) => this.member(each))];
    return `<section id="main-content"><div class="main-heading"><h1>${escapedHtml(title)}</h1></div>${parts.join("")}</section>`;
  }
}

/** Previews the item at `offset`, with its fields, variants or members. With no offset, every item in the file. */
export async function previewDocs(
  context: Context,
  own: OwnText,
  offset?: number,
  patienceMs = Infinity,
): Promise<OpenedPage & { isPartial: boolean }> {
  const address: PreviewAddress = {
    site: "preview",
    file: basename(own.file ?? "unnamed.rs").replace(/[^\w.-]/g, "_"),
    fragment: "",
  };
  const { value, isPartial } = await readOwnFile(context, own, patienceMs, (file) => {
    const place = offset === undefined ? undefined : documentableAt(file.all, own.text, offset);
    const hasMembers = place?.node?.parent && !["ModItem", "ImplItem"].includes(place.node.kind);
    const shown = place
      ? [place, ...file.all.filter(({ list, node }) => hasMembers && node && list.parent === place.node)]
      : file.all;
    const writer = new PreviewHtml(file, address);
    writer.places.push({
      file: own.file ?? "",
      line: own.text.slice(0, place?.node?.from ?? place?.from ?? 0).split("\n").length,
    });
    return { writer, html: writer.page(shown) };
  });
  const url = bufferName(address);
  const page = renderPage(value.html, { url: `${SITE}page`, siteUrl: SITE });
  // Restore the real URLs. Drop links written as file names, which lead nowhere until the docs are built.
  page.links = page.links.flatMap((link) => {
    const [, number, fragment] = link.url.startsWith(SITE) ? (/\/(?:(\d+)|page(#.*))$/.exec(link.url) ?? []) : [];
    const real = link.url.startsWith(SITE) ? (fragment ? url + fragment : value.writer.urls[Number(number)]) : link.url;
    return real ? { ...link, url: real } : [];
  });
  Object.assign(page, { url, codeUrl: own.file && `${url}/0` });
  context.library.previews.set(address.file, { page, places: value.writer.places });
  return { address, page, line: 1, isPartial };
}
