import { childElements, type Element, findAll, hasClass, textOf } from "../tree.ts";

const isNoteList = (node: Element) => hasClass(node, "footnotes") || hasClass(node, "footnote-definition");

/** The notes of one doc comment or chapter, in rustdoc's markup or either of mdBook's. */
export class Footnotes {
  private readonly labels = new Map<string, string>();
  private readonly referenceIds = new Set<string>();

  constructor(root: Element) {
    for (const note of findAll(root, isNoteList).flatMap((list) => Footnotes.notesOf(list) ?? [])) {
      const id = note.attribs.id ?? "";
      // rustdoc shows 1 for each comment's first note, but Markdown needs a label that is the page's only one.
      const shown = childElements(note).find((child) => hasClass(child, "footnote-definition-label"));
      const label = /^fn(\d+)$/.exec(id)?.[1] ?? /^\d+$/.exec(shown ? textOf(shown) : "")?.[0];
      this.labels.set(`#${id}`, label ?? String(this.labels.size + 1));
    }
    if (this.labels.size === 0) return;
    for (const raised of findAll(root, (node) => node.name === "sup")) {
      if (this.referenceIn(raised)) this.referenceIds.add(`#${raised.attribs.id}`);
    }
  }

  /** The notes in `node`, if it is a list of them or is one. */
  static notesOf(node: Element): Element[] | undefined {
    if (!isNoteList(node)) return undefined;
    const items = findAll(node, (child) => child.name === "li");
    if (node.name === "div" && hasClass(node, "footnote-definition")) return [node];
    return items.length > 0 ? items : undefined;
  }

  labelOf(note: Element): string {
    return this.labels.get(`#${note.attribs.id ?? ""}`) ?? "note";
  }

  referenceIn(raised: Element): { label: string; href: string } | undefined {
    const href = childElements(raised)[0]?.attribs.href ?? "";
    const label = this.labels.get(href);
    return label === undefined ? undefined : { label, href };
  }

  /** Is this the raised number of a link from a note back to one of its references? */
  isWayBack(raised: Element): boolean {
    const links = [raised.parent, ...raised.children];
    return links.some((link) => link !== null && "attribs" in link && this.referenceIds.has(link.attribs.href ?? ""));
  }
}
