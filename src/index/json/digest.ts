import { lastSegment } from "../../model/entry.ts";
import { DocsError } from "../../model/errors.ts";
import { addTo } from "../../model/maps.ts";
import { printable } from "../../model/text.ts";
import { Flag } from "../format/columns.ts";
import { countCalls } from "../ranking/popularity.ts";
import { printableLinked } from "../rows/links.ts";
import { IMPLIED_TRAITS, isAutoTrait, packShape, type ShapeWord } from "../rows/shape.ts";
import { type Attributes, readAttributes } from "./attributes.ts";
import { type Described, describe, headOf } from "./describe.ts";
import { Printer } from "./printer.ts";
import {
  type ExternalCrate,
  type Id,
  type Impl,
  OLDEST_FORMAT,
  type Path,
  type PathSummary,
  type RawItem,
} from "./schema.ts";
import { damagedJson, JsonSplitter, parsePiece } from "./splitter.ts";
import { summaryOfMarkdown } from "./summary.ts";

/** A type's outermost name: the id of an item, or the name of a primitive. */
export type Head = Id | string;

/** What the index needs of one item. Its parsed JSON is dropped at once, to keep memory low. */
export interface Item {
  id: Id;
  name: string;
  /** Its kind as rustdoc writes it in a file name or anchor, or else `use`, `mod` or `tuplevariant`. */
  word: string;
  summary: string;
  comment: string;
  signature: string;
  shape: string;
  flags: number;
  attributes: Attributes;
  children: readonly (Id | null)[];
  /** What a `use` imports. */
  imported?: Id;
  /** The path that a `use` has in the code. */
  source?: string;
  isGlob?: boolean;
  isStripped?: boolean;
  /** A derive's helper attributes. */
  helpers?: string[];
  /** Names called in its examples. */
  calls?: Map<string, number>;
}

export interface ImplItem {
  id: Id;
  /** An auto trait's impl, which the compiler inferred. Only those with `where` conditions are kept. */
  isAuto: boolean;
  header: string;
  self?: Head;
  trait?: Id;
  /** The types that appear as generic arguments of the trait or of the implementing type. */
  named: Head[];
  items: Id[];
  attributes: Attributes;
}

const NO_CHILDREN: readonly Id[] = [];

/** An undocumented function of a trait or of a trait's impl. They are up to a third of a file, and few are needed. */
function isBareFunction({ visibility, docs, inner }: RawItem): boolean {
  return visibility === "default" && docs === null && typeof inner === "object" && inner.function !== undefined;
}

/** A copy of a blanket impl, or an auto trait's impl that has no conditions. Neither says anything about its type. */
function isImplied({ blanket_impl, is_synthetic, is_negative, generics }: Impl): boolean {
  return Boolean(blanket_impl) || (is_synthetic && !is_negative && generics.where_predicates.length === 0);
}

const PROC_MACRO_KINDS = new Map(Object.entries({ macro: "macro", derive: "proc_derive", attr: "proc_attribute" }));

function argumentHeads(path: Path | null | undefined): Head[] {
  const args = typeof path?.args === "object" ? path.args?.angle_bracketed?.args : undefined;
  const types = args?.flatMap((arg) => (typeof arg === "object" && typeof arg.type === "object" ? arg.type : []));
  return types?.flatMap((type) => [headOf(type) ?? [], argumentHeads(type.resolved_path)].flat()) ?? [];
}

function definitionKey({ kind, path }: Pick<PathSummary, "kind" | "path">): string {
  return `${kind} ${path.join("::")}`;
}

/** What the index needs from one crate's JSON, collected as the JSON streams in. */
export class Digest {
  private static count = 0;

  readonly items = new Map<Id, Item>();
  readonly impls: ImplItem[] = [];
  readonly paths = new Map<Id, PathSummary>();
  readonly crates = new Map<number, ExternalCrate>();
  /** How many items refer to each item or primitive. */
  readonly references = new Map<Head, number>();
  /** For each type, its negative impls and whether it derives `PartialOrd`, which a diff compares. */
  readonly implShapes = new Map<Head | undefined, ShapeWord[]>();
  root: Id = -1;
  format = 0;

  /** The JSON of each bare function, which is described only if `member` is asked for it. */
  private readonly bareFunctions = new Map<Id, string>();
  private seen: Head[] = [];
  /** Tells this file's ids from those of other crates' files, since one index may be built from several. */
  private readonly number = Digest.count++;
  private readonly printer = new Printer(
    (id) => this.linkKey(id),
    (head) => this.seen.push(head),
  );
  private definitions: Map<string, Item> | undefined;

  static async read(chunks: AsyncIterable<Buffer> | Iterable<Buffer>): Promise<Digest> {
    const digest = new Digest();
    const splitter = new JsonSplitter({
      member: (section, key, json) => digest.addMember(section, Number(key), json),
      value(section, json) {
        if (section === "root") digest.root = parsePiece(json);
        else if (section === "format_version") digest.format = parsePiece(json);
      },
    });
    try {
      for await (const chunk of chunks) splitter.write(chunk);
    } catch (error) {
      throw error instanceof TypeError ? damagedJson("it is not in a rustdoc format that we know") : error;
    }
    splitter.end();
    if (digest.format < OLDEST_FORMAT)
      throw new DocsError("damaged", { cause: `the JSON's format is older than ${OLDEST_FORMAT}` });
    if (digest.items.get(digest.root)?.word !== "mod") throw damagedJson("it has no root module");
    return digest;
  }

