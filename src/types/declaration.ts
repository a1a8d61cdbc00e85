import type { DocIndex, RowRef } from "../index/doc-index.ts";
import { documentedOwner, type Item, itemOfRow } from "./item.ts";
import { isLifetime, type Place, TypeReader } from "./reader.ts";
import { type Named, named, type Predicate, primitive, type Type, UNKNOWN } from "./type.ts";

export interface GenericParameter {
  name: string;
  default?: Type;
  /** Set only for a const parameter. */
  type?: Type;
}

/** The parsed header of an item, a member or an impl, from docs or from code. */
export interface Declaration {
  /** `fn`, `impl`, `struct` and so on. Empty for a field or a variant. */
  keyword: string;
  /** `const`, `async`, `unsafe`, `mut`, `auto`, and `extern` with its ABI. */
  qualifiers: string[];
  /** Type and const parameters, in order. */
  parameters: GenericParameter[];
  lifetimes: string[];
  /** Inline bounds and `where` clauses alike. A trait's supertraits bound `Self`. */
  predicates: Predicate[];
  /** The type of `self`. */
  receiver?: Type;
  /** A function's other parameters, or a tuple variant's fields. */
  inputs: Type[];
  /** A function's return type, an impl's self type, an alias's aliased type, or the type of a field or constant. */
  type?: Type;
  /** The trait that an impl implements. */
  trait?: Named;
  /** The impl, trait or type that contains this member. */
  outer?: Declaration;
}

export interface DeclarationOptions {
  /** The index that the text's links refer to. */
  index?: DocIndex;
  outer?: Declaration;
  /** The trait that the text declares, so that `Self` is known to implement it. */
  trait?: Item;
  /** The text declares a field or a variant, and so has no keyword. */
  isData?: boolean;
  places?: Place[];
}

const KEYWORDS = new Set(["fn", "impl", "type", "struct", "enum", "union", "trait", "static"]);
const QUALIFIER = /^(const|async|unsafe|auto|extern|".*")$/;

const environments = new WeakMap<Declaration, () => Predicate[]>();

/** Scans ahead for the generic parameters' names, since one may be used before it is declared: `<A: Into<B>, B>`. */
function parametersAhead(reader: TypeReader): string[] {
  const names: string[] = [];
  for (let [ahead, depth] = [0, 0]; reader.peek(ahead) !== "" && (depth > 0 || ahead === 0); ahead++) {
    const token = reader.peek(ahead);
    depth += "<([{".includes(token) ? 1 : ">)]}".includes(token) ? -1 : 0;
    if (depth === 1 && (ahead === 0 || token === ","))
      names.push(reader.peek(ahead + (reader.peek(ahead + 1) === "const" ? 2 : 1)));
  }
  return names;
}

function readParameter(reader: TypeReader, { parameters, lifetimes, predicates }: Declaration): void {
  const isConst = reader.eat("const");
  const name = reader.next();
  const type = isConst && reader.eat(":") ? reader.type() : undefined;
  if (reader.eat(":")) predicates.push({ type: reader.parameter(name), ...reader.bounds() });
  if (isLifetime(name)) lifetimes.push(name);
  else parameters.push({ name, type, default: reader.eat("=") ? reader.argument() : undefined });
}

function readPredicate(reader: TypeReader, { predicates }: Declaration): void {
  const from = reader.at;
  const type = isLifetime(reader.peek()) ? reader.parameter(reader.next()) : reader.type();
  // Old pages have `<I as Iterator>::Item == T` where newer ones have `I: Iterator<Item = T>`.
  const isEquality = reader.peek() === "=" && reader.peek(1) === "=";
  if (isEquality) reader.at += 2;
  const predicate: Predicate =
    isEquality && type.form === "projection" && type.trait
      ? { type: type.base, traits: [{ ...type.trait, bindings: new Map([[type.name, reader.type()]]) }] }
      : { type, ...(reader.eat(":") ? reader.bounds() : { traits: [] }) };
  predicates.push(predicate);
  reader.places?.push({ from, to: reader.at, predicate });
}

function readInput(reader: TypeReader, declaration: Declaration): void {
  const pattern: string[] = [];
  // The parameter's name may be a whole pattern.
  for (let depth = 0; reader.peek() !== "" && (depth > 0 || ![":", ")", ","].includes(reader.peek())); ) {
    const token = reader.next();
    pattern.push(token);
    depth += "([{".includes(token) ? 1 : ")]}".includes(token) ? -1 : 0;
  }
  const written = reader.eat(":") ? reader.type() : undefined;
  if (pattern.at(-1) === "self") {
    const [inner, isMutable] = [reader.parameter("Self"), pattern.includes("mut")];
    const lifetime = pattern.find(isLifetime);
    declaration.receiver = written ?? (pattern[0] === "&" ? { form: "reference", isMutable, lifetime, inner } : inner);
  } else if (written) declaration.inputs.push(written);
  else declaration.qualifiers.push("variadic");
}

function readKeyword(reader: TypeReader, { qualifiers }: Declaration): string {
  for (let token = reader.next(); token !== ""; token = reader.next()) {
    if (token === "static" && reader.eat("mut")) qualifiers.push("mut");
    if (KEYWORDS.has(token) || (token === "const" && reader.peek(1) === ":")) return token;
    if (QUALIFIER.test(token)) qualifiers.push(token);
  }
  return "";
}

