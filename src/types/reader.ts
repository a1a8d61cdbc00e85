import type { DocIndex } from "../index/doc-index.ts";
import { LINK, splitLink } from "../index/rows/links.ts";
import { LIMITS } from "../model/limits.ts";
import { constantValue } from "./constants.ts";
import { linkedItem } from "./item.ts";
import {
  type Bounds,
  type Named,
  type Predicate,
  pointerTo,
  primitive,
  type Type,
  tupleOf,
  UNKNOWN,
  withCall,
} from "./type.ts";

export const TOKEN = new RegExp(
  `->|::|b?'(?:[^'\\\\]|\\\\.[^']{0,9})'|(?:${LINK}|')?(?:r#)?\\p{XID_Continue}+|"[^"]*"|\\S`,
  "gu",
);
const CLOSERS = new Set([")", "]", ">", "}", ",", ";", "->", "=", ""]);
const PRIMITIVE = /^([iu](8|16|32|64|128|size)|f(16|32|64|128)|bool|char|str)$/;

export const isLifetime = (token: string) => token.startsWith("'") && !token.endsWith("'");

function isName(token: string): boolean {
  return /^[\p{L}\p{N}_]/u.test(splitLink(token)[1]);
}

/** The range of tokens that a type or a predicate was read from. */
export type Place = { from: number; to: number } & ({ type: Type } | { predicate: Predicate });

/** Parses types, both as an index stores them and as people type them. It accepts any input, even unfinished. */
export class TypeReader {
  private readonly tokens: string[];
  private depth = 0;
  /** The lifetimes that a `for<…>` declares. They are unrelated to the rest of the signature. */
  private readonly boundLifetimes: string[] = [];
  at = 0;
  /** Something had to be skipped, or a bracket was left open. */
  isMalformed = false;
  /** The generic parameters in scope, and the predicates on them. */
  parameters: ReadonlySet<string> = new Set();
  environment?: () => Predicate[];
  /** If set, the reader appends the range of each type and predicate that it reads. */
  places?: Place[];

  /** `index` is the index that the text's links refer to. */
  constructor(
    text: string,
    private readonly index?: DocIndex,
  ) {
    this.tokens = (index ? text : text.normalize()).match(TOKEN) ?? [];
  }

  peek(ahead = 0): string {
    return this.tokens[this.at + ahead] ?? "";
  }

  next(): string {
    return this.tokens[this.at++] ?? "";
  }

  eat(token: string): boolean {
    if (this.peek() !== token) return false;
    this.at++;
    return true;
  }

  /** Reads comma-separated parts up to one of `closers`, which is left unread. */
  separated(closers: string[], readPart: () => void): void {
    while (this.peek() !== "" && !closers.includes(this.peek())) {
      const before = this.at;
      readPart();
      if (this.eat(",") || closers.includes(this.peek())) continue;
      if (this.peek() !== "") this.isMalformed = true;
      if (this.at === before) this.at++;
    }
  }

  close(closer: string): void {
    if (!this.eat(closer)) this.isMalformed = true;
  }

  types(closers: string[]): Type[] {
    const types: Type[] = [];
    this.separated(closers, () => {
      if (isName(this.peek()) && this.peek(1) === ":") this.at += 2;
      if (!CLOSERS.has(this.peek())) types.push(this.type());
    });
    return types;
  }

  type(): Type {
    if (this.depth >= LIMITS.typeDepth) {
      this.at = this.tokens.length;
      this.isMalformed = true;
      return UNKNOWN;
    }
    const from = this.at;
    this.depth++;
    const type = this.unlimitedType();
    this.depth--;
    this.places?.push({ from, to: this.at, type });
    return type;
  }

  /** A type, or a literal as a const argument. */
  argument(): Type {
    const start = this.at;
    const isBraced = this.eat("{");
    const value = constantValue(this.eat("-"), this.next());
    if (value !== undefined && (!isBraced || this.eat("}"))) return { form: "constant", value };
    this.at = start;
    return this.type();
  }

  parameter(name: string): Type {
    return { form: "parameter", name, environment: this.environment };
  }

  lifetime(): string {
    const name = this.next();
    return this.boundLifetimes.includes(name) ? "'_" : name;
  }

  bounds(): Bounds {
    const bounds: Bounds = { traits: [] };
    do {
      const isRelaxed = this.eat("?");
      if (this.peek() === "[" && this.peek(1) === "const") this.at += 3;
      else if (this.eat("~") || this.peek() === "const") this.at++;
      if (isLifetime(this.peek())) bounds.lifetimes = [...(bounds.lifetimes ?? []), this.lifetime()];
      else if (!CLOSERS.has(this.peek()) && this.peek() !== "where") {
        const bound = this.type();
        if (bound.form !== "named") continue;
        if (isRelaxed || /^(Meta|Pointee)Sized$/.test(bound.name)) bounds.isRelaxed = true;
        else if (bound.name === "use" && !bound.item) bounds.captures = bound.lifetimes ?? [];
        else bounds.traits.push(bound);
      }
    } while (this.eat("+"));
    return bounds;
  }

