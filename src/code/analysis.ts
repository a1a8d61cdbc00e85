import type { DocIndex, RowRef } from "../index/doc-index.ts";
import type { Kind } from "../model/kind.ts";
import type { RustParser, Syntax } from "./syntax.ts";

/** Something that a name can mean. Within one analysis, the same item is the same object. */
export interface Item {
  name: string;
  kind: Kind;
  /** Its declaration, if it is known from code. That of a crate is its root file. */
  node?: Syntax;
  /** Its row, if it is known from documentation. */
  docs?: RowRef;
}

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
  read(file: string): string | undefined;
  parse(file: string, text: string): Syntax;
  /** The items at a path that leads out of an index, through a re-export of another crate's. */
  reexported(index: DocIndex, segments: string[]): RowRef[] | undefined;
  thoroughness: Thoroughness;
  /** Something that was asked for is on its way, and may make it needless to ask for more. */
  isWaiting(): boolean;
  /** The module of `index` in which a name that nothing else binds is looked for. */
  home?: { index: DocIndex; segments: string[] };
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
  /** The rows whose signatures were parsed, by root node. */
  readonly signatures = new Map<Syntax, RowRef>();
  /** The documented crates that the code has led to. */
  readonly indexes = new Set<DocIndex>();
  readonly facts = new Map<unknown, Map<unknown, unknown>>();
  /** A strict analysis would have looked into more traits. */
  wasHasty = false;
  depth = 0;

  constructor(readonly surroundings: Surroundings) {
    this.indexes.add(surroundings.std);
  }
}

/** Well within the stack, however the code nests. */
const DEEPEST = 400;

/** A question that is answered once for each key. One that depends on itself, or goes too deep, gets `fallback`. */
export function fact<Key, Value>(
  find: (analysis: Analysis, key: Key) => Value,
  fallback: NoInfer<Value>,
): (analysis: Analysis, key: Key) => Value {
  return (analysis, key) => {
    const known = (analysis.facts.get(find) ?? new Map()) as Map<Key, Value>;
    analysis.facts.set(find, known);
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
export function factOfPair<Key, Second, Value>(
  find: (analysis: Analysis, key: Key, second: Second) => Value,
  fallback: NoInfer<Value>,
): (analysis: Analysis, key: Key, second: Second) => Value {
  const about = fact(
    (_, key: Key) => fact((analysis, second: Second) => find(analysis, key, second), fallback),
    () => fallback,
  );
  return (analysis, key, second) => about(analysis, key)(analysis, second);
}

export function addTo<Key, Value>(lists: Map<Key, Value[]>, key: Key, value: Value): void {
  if (!lists.get(key)?.push(value)) lists.set(key, [value]);
}
