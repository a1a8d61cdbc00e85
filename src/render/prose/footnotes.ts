import { childElements, type Element, findAll, hasClass, textOf } from "../tree.ts";

const isNoteList = (node: Element) => hasClass(node, "footnotes") || hasClass(node, "footnote-definition");

/** The footnotes of one doc comment or chapter, in rustdoc's markup or in either of mdBook's two forms. */
export class Footnotes {
  private readonly labels = new Map<string, string>();
  private readonly referenceIds = new Set<string>();

  constructor(root: Element) {
    for (const note of findAll(root, isNoteList).flatMap((list) => Footnotes.notesOf(list) ?? [])) {
      const id = note.attribs.id ?? "";
      // rustdoc shows 1 for each comment's first footnote, but Markdown needs labels that are unique on the page.
      const shown = childElements(note).find((child) => hasClass(child, "footnote-definition-label"));
      const label = /^fn(\d+)$/.exec(id)?.[1] ?? /^\d+$/.exec(shown ? textOf(shown) : "")?.[0];
      this.labels.set(`#${id}`, label ?? String(this.labels.size + 1));
    }
    if (this.labels.size === 0) return;
    for (const superscript of findAll(root, (node) => node.name === "sup")) {
      if (this.referenceIn(superscript)) this.referenceIds.add(`#${superscript.attribs.id}`);
    }
  }

  /** The footnotes in `node`, if it is a footnote or a list of them. */
  static notesOf(node: Element): Element[] | undefined {
    if (!isNoteList(node)) return undefined;
    const items = findAll(node, (child) => child.name === "li");
    if (node.name === "div" && hasClass(node, "footnote-definition")) return [node];
    return items.length > 0 ? items : undefined;
  }

  labelOf(note: Element): string {
    return this.labels.get(`#${note.attribs.id ?? ""}`) ?? "note";
  }

  referenceIn(superscript: Element): { label: string; href: string } | undefined {
    const href = childElements(superscript)[0]?.attribs.href ?? "";
    const label = this.labels.get(href);
    return label === undefined ? undefined : { label, href };
  }

  /** Whether this superscript links from a footnote back to one of its references. */
  isBacklink(superscript: Element): boolean {
    const links = [superscript.parent, ...superscript.children];
    return links.some((link) => link !== null && "attribs" in link && this.referenceIds.has(link.attribs.href ?? ""));
  }
}
