import { NONE } from "../index/columns.ts";
import type { DocIndex } from "../index/doc-index.ts";
import { splitLink, withoutLinks } from "../index/links.ts";
import { implParts } from "../index/names.ts";
import { lastSegment } from "../model/entry.ts";
import { type Declaration, parseDeclaration } from "./declaration.ts";
import { linkedItem } from "./item.ts";

export function pathOfLink(index: DocIndex, text: string): string {
  const [key, name] = splitLink(text);
  const item = key === undefined ? undefined : linkedItem(index, key);
  return item?.docs ? index.path(item.docs.row) : (item?.link?.origin.path ?? name);
}

/** The path of the type that an alias or an associated type names. */
export function pathAfterEquals(index: DocIndex, text: string): string {
  const named = text.slice(text.search(/ = (?![^<]*> = )|$/) + " = ".length);
  return splitLink(named)[0] === undefined ? "" : pathOfLink(index, named);
}

/** One trait impl of an index. Its text is read and parsed only when asked for. */
export class Impl {
  private parsed: Declaration | undefined;

  constructor(
    readonly index: DocIndex,
    private readonly at: number,
    readonly trait: string,
  ) {}

  get owner(): number | undefined {
    const owner = this.index.columns.implOwner[this.at];
    return owner === NONE ? undefined : owner;
  }

  get headerText(): string {
    return withoutLinks(this.index.text(this.index.columns.implHeader[this.at]));
  }

  get header(): Declaration {
    this.parsed ??= parseDeclaration(this.headerText);
    return this.parsed;
  }

  get items(): string[] {
    return withoutLinks(this.index.text(this.index.columns.implItems[this.at])).split("\n").filter(Boolean);
  }

  get derefTarget(): string {
    return pathAfterEquals(this.index, this.index.text(this.index.columns.implItems[this.at]));
  }
}

export function isDeref(impl: Impl): boolean {
  return lastSegment(impl.trait) === "Deref";
}

const tables = new WeakMap<DocIndex, Map<number, Impl[]>>();

/** The impls for the type in this row. With no row, those for type parameters and for other crates' types. */
export function implsOf(index: DocIndex, row: number | undefined): Impl[] {
  const table = tables.get(index) ?? new Map<number, Impl[]>();
  tables.set(index, table);
  const owner = row === undefined ? NONE : index.twin(row);
  let impls = table.get(owner);
  if (!impls) {
    const { implOwner, implHeader } = index.columns;
    impls = [];
    for (let at = implOwner.indexOf(owner); at >= 0; at = implOwner.indexOf(owner, at + 1)) {
      impls.push(new Impl(index, at, pathOfLink(index, implParts(index.text(implHeader[at])).trait)));
    }
    table.set(owner, impls);
  }
  return impls;
}
