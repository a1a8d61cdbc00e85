import { DocsError } from "../../model/errors.ts";
import { printable } from "../../model/text.ts";
import { Flag } from "../columns.ts";
import { countCalls } from "../popularity.ts";
import { isAutoTrait, packShape } from "../shape.ts";
import { type Attributes, readAttributes } from "./attributes.ts";
import { Printer } from "./printer.ts";
import {
  type ExternalCrate,
  type Id,
  type Impl,
  type Inner,
  OLDEST_FORMAT,
  type PathSummary,
  type RawItem,
  type Type,
} from "./schema.ts";
import { damagedJson, JsonSplitter, parsePiece } from "./splitter.ts";
import { summaryOfMarkdown } from "./summary.ts";

/** A type's outermost name: the id of an item, or the name of a primitive. */
export type Head = Id | string;

/** What the index needs of one item. The parsed JSON is dropped at once, which is what bounds memory. */
export interface Item {
  id: Id;
  name: string;
  /** rustdoc's word for it in a file name or anchor, or `use`, `mod`, `tuplevariant`. */
  word: string;
  summary: string;
  comment: string;
  signature: string;
  shape: string;
  flags: number;
  attributes: Attributes;
  children: readonly (Id | null)[];
  /** What a `use` imports, or what a type alias or associated type names. */
  target?: Head;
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
  header: string;
  self?: Head;
  trait?: Id;
  items: Id[];
  attributes: Attributes;
}

type Described = Pick<Item, "word"> & Partial<Item>;

