import { LRUCache } from "lru-cache";
import type { DocIndex } from "../../index/doc-index.ts";
import { HAS_OTHER_NAMES, maskOfTypes } from "../../index/ranking/type-masks.ts";
import type { Item } from "../../types/item.ts";
import { plainText, printed, printedText } from "../../types/print.ts";
import type { Solver } from "../../types/solver.ts";
import { named } from "../../types/type.ts";

const byIndex = new WeakMap<DocIndex, FunctionNames>();

/** The type names in each function of an index, by the function's position in `functions`. They are read on demand. */
export class FunctionNames {
  private readonly texts = new LRUCache<number, string>({ max: 20_000 });
  private readonly otherBits: Int32Array;
  private readonly ofItems = new Map<Item, string>();

  private constructor(
    private readonly index: DocIndex,
    private readonly hasStd: boolean,
  ) {
    this.otherBits = new Int32Array(index.columns.functions.length);
  }

  static of(index: DocIndex, solver: Solver): FunctionNames {
    // std's type aliases can be expanded only if std is loaded.
    const hasStd = [...solver.definitions.indexes].some((each) => each.isStd);
    const known = byIndex.get(index);
    const names = known?.hasStd === hasStd ? known : new FunctionNames(index, hasStd);
    byIndex.set(index, names);
    return names;
  }

  /** The function's signature, its owner and its types' other names, in lower case. */
  textAt(at: number, solver: Solver): string {
    const known = this.texts.get(at);
    if (known !== undefined) return known;
    const { index } = this;
    const row = index.columns.functions[at] ?? 0;
    const others = (index.columns.inputMask[at] ?? 0) & HAS_OTHER_NAMES ? this.otherNamesOf(row, solver) : "";
    const owner = index.detail(row) || index.name(index.parent(row) ?? row);
    const text = `${index.signature(row)} ${owner} ${others}`.toLowerCase();
    this.texts.set(at, text);
    return text;
  }

  /** The mask bits of the type names that aliases and renames hide, which the stored masks lack. */
  otherBitsAt(at: number, solver: Solver): number {
    this.otherBits[at] ||= maskOfTypes(this.otherNamesOf(this.index.columns.functions[at] ?? 0, solver), 0);
    return this.otherBits[at] ?? 0;
  }

  /** The name that each type was defined with and, for an alias, the names in the aliased type. */
  private otherNamesOf(row: number, solver: Solver): string {
    const { index, ofItems } = this;
    const namesOf = (item: Item) => {
      if (item.kind !== "typedef") return item.name;
      if (!ofItems.has(item)) ofItems.set(item, `${item.name} ${plainText(printed(solver.normalized(named(item))))}`);
      return ofItems.get(item);
    };
    const parts = printedText(index, `${index.linkedSignature(row)} ${index.linkedDetail(row)}`);
    return parts.map((part) => (typeof part === "string" ? "" : namesOf(part.item))).join(" ");
  }
}
