import { formatGate, parseGate } from "../../model/entry.ts";
import { kindOfRustdocWord } from "../../model/kind.ts";
import { type Origin, releaseInUrl } from "../rows/links.ts";
import type { Digest, Item } from "./digest.ts";
import { importedWord, wordOfKind } from "./foreign.ts";
import type { ExternalCrate, Id } from "./schema.ts";

/** An item, with the digest that its ids refer to. */
export interface Defined {
  digest: Digest;
  item: Item;
}

/**
 * A name that a module exports. If its definition is not loaded, `item` is the `use` itself, and a glob is named `*`.
 */
export interface Export extends Defined {
  name: string;
  /** The `use` items that it came through, outermost first. */
  imports: Item[];
  /** The `use` that gives it its name. */
  use?: Defined;
}

/** Loads the JSON of a crate that the indexed crate re-exports from. Gives nothing if it is not available. */
export type DependencyLoader = (crate: ExternalCrate) => Promise<Digest | undefined>;

export function joinGates(...gates: string[]): string {
  const present = gates.filter(Boolean);
  if (present.length <= 1) return present[0] ?? "";
  return formatGate(parseGate([...new Set(present.join(",").split(","))].join(",")));
}

const crateKeys = new WeakMap<ExternalCrate, string>();

function crateKey(crate: ExternalCrate): string {
  let key = crateKeys.get(crate);
  if (key === undefined) {
    key = `${crate.name} ${/^https:\/\/docs\.rs\/[^/]+\/[^/]+/.exec(crate.html_root_url ?? "") ?? ""}`;
    crateKeys.set(crate, key);
  }
  return key;
}

/** Follows ids and `use` items across the JSON files of several crates. */
export class CrateGraph {
  readonly digests: Digest[];
  /** Which dependency each digest is. The indexed crate's own digest is not in here. */
  readonly crates = new Map<Digest, ExternalCrate>();
  private readonly dependencies = new Map<string, Digest | undefined>();

  constructor(
    main: Digest,
    private readonly load: DependencyLoader,
  ) {
    this.digests = [main];
  }

  async include(crate: ExternalCrate): Promise<Digest | undefined> {
    if (!this.dependencies.has(crateKey(crate))) {
      const digest = await this.load(crate);
      this.dependencies.set(crateKey(crate), digest);
      if (digest) {
        this.digests.push(digest);
        this.crates.set(digest, crate);
      }
    }
    return this.dependencies.get(crateKey(crate));
  }

  /** Looks only in the crates already loaded. */
  resolve(digest: Digest, id: Id): Defined | undefined {
    const local = digest.items.get(id);
    if (local) return { digest, item: local };
    const summary = digest.paths.get(id);
    const crate = summary && digest.crates.get(summary.crate_id);
    const home = crate && this.dependencies.get(crateKey(crate));
    const item = summary && home?.definedAt(summary);
    return home && item ? { digest: home, item } : undefined;
  }

  /** Where an item is defined. Gives nothing for a hidden item. */
  originOf(digest: Digest, id: Id): Origin | undefined {
    const summary = digest.paths.get(id);
    const kind = summary && kindOfRustdocWord(wordOfKind(summary.kind));
    if (!summary || !kind) return undefined;
    const crate = summary.crate_id === 0 ? this.crates.get(digest) : digest.crates.get(summary.crate_id);
    return { kind, path: summary.path.join("::"), release: releaseInUrl(crate?.html_root_url ?? "") };
  }

  /** `hasPage` says whether a name has a page in this module. A dependency is fetched only for a name that has one. */
  async exportsOf(module: Defined, hasPage: (name: string) => boolean, globbing = new Set<Item>()): Promise<Export[]> {
    globbing.add(module.item);
    const { digest } = module;
    const named: Export[] = [];
    const globbed: Export[] = [];
    for (const id of module.item.children) {
      const item = id === null ? undefined : digest.items.get(id);
      if (!item) continue;
      if (item.word !== "use") {
        if (!item.isStripped) named.push({ digest, item, name: item.name, imports: [] });
        continue;
      }
      const imported = await this.imported(digest, item, hasPage);
      const use = { digest, item };
      if (!item.isGlob) named.push({ ...(imported ?? use), name: item.name, imports: [item], use });
      else if (!imported || (imported.digest !== digest && item.attributes.inline === false))
        globbed.push({ ...use, name: "*", imports: [], use });
      else if (!globbing.has(imported.item)) {
        for (const each of await this.exportsOf(imported, hasPage, globbing))
          globbed.push({ ...each, imports: [item, ...each.imports] });
      }
    }
    // As in Rust, an explicit name shadows the same name from a glob.
    const taken = new Set<string>();
    return named.concat(globbed).filter(({ digest: home, item, name }) => {
      const key = `${namespaceOf(item.word === "use" ? importedWord(home, item) : item.word)} ${name}`;
      return name === "*" || (name !== "_" && !taken.has(key) && taken.add(key));
    });
  }

  private async imported(digest: Digest, use: Item, hasPage: (name: string) => boolean): Promise<Defined | undefined> {
    if (typeof use.imported !== "number") return undefined;
    const summary = digest.items.has(use.imported) ? undefined : digest.paths.get(use.imported);
    const crate = summary && digest.crates.get(summary.crate_id);
    if (crate && use.attributes.inline !== false) {
      const isWholeCrate = summary.path.length === 1 && !use.attributes.inline;
      if (use.isGlob || hasPage(use.name) || (summary.kind === "module" && !isWholeCrate)) await this.include(crate);
    }
    return this.resolve(digest, use.imported);
  }
}

function namespaceOf(word: string): string {
  if (["fn", "tymethod", "constant", "static"].includes(word)) return "value";
  if (word === "primitive") return word;
  return ["macro", "derive", "attr"].includes(word) ? "macro" : "type";
}