const NO_CHILDREN: readonly Id[] = [];
/** Much of a file is auto impls that hold and copies of blanket impls, which are not worth parsing. */
const IMPLIED_IMPL = /"is_synthetic":true,(?<!"is_negative":true,"is_synthetic":true,)|"blanket_impl":\{/;

function headOf(type: Type): Head | undefined {
  if (typeof type === "string") return undefined;
  if (type.borrowed_ref) return headOf(type.borrowed_ref.type);
  if (type.slice) return "slice";
  if (type.array) return "array";
  if (type.raw_pointer) return "pointer";
  if (type.function_pointer) return "fn";
  if (type.tuple) return type.tuple.length === 0 ? "unit" : "tuple";
  return type.resolved_path?.id ?? type.dyn_trait?.traits[0]?.trait.id ?? type.primitive;
}

const PROC_MACRO_KINDS = new Map(Object.entries({ macro: "macro", derive: "proc_derive", attr: "proc_attribute" }));

function definitionKey({ kind, path }: Pick<PathSummary, "kind" | "path">): string {
  return `${kind} ${path.join("::")}`;
}

/** One crate's JSON, boiled down as it streams in. */
export class Digest {
  readonly items = new Map<Id, Item>();
  readonly impls: ImplItem[] = [];
  readonly paths = new Map<Id, PathSummary>();
  readonly crates = new Map<number, ExternalCrate>();
  /** How many items refer to each item or primitive. */
  readonly references = new Map<Head, number>();
  /** The auto traits that each type lacks. */
  readonly lackedTraits = new Map<Head | undefined, string[]>();
  root: Id = -1;
  format = 0;

  /** Undocumented functions of traits and their impls. They are a third of a file, and few are ever asked for. */
  private readonly unparsed = new Map<Id, string>();
  private readonly seen = new Set<Head>();
  private readonly printer = new Printer((head) => this.seen.add(head));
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
      throw new DocsError("damaged", `the JSON's format is older than ${OLDEST_FORMAT}`);
    if (digest.items.get(digest.root)?.word !== "mod") throw damagedJson("it has no root module");
    return digest;
  }

  /** Each name that a signature has for an item, with the name that the item was defined with. */
  *spellings(): Generator<[written: string, defined: string]> {
    for (const [written, ids] of this.printer.spellings)
      for (const id of ids) yield [written, this.paths.get(id)?.path.at(-1) ?? written];
  }

  /** A member of a type, trait or impl. */
  member(id: Id): Item | undefined {
    const json = this.unparsed.get(id);
    if (json !== undefined && this.unparsed.delete(id)) this.addItem(parsePiece(json));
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
    else if (section !== "index" || IMPLIED_IMPL.test(json.slice(-400))) return;
    else if (/"visibility":"default","docs":null/.test(json) && /"inner":\{"function"/.test(json))
      this.unparsed.set(key, json);
    else this.addItem(parsePiece(json));
  }

  private addItem(raw: RawItem): void {
    if (raw.crate_id !== 0) return;
    this.seen.clear();
    const inner = typeof raw.inner === "string" ? {} : raw.inner;
    const attributes = readAttributes(raw);
    if (inner.impl) {
      this.addImpl(raw.id, inner.impl, attributes);
      return;
    }
    const name = printable(raw.name ?? inner.use?.name ?? "");
    const described: Described =
      this.describe(name, inner) ??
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
      signature: printable(`${isPublic ? "pub " : ""}${described.signature ?? ""}`.replace(/\s*\n\s*/g, " ")),
      flags: (attributes.deprecated ? Flag.deprecated : 0) | (attributes.unstable ? Flag.unstable : 0),
      shape: packShape(attributes.shape, described.shape),
      attributes,
      children: described.children ?? NO_CHILDREN,
      target: described.target,
      source: described.source && printable(described.source),
      isGlob: described.isGlob,
      isStripped: described.isStripped,
      helpers: described.helpers,
      calls: docs.includes("```") ? countCalls(docs) : undefined,
    });
    // Members of trait impls have no visibility of their own, and would only repeat their trait's signature.
    if (raw.visibility === "default" && !docs) return;
    for (const id of Object.values(raw.links)) this.seen.add(id);
    for (const head of this.seen) this.references.set(head, (this.references.get(head) ?? 0) + 1);
  }

  private addImpl(id: Id, impl: Impl, attributes: Attributes): void {
    const lacked = impl.is_negative && impl.trait ? this.printer.path(impl.trait) : "";
    if (isAutoTrait(lacked))
      this.lackedTraits.set(headOf(impl.for), [...(this.lackedTraits.get(headOf(impl.for)) ?? []), lacked]);
    if (impl.is_synthetic || impl.blanket_impl || impl.is_negative) return;
    const header = printable(this.printer.impl(impl));
    this.impls.push({ id, header, self: headOf(impl.for), trait: impl.trait?.id, items: impl.items, attributes });
  }

  private describe(name: string, inner: Inner): Described | undefined {
    const print = this.printer;
    if (inner.function)
      return {
        word: inner.function.has_body ? "fn" : "tymethod",
        shape: packShape(!inner.function.has_body && "required"),
        signature: print.function(name, inner.function),
      };
    if (inner.module) return { word: "mod", children: inner.module.items, isStripped: inner.module.is_stripped };
    if (inner.use)
      return { word: "use", target: inner.use.id ?? undefined, isGlob: inner.use.is_glob, source: inner.use.source };
    if (inner.extern_crate) {
      // Releases differ in which of the two is the crate's own name.
      const { name: first, rename } = inner.extern_crate;
      return { word: "use", source: first === name ? (rename ?? name) : first };
    }
    if (inner.struct_field) return { word: "structfield", signature: `${name}: ${print.type(inner.struct_field)}` };
    if (inner.variant) {
      const { kind, discriminant } = inner.variant;
      const fields = typeof kind === "string" ? {} : kind;
      const signature = discriminant ? `${name} = ${discriminant.value}` : name;
      return {
        word: fields.tuple ? "tuplevariant" : "variant",
        signature,
        children: fields.tuple ?? fields.struct?.fields,
      };
    }
    const composite = inner.struct ?? inner.enum ?? inner.union;
    if (composite) {
      const word = inner.struct ? "struct" : inner.enum ? "enum" : "union";
      const fields = typeof inner.struct?.kind === "object" ? inner.struct.kind : {};
      const children = inner.enum?.variants ?? inner.union?.fields ?? fields.plain?.fields ?? fields.tuple;
      const { generics } = composite;
      const hasHiddenParts =
        inner.enum?.has_stripped_variants ??
        (inner.union ?? fields.plain)?.has_stripped_fields ??
        fields.tuple?.includes(null);
      return {
        shape: packShape(hasHiddenParts && "hidden_parts"),
        word,
        children,
        signature: `${word} ${name}${print.parameters(generics)}${print.whereClause(generics)}`,
      };
    }
    if (inner.trait) {
      const { generics, bounds, items, is_auto, is_unsafe, is_dyn_compatible } = inner.trait;
      const head = `${is_unsafe ? "unsafe " : ""}${is_auto ? "auto " : ""}trait ${name}${print.parameters(generics)}`;
      return {
        word: "trait",
        shape: is_dyn_compatible ? "dyn" : "!dyn",
        children: items,
        signature: head + print.boundedBy(bounds) + print.whereClause(generics),
      };
    }
    if (inner.trait_alias) {
      const { generics, params } = inner.trait_alias;
      return { word: "traitalias", signature: `trait ${name}${print.parameters(generics)} = ${print.bounds(params)}` };
    }
    const alias = inner.type_alias ?? inner.assoc_type;
    if (alias) {
      const head = `type ${name}${print.parameters(alias.generics)}${print.boundedBy(inner.assoc_type?.bounds ?? [])}`;
      const signature = `${head}${alias.type ? ` = ${print.type(alias.type)}` : ""}${print.whereClause(alias.generics)}`;
      return {
        word: inner.type_alias ? "type" : "associatedtype",
        signature,
        shape: packShape(!alias.type && "required"),
        target: alias.type ? headOf(alias.type) : undefined,
      };
    }
    const constant = inner.constant ?? inner.assoc_const;
    if (constant) {
      const value = inner.constant?.const.expr ?? inner.assoc_const?.value ?? "_";
      const signature = `const ${name}: ${print.type(constant.type)}${value === "_" ? "" : ` = ${value}`}`;
      return {
        word: inner.constant ? "constant" : "associatedconstant",
        signature,
        shape: packShape(inner.assoc_const?.value === null && "required"),
      };
    }
    if (inner.static) {
      return {
        word: "static",
        signature: `static ${inner.static.is_mutable ? "mut " : ""}${name}: ${print.type(inner.static.type)}`,
      };
    }
    if (inner.macro !== undefined) return { word: "macro", signature: inner.macro.replace(/\s*\{.*/s, "") };
    if (inner.proc_macro) {
      const { kind, helpers } = inner.proc_macro;
      const signature = { bang: `${name}!()`, attr: `#[${name}]`, derive: `#[derive(${name})]` }[kind];
      return { word: kind === "bang" ? "macro" : kind, signature, helpers };
    }
    return inner.primitive && { word: "primitive" };
  }
}