  linkKey(id: Id): string {
    return `${this.number}:${id}`;
  }

  get linkedIds(): Iterable<Id> {
    return this.printer.linkedIds;
  }

  /** A member of a type, trait or impl. */
  member(id: Id): Item | undefined {
    const json = this.bareFunctions.get(id);
    if (json && this.bareFunctions.delete(id)) this.addItem(parsePiece(json));
    return this.items.get(id);
  }

  /** The item that another crate's JSON knows by this definition path. */
  definedAt(wanted: PathSummary): Item | undefined {
    if (!this.definitions) {
      this.definitions = new Map();
      for (const [id, summary] of this.paths) {
        const item = this.items.get(id);
        if (item) this.definitions.set(definitionKey(summary), item);
      }
      // `paths` may give a procedural macro another id than `index` does. They are all at the root.
      const root = this.items.get(this.root);
      for (const item of root?.children.flatMap((id) => this.items.get(id ?? -1) ?? []) ?? []) {
        const kind = PROC_MACRO_KINDS.get(item.word);
        if (kind) this.definitions.set(definitionKey({ kind, path: [root?.name ?? "", item.name] }), item);
      }
    }
    return this.definitions.get(definitionKey(wanted));
  }

  private addMember(section: string, key: number, json: string): void {
    if (section === "paths") this.paths.set(key, parsePiece(json));
    else if (section === "external_crates") this.crates.set(key, parsePiece(json));
    else if (section === "index") {
      const raw: RawItem = parsePiece(json);
      if (isBareFunction(raw)) this.bareFunctions.set(key, json);
      else this.addItem(raw);
    }
  }

  private addItem(raw: RawItem): void {
    if (raw.crate_id !== 0) return;
    this.seen = [];
    const inner = typeof raw.inner === "string" ? {} : raw.inner;
    if (inner.impl && isImplied(inner.impl)) return;
    const attributes = readAttributes(raw);
    if (inner.impl) {
      this.addImpl(raw, inner.impl, attributes);
      return;
    }
    const name = printable(raw.name ?? inner.use?.name ?? "");
    const described: Described =
      describe(this.printer, name, inner) ??
      (raw.inner === "extern_type" ? { word: "foreigntype", signature: `type ${name}` } : { word: "other" });
    const isPublic =
      raw.visibility === "public" && described.signature && !/macro|derive|attr|structfield/.test(described.word);
    const docs = raw.docs ?? "";
    this.items.set(raw.id, {
      id: raw.id,
      name,
      word: described.word,
      comment: docs,
      summary: docs && summaryOfMarkdown(docs, raw.links),
      signature: printableLinked(`${isPublic ? "pub " : ""}${described.signature ?? ""}`.replace(/\s*\n\s*/g, " ")),
      flags: (attributes.deprecated ? Flag.deprecated : 0) | (attributes.unstable ? Flag.unstable : 0),
      shape: packShape(attributes.shape, described.shape),
      attributes,
      children: described.children ?? NO_CHILDREN,
      imported: described.imported,
      source: described.source && printable(described.source),
      isGlob: described.isGlob,
      isStripped: described.isStripped,
      helpers: described.helpers,
      calls: docs.includes("```") ? countCalls(docs) : undefined,
    });
    // A trait impl's undocumented members only repeat the trait's signatures, so their references do not count.
    if (raw.visibility === "default" && !docs) return;
    for (const head of new Set(this.seen.concat(Object.values(raw.links))))
      this.references.set(head, (this.references.get(head) ?? 0) + 1);
  }

  private addImpl(raw: RawItem, impl: Impl, attributes: Attributes): void {
    const isDerived = raw.attrs.some((each) => typeof each === "string" && /automatically_?derived/i.test(each));
    const name =
      impl.trait && (impl.is_negative || impl.is_synthetic || isDerived)
        ? lastSegment(impl.trait.path ?? impl.trait.name ?? "")
        : "";
    if (impl.is_negative && IMPLIED_TRAITS.includes(name)) addTo(this.implShapes, headOf(impl.for), `!${name}`);
    if (isDerived && name === "PartialOrd") addTo(this.implShapes, headOf(impl.for), "derived_order");
    if ((impl.is_synthetic && !isAutoTrait(name)) || impl.is_negative) return;
    const header = printableLinked(this.printer.impl(impl));
    const named = [impl.trait, typeof impl.for === "string" ? undefined : impl.for.resolved_path].flatMap(
      argumentHeads,
    );
    const { trait, items } = impl;
    this.impls.push({
      id: raw.id,
      isAuto: impl.is_synthetic,
      header,
      self: headOf(impl.for),
      trait: trait?.id,
      named,
      items,
      attributes,
    });
  }
}
