import type { DocIndex, RowRef } from "../index/doc-index.ts";
import { Definitions } from "../types/definitions.ts";
import type { Item } from "../types/item.ts";
import type { Solver } from "../types/solver.ts";
import type { RustParser, Syntax } from "./syntax.ts";

/** A crate whose code is read. */
export interface CodeCrate {
  /** Empty for a text that is in no file. */
  rootFile: string;
  /** Those that are on by default. */
  features?: ReadonlySet<string>;
  /** What the name of another crate means in this one. */
  dependency(name: string): CodeCrate | DocIndex | undefined;
}

/** How far other crates' traits are looked into, each of which costs an index. */
export type Thoroughness =
  /** Only for a method that is found nowhere else. */
  | "hasty"
  /** Also to rule out that one hides the method of what a value dereferences to. */
  | "strict"
  /** Also to guess at the method of a value of unknown type. */
  | "guessing";

/** What an analysis needs from outside. What is not at hand yet is undefined, and may be there for the next analysis. */
export interface Surroundings {
  parser: RustParser;
  std: DocIndex;
  /** The triple that decides `cfg(unix)`. Without it, that cannot be told. */
  target?: string;
  read(file: string): string | undefined;
  parse(file: string, text: string): Syntax;
  /** The items at a path that leads out of an index, through a re-export of another crate's. */
  reexported(index: DocIndex, segments: string[]): RowRef[] | undefined;
  /** The index of the crate that a link in a signature leads into. */
  linked(link: NonNullable<Item["link"]>): DocIndex | undefined;
  thoroughness: Thoroughness;
  /** Something that was asked for is on its way, and may make it needless to ask for more. */
  isWaiting(): boolean;
  /**
   * The module of `index` in which a name that nothing else binds is looked for. With `isSource`, the text is
   * that module's own file, and the rest of its crate is known only from the index.
   */
  home?: { index: DocIndex; segments: string[]; isSource?: boolean };
}

export interface CodeFile {
  path: string;
  crate: CodeCrate;
  /** The `mod` item that brings it in. A crate's root has none, and neither has a file that nothing declares. */
  declaration?: Syntax;
}

/** What has been worked out about some files. Each fact is found once, so all the names of a file take linear time. */
export class Analysis {
  /** By root node. */
  readonly files = new Map<Syntax, CodeFile>();
  solver?: Solver;
  readonly memos = new Map<unknown, Map<unknown, unknown>>();
  /** A strict analysis would have looked into more traits. */
  wasHasty = false;
  depth = 0;

  constructor(
    readonly surroundings: Surroundings,
    readonly definitions = new Definitions(new Set([surroundings.std]), surroundings.linked),
  ) {}

  /** The documented crates that the code has led to. */
  get indexes(): Set<DocIndex> {
    return this.definitions.indexes;
  }
}

/** Well within the stack, however the code nests. */
const DEEPEST = 400;

/** A question that is answered once for each key. One that depends on itself, or goes too deep, gets `fallback`. */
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

/** A fact with a second key. */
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
