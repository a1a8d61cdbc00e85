import { LRUCache } from "lru-cache";
import type { DocIndex } from "../../index/doc-index.ts";
import { HAS_OTHER_NAMES, maskOfTypes } from "../../index/ranking/type-masks.ts";
import type { Item } from "../../types/item.ts";
import { plainText, printed, printedText } from "../../types/print.ts";
import type { Solver } from "../../types/solver.ts";
import { named } from "../../types/type.ts";

const byIndex = new WeakMap<DocIndex, FunctionNames>();

/** The names of types that an index's functions have, by their place in `functions`. Each is read when first asked for. */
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
    // What std's aliases name is known only with std at hand.
    const hasStd = [...solver.definitions.indexes].some((each) => each.isStd);
    const known = byIndex.get(index);
    const names = known?.hasStd === hasStd ? known : new FunctionNames(index, hasStd);
    byIndex.set(index, names);
    return names;
  }

  /** In lower case. */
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

  /** What the function's masks lack, since its text does not have those names. */
  otherBitsAt(at: number, solver: Solver): number {
    this.otherBits[at] ||= maskOfTypes(this.otherNamesOf(this.index.columns.functions[at] ?? 0, solver), 0);
    return this.otherBits[at] ?? 0;
  }

  /** The name of each type where it is defined and, for an alias, the names in what that is. */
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
