import type { DocIndex, RowRef } from "../index/doc-index.ts";
import { Definitions } from "../types/definitions.ts";
import type { Item } from "../types/item.ts";
import type { Solver } from "../types/solver.ts";
import type { RustParser, Syntax } from "./syntax.ts";

/** A crate that is analysed from its source code. */
export interface CodeCrate {
  /** Empty for code that is not in a file, such as a doc example. */
  rootFile: string;
  /** The features that are on by default. */
  features?: ReadonlySet<string>;
  /** Resolves the name of another crate, as this crate writes it. */
  dependency(name: string): CodeCrate | DocIndex | undefined;
}

/** When to look into other crates' traits. Each such crate costs loading an index. */
export type Thoroughness =
  /** Only for a method that is found nowhere else. */
  | "hasty"
  /** Also to check that no such trait shadows a method found through `Deref`. */
  | "strict"
  /** Also to guess at the method of a value of unknown type. */
  | "guessing";

/** The inputs of an analysis. A function returns undefined for what is not loaded yet; a later analysis may get it. */
export interface Surroundings {
  parser: RustParser;
  std: DocIndex;
  /** The target triple that decides `cfg(unix)` and `cfg(windows)`. Without it, both are unknown. */
  target?: string;
  read(file: string): string | undefined;
  parse(file: string, text: string): Syntax;
  /** The items at a path that goes through a re-export of another crate. */
  reexported(index: DocIndex, segments: string[]): RowRef[] | undefined;
  /** The index of the crate that a link in a signature leads into. */
  linked(link: NonNullable<Item["link"]>): DocIndex | undefined;
  thoroughness: Thoroughness;
  /** Whether something already requested is still loading. If so, further requests may prove unnecessary. */
  isWaiting(): boolean;
  /**
   * The documented module in which to look up a name that is not otherwise in scope. With `isSource`, the text is that
   * module's own file, and the rest of its crate is known only from the index.
   */
  home?: { index: DocIndex; segments: string[]; isSource?: boolean };
}

export interface CodeFile {
  path: string;
  crate: CodeCrate;
  /** The `mod` item that declares the file. Absent for a crate's root, and for a file that nothing declares. */
  declaration?: Syntax;
}

/** The state of analysing some files. Results are memoized, so resolving every name in a file takes linear time. */
export class Analysis {
  /** Keyed by each file's root node. */
  readonly files = new Map<Syntax, CodeFile>();
  solver?: Solver;
  readonly memos = new Map<unknown, Map<unknown, unknown>>();
  /** Set if a "strict" analysis would have looked into more traits than this one did. */
  wasHasty = false;
  depth = 0;

  constructor(
    readonly surroundings: Surroundings,
    readonly definitions = new Definitions(new Set([surroundings.std]), surroundings.linked),
  ) {}

  /** The indexes of the crates that the code has referred to so far. */
  get indexes(): Set<DocIndex> {
    return this.definitions.indexes;
  }
}

/** A recursion limit that stays well within the stack, however deeply the code nests. */
const DEEPEST = 400;

/** Runs `find` once for each key in an analysis. A cyclic or too deeply nested call returns `fallback`. */
export function memoize<Key, Value>(
  find: (analysis: Analysis, key: Key) => Value,
  fallback: NoInfer<Value>,
): (analysis: Analysis, key: Key) => Value {
  return (analysis, key) => {
    const known = (analysis.memos.get(find) ?? new Map()) as Map<Key, Value>;
    analysis.memos.set(find, known);
    if (known.has(key)) return known.get(key) as Value;
    if (analysis.depth >= DEEPEST) return fallback;
    known.set(key, fallback);
    analysis.depth++;
    const value = find(analysis, key);
    analysis.depth--;
    known.set(key, value);
    return value;
  };
}

/** Like `memoize`, with two keys. */
export function memoizePair<Key, Second, Value>(
  find: (analysis: Analysis, key: Key, second: Second) => Value,
  fallback: NoInfer<Value>,
): (analysis: Analysis, key: Key, second: Second) => Value {
  const about = memoize(
    (_, key: Key) => memoize((analysis, second: Second) => find(analysis, key, second), fallback),
    () => fallback,
  );
  return (analysis, key, second) => about(analysis, key)(analysis, second);
}
