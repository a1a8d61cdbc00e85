import type { DocIndex } from "../index/doc-index.ts";
import { NONE } from "../index/format/columns.ts";
import { splitLink } from "../index/rows/links.ts";
import { implParts } from "../index/rows/names.ts";
import { addTo } from "../model/maps.ts";
import { type Declaration, implHeaderAt, readDeclaration } from "./declaration.ts";
import { definedName, type Item, linkedItem } from "./item.ts";
import type { Type } from "./type.ts";

/** An impl, in docs or in code. */
export interface Impl {
  /** Known without parsing the header. Undefined for an inherent impl, and for a trait that the docs do not link. */
  readonly trait: Item | undefined;
  readonly header: Declaration;
  associatedType(name: string): Type | undefined;
}

/** A trait impl in an index. Its text is parsed only on demand. */
export class DocumentedImpl implements Impl {
  readonly trait: Item | undefined;

  constructor(
    readonly index: DocIndex,
    private readonly at: number,
  ) {
    const [key] = splitLink(implParts(this.text).trait);
    this.trait = key === undefined ? undefined : linkedItem(index, key);
  }

  get owner(): number | undefined {
    const owner = this.index.columns.implOwner[this.at];
    return owner === NONE ? undefined : owner;
  }

  /** The header's text, with links. */
  get text(): string {
    return this.index.text(this.index.columns.implHeader[this.at]);
  }

  get header(): Declaration {
    return implHeaderAt(this.index, this.index.columns.implHeader[this.at] ?? 0);
  }

  /** The members' signatures, with links. */
  get members(): string[] {
    return this.index.text(this.index.columns.implItems[this.at]).split("\n").filter(Boolean);
  }

  associatedType(name: string): Type | undefined {
    const text = this.members.find((member) => /^type ([^\s<:=]+)/.exec(member)?.[1] === name);
    return text === undefined ? undefined : readDeclaration(text, { index: this.index, outer: this.header }).type;
  }
}

interface Impls {
  all: DocumentedImpl[];
  byTraitName: Map<string | undefined, DocumentedImpl[]>;
}

const tables = new WeakMap<DocIndex, Map<number, Impls>>();

/**
 * The trait impls for the type in `row`, optionally filtered by the trait's name. If `row` is undefined, returns the
 * impls for type parameters and for other crates' types.
 */
export function implsOf(index: DocIndex, row: number | undefined, traitName?: string): DocumentedImpl[] {
  const table = tables.get(index) ?? new Map<number, Impls>();
  tables.set(index, table);
  const owner = row === undefined ? NONE : index.canonicalRow(row);
  let impls = table.get(owner);
  if (!impls) {
    const { implOwner } = index.columns;
    impls = { all: [], byTraitName: new Map() };
    for (let at = implOwner.indexOf(owner); at >= 0; at = implOwner.indexOf(owner, at + 1)) {
      const impl = new DocumentedImpl(index, at);
      impls.all.push(impl);
      addTo(impls.byTraitName, impl.trait && definedName(impl.trait), impl);
    }
    table.set(owner, impls);
  }
  return traitName === undefined ? impls.all : (impls.byTraitName.get(traitName) ?? []);
}