function readBody(reader: TypeReader, declaration: Declaration, name: string): void {
  const { keyword } = declaration;
  if (keyword === "impl") {
    reader.eat("const");
    const first = reader.type();
    if (reader.eat("for")) declaration.trait = first.form === "named" ? first : undefined;
    declaration.type = reader.peek(-1) === "for" ? reader.type() : first;
  } else if (reader.eat("(")) {
    // Skip a tuple struct's fields: they have their own rows, and only signatures read from HTML repeat them here.
    if (keyword === "fn") reader.separated([")"], () => readInput(reader, declaration));
    else if (keyword === "") declaration.inputs = reader.types([")"]);
    else reader.types([")"]);
    reader.close(")");
    if (keyword === "fn") declaration.type = reader.eat("->") ? reader.type() : primitive("unit");
  } else if (reader.eat(":")) {
    const base = reader.parameter("Self");
    const type: Type = keyword === "type" ? { form: "projection", base, name } : base;
    if (keyword === "type" || keyword === "trait") declaration.predicates.push({ type, ...reader.bounds() });
    else declaration.type = reader.type();
  }
}

/**
 * Returns a function that lists the predicates in force within a declaration. This is outside `readDeclaration` because
 * a closure made there would keep the reader's tokens in memory.
 */
function environmentFor(declaration: Declaration, trait: Item | undefined): () => Predicate[] {
  const environment = (): Predicate[] => {
    const { outer, predicates } = declaration;
    const self = trait ? named(trait, ownType(trait, declaration).args) : declaration.trait;
    const implied: Predicate[] = self
      ? [{ type: { form: "parameter", name: "Self", environment }, traits: [self] }]
      : [];
    return [...implied, ...predicates, ...((outer && environments.get(outer)?.()) ?? [])];
  };
  environments.set(declaration, environment);
  return environment;
}

/** Parses a signature or an impl's header. All code that reads signatures goes through this. */
export function readDeclaration(
  text: string,
  { index, outer, trait, isData, places }: DeclarationOptions = {},
): Declaration {
  const reader = Object.assign(new TypeReader(text, index), { places });
  const declaration: Declaration = {
    keyword: "",
    qualifiers: [],
    parameters: [],
    lifetimes: [],
    predicates: [],
    inputs: [],
    outer,
  };
  declaration.keyword = isData ? "" : readKeyword(reader, declaration);
  const name = declaration.keyword === "impl" ? "" : reader.next();
  const around = [outer, outer?.outer].flatMap((each) => each?.parameters ?? []).map((each) => each.name);
  reader.parameters = new Set(["Self", ...around, ...(reader.peek() === "<" ? parametersAhead(reader) : [])]);
  reader.environment = environmentFor(declaration, trait);
  if (reader.eat("<")) {
    reader.separated([">"], () => readParameter(reader, declaration));
    reader.close(">");
  }
  readBody(reader, declaration, name);
  const readClause = () => reader.eat("where") && reader.separated(["="], () => readPredicate(reader, declaration));
  readClause();
  if (declaration.keyword === "type" && reader.eat("=")) declaration.type = reader.type();
  readClause();
  return declaration;
}

const byItem = new WeakMap<Item, Declaration>();
const implsByIndex = new WeakMap<DocIndex, Map<number, Declaration>>();

/** The parsed header of an impl. `text` is the header's id in the index's table of texts. */
export function implHeaderAt(index: DocIndex, text: number): Declaration {
  const known = implsByIndex.get(index) ?? new Map<number, Declaration>();
  implsByIndex.set(index, known);
  const header = known.get(text) ?? readDeclaration(index.text(text), { index });
  known.set(text, header);
  return header;
}

export function declarationOptionsOf({ index, row }: RowRef): DeclarationOptions {
  const item = itemOfRow(index, row);
  const owner = documentedOwner(item)?.docs;
  const isInImpl = owner && index.linkedDetail(row) !== "";
  const outer = isInImpl ? implHeaderAt(index, index.columns.detail[row] ?? 0) : owner && declarationAt(owner);
  const isData = item.kind === "field" || item.kind === "variant";
  return { index, outer, isData, trait: item.kind === "trait" ? item : undefined };
}

export function declarationAt({ index, row }: RowRef): Declaration {
  const item = itemOfRow(index, row);
  const declaration =
    byItem.get(item) ?? readDeclaration(index.linkedSignature(row), declarationOptionsOf({ index, row }));
  byItem.set(item, declaration);
  return declaration;
}

/** The type that an item declares, with its own parameters as arguments. */
export function ownType(item: Item, declaration: Declaration | undefined): Named {
  const environment = declaration && environments.get(declaration);
  const args = declaration?.parameters.map(({ name }): Type => ({ form: "parameter", name, environment }));
  return { ...named(item, args), lifetimes: declaration?.lifetimes };
}

/** Whether an impl is for a bare type parameter or a reference to one: `impl<T> Trait for T`, or `for &T`. */
export function isBlanket({ type = UNKNOWN }: Declaration): boolean {
  return (type.form === "reference" ? type.inner : type).form === "parameter";
}
