// The signatures that may relate to a subject, with `Self` and aliases worked out.

import type { DocIndex, RowRef } from "../../index/doc-index.ts";
import { Flag } from "../../index/format/columns.ts";
import { baseScoresIn } from "../../index/ranking/base-score.ts";
import { numberOwner } from "../../index/ranking/families.ts";
import { withoutLinks } from "../../index/rows/links.ts";
import { implParts } from "../../index/rows/names.ts";
import { withFragment } from "../../model/address.ts";
import { type Entry, firstSegment } from "../../model/entry.ts";
import { implAnchor } from "../../model/impl-anchor.ts";
import { bareHeader, familyKey } from "../../model/impl-families.ts";
import type { Kind } from "../../model/kind.ts";
import {
  type Declaration,
  type DeclarationOptions,
  declarationAt,
  declarationOptionsOf,
  readDeclaration,
} from "../../types/declaration.ts";
import type { DocumentedImpl } from "../../types/impl-table.ts";
import { definedName, documented, documentedOwner, type Item, itemOfRow, originOf } from "../../types/item.ts";
import { disambiguated, plainText, printed, printedText } from "../../types/print.ts";
import type { Solver } from "../../types/solver.ts";
import { specialized } from "../../types/specialize.ts";
import { type Bindings, contains, itemOf, mapParts, referent, type Type, UNKNOWN } from "../../types/type.ts";
import type { Mentions } from "./mentions.ts";
import { entryOfRow, type Related } from "./relation.ts";

/** A function, constant, field or variant; or a trait's method as one impl has it. */
export interface Signature {
  name: string;
  kind: Kind;
  index: DocIndex;
  /** Either `row` or `impl` is set. */
  row?: number;
  impl?: DocumentedImpl;
  declaration: Declaration;
  /** The type or trait that it is a member of. */
  owner?: Item;
  receiver?: Type;
  inputs: Type[];
  output: Type;
  /** Resolves `Self` and aliases in another type of the same declaration. */
  resolved(type: Type): Type;
  baseScore: number;
  /** Equal for signatures that are listed as one row, such as a method that all number types share. */
  key: string;
  entry: Related["entry"];
}

const WITH_SIGNATURE = new Set(["fn", "method", "const", "static", "assocconst", "field", "variant"]);

/** The penalty for each nested type, since `From<&str>` is more common than `From<Box<str>>`. */
const NESTING = 30;

function nestedIn(type: Type): number {
  if (type.form === "reference") return Number(type.isMutable);
  return type.form === "named" ? type.args.filter(({ form }) => form !== "parameter").length : 0;
}

function partsOf(declaration: Declaration, resolved: (type: Type) => Type) {
  const { receiver, inputs, type = UNKNOWN } = declaration;
  return {
    declaration,
    resolved,
    receiver: receiver && resolved(receiver),
    inputs: inputs.map(resolved),
    output: resolved(type),
  };
}

/** Leaves a projection such as `T::Item` unresolved, since resolving it would search the impls for each signature. */
function resolver(solver: Solver, bindings: Bindings, impl?: DocumentedImpl): (type: Type) => Type {
  const resolved = (type: Type, depth: number): Type => {
    if (type.form === "parameter") {
      const bound = bindings.get(type.name);
      return bound && depth === 0 ? resolved(bound, 1) : type;
    }
    const isOwn = type.form === "projection" && type.base.form === "parameter" && type.base.name === "Self";
    const associated = isOwn && depth === 0 ? impl?.associatedType(type.name) : undefined;
    if (associated) return resolved(associated, 1);
    const within = mapParts(type, (part) => resolved(part, depth));
    return within.form === "named" && within.item?.kind === "typedef" ? solver.normalized(within) : within;
  };
  return (type) => resolved(type, 0);
}

function ofRow(solver: Solver, ref: RowRef): Signature {
  const { index, row } = ref;
  const declaration = declarationAt(ref);
  const owner = documentedOwner(itemOfRow(index, row));
  const self = declaration.outer?.keyword === "impl" ? declaration.outer.type : undefined;
  const family = numberOwner(index, row)?.family;
  const place = family ?? `${owner?.name ?? ""} ${index.signature(row)} ${index.text(index.columns.summary[row])}`;
  return {
    ...ref,
    name: index.name(row),
    kind: index.kind(row),
    owner,
    ...partsOf(declaration, resolver(solver, new Map(self && [["Self", self]]))),
    baseScore: baseScoresIn(index)(row),
    key: `${place} ${index.name(row)}`,
    entry: entryOfRow(ref),
  };
}

/**
 * The page that shows an impl: its `Self` type's or, if that type is another crate's, that of the first local item in
 * the impl's trait.
 */
export function pageOfImpl(impl: DocumentedImpl): RowRef | undefined {
  const { index, owner, header } = impl;
  if (owner !== undefined) return { index, row: owner };
  let found: RowRef | undefined;
  for (const part of header.trait ? [header.trait] : [])
    contains(part, (type) => {
      const docs = itemOf(type)?.docs;
      found ??= docs?.index === index ? docs : undefined;
      return found !== undefined;
    });
  return found;
}

