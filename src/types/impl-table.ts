import { NONE } from "../index/columns.ts";
import type { DocIndex } from "../index/doc-index.ts";
import { lastSegment } from "../model/entry.ts";
import { type Declaration, parseDeclaration } from "./declaration.ts";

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
    return this.index.text(this.index.columns.implHeader[this.at]);
  }

  get header(): Declaration {
    this.parsed ??= parseDeclaration(this.headerText);
    return this.parsed;
  }

  get items(): string[] {
    return this.index.text(this.index.columns.implItems[this.at]).split("\n").filter(Boolean);
  }

  get derefTarget(): string {
    return this.index.text(this.index.columns.implTarget[this.at]);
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
    const { implOwner, implTrait } = index.columns;
    impls = [];
    for (let at = implOwner.indexOf(owner); at >= 0; at = implOwner.indexOf(owner, at + 1)) {
      impls.push(new Impl(index, at, index.text(implTrait[at])));
    }
    table.set(owner, impls);
  }
  return impls;
}