  private unlimitedType(): Type {
    if (this.peek() === "for" && this.peek(1) === "<")
      for (let token = this.next(); token !== "" && token !== ">"; token = this.next()) this.boundLifetimes.push(token);
    const qualifiers: string[] = [];
    while (["unsafe", "extern"].includes(this.peek()) || this.peek().startsWith('"')) qualifiers.push(this.next());
    if (CLOSERS.has(this.peek())) {
      this.isMalformed = true;
      return UNKNOWN;
    }
    const token = this.next();
    if (token === "&") {
      const lifetime = isLifetime(this.peek()) ? this.lifetime() : undefined;
      return { form: "reference", lifetime, isMutable: this.eat("mut"), inner: this.type() };
    }
    if (token === "*") {
      const isMutable = !this.eat("const") && this.eat("mut");
      return pointerTo(this.type(), isMutable);
    }
    // rustdoc prints `r#dyn` without its `r#`, so `dyn` or `impl` with no bound after it is a type's name.
    const hasBound = !CLOSERS.has(this.peek()) && this.peek() !== "<" && this.peek() !== "where";
    if ((token === "dyn" || token === "impl") && hasBound) return { form: "traits", keyword: token, ...this.bounds() };
    if (token === "fn" && this.peek() === "(")
      return this.call(primitive("fn", { form: "constant", value: qualifiers.join(" ") }));
    if (token === "(") return this.parenthesised();
    if (token === "[") return this.bracketed();
    if (token === "!") return primitive("never");
    if (token === "<") return this.qualified();
    if (token === "{") return { form: "unknown", text: `{${this.skipUntil("}", "{")}}` };
    if (token === "::") return this.type();
    if (isName(token) && token !== "_") return this.path(token);
    // The `...` of a variadic C function arrives as three `.` tokens.
    if (token !== "_" && token !== "…" && token !== ".") this.isMalformed = true;
    return { form: "unknown", text: token };
  }

  private skipUntil(closer: string, opener: string): string {
    const start = this.at;
    for (let open = 1; open > 0 && this.peek() !== ""; ) {
      const token = this.next();
      open += token === opener ? 1 : token === closer ? -1 : 0;
    }
    return this.tokens.slice(start, this.at - 1).join(" ");
  }

  private parenthesised(): Type {
    const parts = this.types([")", "->"]);
    const isOneTuple = this.peek(-1) === ",";
    const output = this.eat("->") ? this.output() : undefined;
    this.close(")");
    // A query's `(A -> B)` is a closure or function of any kind.
    if (output) return withCall({ form: "named", name: "", args: [] }, parts, output);
    return parts.length === 1 && !isOneTuple ? (parts[0] ?? UNKNOWN) : tupleOf(parts);
  }

  private output(): Type {
    return CLOSERS.has(this.peek()) ? UNKNOWN : this.type();
  }

  private call(callee: Named): Named {
    this.next();
    const inputs = this.types([")"]);
    this.close(")");
    return withCall(callee, inputs, this.eat("->") ? this.output() : primitive("unit"));
  }

  private bracketed(): Type {
    const element = this.peek() === "]" ? [] : [this.type()];
    if (!this.eat(";")) {
      this.close("]");
      return primitive("slice", ...element);
    }
    const [start, wasMalformed] = [this.at, this.isMalformed];
    const length = this.argument();
    if (length.form !== "named" && this.eat("]")) return primitive("array", ...element, length);
    [this.at, this.isMalformed] = [start, wasMalformed];
    return primitive("array", ...element, { form: "unknown", text: this.skipUntil("]", "[") });
  }

  /** `<T as Trait>::Name` */
  private qualified(): Type {
    const base = this.type();
    const trait = this.eat("as") ? this.type() : undefined;
    this.close(">");
    return this.projections(base, trait?.form === "named" ? trait : undefined);
  }

  private projections(base: Type, trait?: Named): Type {
    if (this.peek() !== "::" || !isName(this.peek(1))) return base;
    this.next();
    const { name } = this.withArguments({ form: "named", name: this.next(), args: [] });
    return this.projections({ form: "projection", base, name, trait });
  }

  private path(first: string): Type {
    if (this.parameters.has(first)) return this.projections(this.parameter(first));
    let [token, qualifiers]: [string, string[] | undefined] = [first, undefined];
    // Module names are lower case, so a segment after a capitalised one is an associated type.
    while (this.peek() === "::" && isName(this.peek(1)) && !/^\p{Lu}/u.test(splitLink(token)[1])) {
      qualifiers = [...(qualifiers ?? []), token.replace(/^r#/, "")];
      this.next();
      token = this.next();
    }
    const [key, written] = splitLink(token);
    const name = written.replace(/^r#/, "");
    if (key === undefined && PRIMITIVE.test(name)) return primitive(name);
    const item = key === undefined ? undefined : linkedItem(this.index, key);
    const type: Named = { form: "named", name, item, qualifiers, args: [] };
    if (this.peek() === "(" && /^(async)?fn(mut|once)?$/i.test(name)) return this.call(type);
    if (this.peek() === "::" && !isName(this.peek(1))) this.next();
    return this.projections(this.withArguments(type));
  }

  private withArguments(type: Named): Named {
    if (!this.eat("<")) return type;
    this.separated([">", ")"], () => {
      if (isLifetime(this.peek())) type.lifetimes = [...(type.lifetimes ?? []), this.lifetime()];
      else if (!CLOSERS.has(this.peek())) {
        const name = this.peek();
        const argument = this.argument();
        const bound: Type | undefined = this.eat(":")
          ? { form: "traits", keyword: "impl", ...this.bounds() }
          : this.eat("=")
            ? this.argument()
            : undefined;
        if (bound) type.bindings = new Map(type.bindings).set(name, bound);
        else type.args.push(argument);
      }
    });
    this.close(">");
    return type;
  }
}