export function entryOfImpl(impl: DocumentedImpl, page: RowRef): Entry {
  const { url, crate, version, kind, path } = page.index.entry(page.row);
  const text = printedText(impl.index, impl.text);
  // rustdoc's anchor uses the names that types were defined with, even if they were renamed on import or export.
  const anchor = implAnchor(text.map((part) => (typeof part === "string" ? part : definedName(part.item))).join(""));
  // An inlined type's page leaves out impls that mention the type but are for another crate's type.
  const isLeftOut =
    impl.owner === undefined &&
    kind !== "trait" &&
    !page.index.isStd &&
    firstSegment(originOf(documented(page))?.path ?? "") !== page.index.header.library;
  return {
    path,
    kind,
    url: withFragment(url, isLeftOut ? "" : anchor),
    summary: "",
    signature: plainText(text),
    crate,
    version,
  };
}

/** A trait's method. It comes from its row or, if the trait's crate is not loaded, from the impl's own text. */
interface TraitMethod {
  name: string;
  text: string;
  setting: DeclarationOptions & { index: DocIndex };
  declaration: Declaration;
  ref?: RowRef;
}

export function isRequired({ index, row }: RowRef): boolean {
  return index.text(index.columns.anchor[row]).startsWith("tymethod.");
}

const methodsByTrait = new WeakMap<Item, TraitMethod[]>();

/** The trait's required methods and constructors. Its other provided methods are the same for every impl. */
function methodsOf(impl: DocumentedImpl, trait: Item): TraitMethod[] {
  const { index, row: owner } = trait.docs ?? {};
  if (!index || owner === undefined || !index.hasSignature(owner))
    return impl.members.flatMap((text) => {
      const [name, setting] = [/\bfn (?:r#)?(\w+)/.exec(text)?.[1], { index: impl.index, outer: impl.header }];
      return name ? [{ name, text, setting, declaration: readDeclaration(text, setting) }] : [];
    });
  const methods =
    methodsByTrait.get(trait) ??
    [...index.children(owner)].flatMap((row) => {
      const [ref, text] = [{ index, row }, index.linkedSignature(row)];
      const isWanted =
        index.kind(row) === "method" && !index.hasFlag(row, Flag.alias) && (isRequired(ref) || !/\bself\b/.test(text));
      return isWanted
        ? [
            {
              name: index.name(row),
              text,
              setting: { ...declarationOptionsOf(ref), index },
              declaration: declarationAt(ref),
              ref,
            },
          ]
        : [];
    });
  methodsByTrait.set(trait, methods);
  return methods;
}

/**
 * Decides from a trait's method alone whether to read the trait's impls, since parsing their headers is most of the
 * work.
 */
type MethodTest = (declaration: Declaration) => boolean;

function ofImpl(solver: Solver, impl: DocumentedImpl, matters: MethodTest): Signature[] {
  const { definitions } = solver;
  const all = impl.trait ? methodsOf(impl, definitions.located(impl.trait)) : [];
  const methods = all.filter(({ declaration }) => matters(declaration));
  const page = methods.length > 0 && !implParts(impl.text).isNegative ? pageOfImpl(impl) : undefined;
  const { type, trait } = page ? impl.header : {};
  if (!page || !type || !trait) return [];
  const bindings = solver.bindingsOf(trait, type);
  const header = bareHeader(plainText(printedText(impl.index, impl.text)));
  const baseScoreOf = (ref: RowRef | undefined) => (ref ? baseScoresIn(ref.index)(ref.row) : 0);
  const sides = [type, ...trait.args].flatMap((side) => {
    const item = itemOf(referent(side));
    const docs = item && definitions.located(item).docs;
    return docs ? [baseScoreOf(docs) - NESTING * nestedIn(side)] : [];
  });
  return methods.map(({ name, text, setting, declaration, ref }) => {
    const entry = (isExact = false): Entry => {
      const own = isExact ? specialized(solver, text, setting, { bindings, open: [] }).signature : [];
      const [self, as, exact] = disambiguated(definitions, [printed(type), printed(trait), own]);
      const signature = exact || withoutLinks(text);
      const { summary = "", unstable, deprecated } = ref?.index.entry(ref.row) ?? {};
      const path = `<${self} as ${as}>::${name}`;
      return { ...entryOfImpl(impl, page), path, kind: "method", summary, signature, unstable, deprecated };
    };
    return {
      name,
      kind: "method",
      index: impl.index,
      impl,
      owner: itemOf(referent(type)),
      ...partsOf(declaration, resolver(solver, bindings, impl)),
      // An impl is about as well known as the least known item that it names.
      baseScore: (baseScoreOf(ref) + Math.min(...sides, baseScoreOf(page))) / 2,
      key: `${familyKey(header) ?? header} ${name}`,
      entry,
    };
  });
}

export function signaturesIn(solver: Solver, { rows, impls }: Mentions, matters: MethodTest = () => true): Signature[] {
  const own = rows.filter(({ index, row }) => WITH_SIGNATURE.has(index.kind(row)) && index.hasSignature(row));
  return [...own.map((ref) => ofRow(solver, ref)), ...impls.flatMap((impl) => ofImpl(solver, impl, matters))];
}

/** Keeps the best row for each key, since a crate and a facade that inlines it have the same rows. */
export function withoutRepeats<T extends { score: number; signature: Signature }>(rows: T[]): T[] {
  const best = new Map<string, T>();
  for (const row of rows) {
    const known = best.get(row.signature.key);
    if (!known || known.score < row.score) best.set(row.signature.key, row);
  }
  return [...best.values()];
}
