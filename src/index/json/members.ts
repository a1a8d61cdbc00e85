import { STD_CRATES } from "../../model/entry.ts";
import { kindOfRustdocWord } from "../../model/kind.ts";
import type { IndexDraft, Row } from "../building/draft.ts";
import { Flag } from "../format/columns.ts";
import { mentionsOf } from "../ranking/popularity.ts";
import { packShape, shapeWords } from "../rows/shape.ts";
import { type CrateGraph, type Defined, joinGates } from "./crate-graph.ts";
import type { Digest, Head, ImplItem, Item } from "./digest.ts";

/** Adds the members and trait impls of the items that have a page. */
export class MemberIndexer {
  private readonly inherent = new Map<Item | string, { digest: Digest; impl: ImplItem }[]>();
  /** The first row of each item and each member. */
  readonly rowOf: Map<Item, Row>;

  constructor(
    private readonly draft: IndexDraft,
    private readonly graph: CrateGraph,
    private readonly placed: (Defined & { row: Row })[],
  ) {
    this.rowOf = new Map(placed.toReversed().map(({ item, row }) => [item, row]));
  }

  addAll(library: string): void {
    // Dependencies go first, since a page shows the defining crate's impls before those of crates that depend on it.
    for (const digest of this.graph.digests.toReversed()) {
      // rustdoc numbers impls in page order, and that order decides the anchors of methods that share a name.
      for (const impl of digest.impls.sort((a, b) => a.id - b.id)) {
        const self = typeof impl.self === "number" ? this.graph.resolve(digest, impl.self)?.item : impl.self;
        if (impl.trait !== undefined) {
          this.addTraitImpl(digest, impl, library);
        } else if (self && !this.inherent.get(self)?.push({ digest, impl }))
          this.inherent.set(self, [{ digest, impl }]);
      }
    }
    for (const each of this.placed) this.addMembers(each, each.row);
  }

  private addMembers({ digest, item }: Defined, row: Row): void {
    const added: [Item, Row][] = [];
    const uses = new Map<string, number>();
    const add = (home: Digest, id: number | null, parent: Row, impl?: ImplItem) => {
      const member = id === null ? undefined : home.member(id);
      if (!member) return;
      const word =
        { fn: "method", tuplevariant: "variant" }[member.word] ??
        (impl && member.word === "tymethod" ? "method" : member.word);
      const kind = kindOfRustdocWord(word);
      if (!kind) return;
      const anchor = parent === row ? `${word}.${member.name}` : `${parent.anchor}.field.${member.name}`;
      const repeats = uses.get(anchor) ?? 0;
      uses.set(anchor, repeats + 1);
      const memberRow = this.draft.add({
        kind,
        path: `${parent.path}::${member.name}`,
        page: row.page,
        anchor: repeats > 0 ? `${anchor}-${repeats}` : anchor,
        summary: member.summary,
        comment: member.comment,
        signature: member.word === "tuplevariant" ? tupleVariant(home, member) : member.signature,
        detail: impl?.header,
        shape: packShape(member.shape, (kind === "field" || kind === "variant") && shapeWords("at", [added.length])),
        note: member.attributes.note,
        features: joinGates(row.features, impl?.attributes.features ?? "", member.attributes.features),
        flags: member.flags | (row.flags & (Flag.deprecated | Flag.unstable)),
        parent,
      });
      added.push([member, memberRow]);
      if (!this.rowOf.has(member)) this.rowOf.set(member, memberRow);
      for (const alias of member.attributes.aliases) this.draft.addAlias(alias, memberRow);
      if (member.word === "variant") for (const field of member.children) add(home, field, memberRow);
    };
    if (item.word !== "mod") for (const id of item.children) add(digest, id, row);
    for (const { digest: home, impl } of this.inherent.get(item.word === "primitive" ? item.name : item) ?? []) {
      for (const id of impl.items) add(home, id, row, impl);
    }
    const calls = new Map(item.calls);
    for (const [member] of added)
      for (const [name, count] of member.calls ?? []) calls.set(name, (calls.get(name) ?? 0) + count);
    for (const [member, memberRow] of added) memberRow.mentions += mentionsOf(calls.get(member.name) ?? 0);
  }

  /** The row of the item that an id refers to. */
  rowOfId(digest: Digest, id: Head | undefined): Row | undefined {
    const item = typeof id === "number" ? this.graph.resolve(digest, id)?.item : undefined;
    return item && this.rowOf.get(item);
  }

  /** Keeps an impl only if some page shows it: the page of its type, its trait, or one of their type arguments. */
  private addTraitImpl(digest: Digest, impl: ImplItem, library: string): void {
    if (impl.isAuto && library === "std") return;
    const hasRow = (head: Head | undefined) => this.rowOfId(digest, head) !== undefined;
    const isForPrimitive = library === "std" && typeof impl.self === "string";
    const isPrivate = (id: Head | undefined) => typeof id === "number" && digest.items.has(id) && !hasRow(id);
    if (isPrivate(impl.self) || !(isForPrimitive || [impl.self, impl.trait, ...impl.named].some(hasRow))) return;
    const home = this.rowOfId(digest, impl.trait) ? library : digest.paths.get(impl.trait ?? -1)?.path[0];
    const keepsMethods = home !== library && !STD_CRATES.includes(home ?? "");
    const items: Item[] = [];
    for (const id of impl.items) {
      const item = keepsMethods ? digest.member(id) : digest.items.get(id);
      if (item && (keepsMethods || item.word === "associatedtype")) items.push(item);
    }
    this.draft.impls.push({ header: impl.header, items: items.map((item) => item.signature).join("\n") });
  }
}

function tupleVariant(digest: Digest, variant: Item): string {
  const types = variant.children.map((id) =>
    id === null ? "_" : digest.items.get(id)?.signature.replace(/^\d+: /, ""),
  );
  return `${variant.name}(${types.join(", ")})`;
}
