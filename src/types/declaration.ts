import { isWord, type Named, named, type RustType, TypeReader } from "./reader.ts";

/** What a one-line signature says: of a function, an impl, a type, a type alias or a trait. */
export interface Declaration {
  /** Type and const parameters, in order. */
  parameters: string[];
  /** Inline bounds and `where` clauses alike. A trait's supertraits bound `Self`. */
  predicates: { type: RustType; bounds: Named[] }[];
  /** A receiver has the type `Self`, or a reference to it. */
  inputs: RustType[];
  /** What a function returns, an impl is for, or an alias names. */
  type?: RustType;
}

const KEYWORDS = new Set(["fn", "impl", "type", "struct", "enum", "union", "trait"]);

export function parseDeclaration(text: string): Declaration {
  const declaration: Declaration = { parameters: [], predicates: [], inputs: [] };
  const reader = new TypeReader(text);
  let keyword = reader.next();
  while (keyword !== "" && !KEYWORDS.has(keyword)) keyword = reader.next();
  if (keyword !== "impl") reader.next();
  if (reader.eat("<")) {
    reader.separated([">"], () => readParameter(reader, declaration));
    reader.close(">");
  }
  if (keyword === "impl") {
    reader.eat("const");
    declaration.type = reader.type();
    if (reader.eat("for")) declaration.type = reader.type();
  } else if (keyword === "fn" && reader.eat("(")) {
    reader.separated([")"], () => readInput(reader, declaration));
    reader.close(")");
    declaration.type = reader.eat("->") ? reader.type() : named("unit");
  } else if (reader.eat(":")) declaration.predicates.push({ type: named("Self"), bounds: reader.bounds() });
  if (reader.eat("where")) reader.separated(["="], () => readPredicate(reader, declaration));
  if (reader.eat("=")) declaration.type = reader.type();
  return declaration;
}

function readParameter(reader: TypeReader, { parameters, predicates }: Declaration): void {
  const isConst = reader.eat("const");
  const name = reader.next();
  const bounds = reader.eat(":") ? reader.bounds() : [];
  if (reader.eat("=")) reader.type();
  if (!isWord(name)) return;
  parameters.push(name);
  if (!isConst && bounds.length > 0) predicates.push({ type: named(name), bounds });
}

function readPredicate(reader: TypeReader, { predicates }: Declaration): void {
  const type = reader.peek().startsWith("'") ? void reader.next() : reader.type();
  const bounds = reader.eat(":") ? reader.bounds() : [];
  if (type) predicates.push({ type, bounds });
}

function readInput(reader: TypeReader, { inputs }: Declaration): void {
  let ahead = 0;
  while (ahead < 3 && (["&", "mut"].includes(reader.peek(ahead)) || reader.peek(ahead).startsWith("'"))) ahead++;
  if (reader.peek(ahead) === "self" && reader.peek(ahead + 1) !== ":") {
    const tokens = Array.from({ length: ahead + 1 }, () => reader.next());
    inputs.push(
      tokens[0] === "&"
        ? { form: "reference", isMutable: tokens.includes("mut"), inner: named("Self") }
        : named("Self"),
    );
    return;
  }
  // The parameter's name may be a whole pattern.
  for (let depth = 0; reader.peek() !== "" && (depth > 0 || ![":", ")", ","].includes(reader.peek())); ) {
    const token = reader.next();
    depth += "([{".includes(token) ? 1 : ")]}".includes(token) ? -1 : 0;
  }
  if (reader.eat(":")) inputs.push(reader.type());
}
