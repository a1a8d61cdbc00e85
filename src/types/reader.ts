import { LIMITS } from "../model/limits.ts";
import { constantValue } from "./constants.ts";

/** A type with a name. Slices, arrays, tuples and pointers have those of their pages: `slice`, `array` and so on. */
export interface Named {
  form: "named";
  name: string;
  qualifiers: string[];
  /** Without lifetimes. What `Item = T` binds counts as an argument. */
  args: RustType[];
  /** For `Fn(A) -> B`, `fn(A) -> B` and a query's `(A -> B)`. */
  call?: { inputs: RustType[]; output: RustType };
}

export type RustType =
  | Named
  | { form: "reference"; isMutable: boolean; inner: RustType }
  /** `dyn A + B` or `impl A + B`. */
  | { form: "traits"; bounds: Named[] }
  /** `_`, an associated type, or something unreadable. It matches anything. */
  | { form: "unknown"; text?: string };

export const UNKNOWN: RustType = { form: "unknown" };

export function named(name: string, args: RustType[] = []): Named {
  return { form: "named", name, qualifiers: [], args };
}

export function withoutReferences(type: RustType): RustType {
  return type.form === "reference" ? withoutReferences(type.inner) : type;
}

const TOKEN = /->|::|b?'(?:[^'\\]|\\.[^']{0,9})'|'[\p{L}_]\w*|(?:r#)?\p{XID_Continue}+|"[^"]*"|\S/gu;
const CLOSERS = new Set([")", "]", ">", "}", ",", ";", "->", "=", ""]);

export function isWord(token: string): boolean {
  return /^[\p{L}\p{N}_]/u.test(token);
}

function withoutRawMark(word: string): string {
  return word.replace(/^r#/, "");
}

/** Reads types as rustdoc prints them and as people type them. It accepts anything, unfinished input too. */
export class TypeReader {
  private readonly tokens: string[];
  private at = 0;
  private depth = 0;
  /** Something had to be skipped, or a bracket was left open. */
  isMalformed = false;

  constructor(text: string) {
    this.tokens = text.normalize().match(TOKEN) ?? [];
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

  types(closers: string[]): RustType[] {
    const types: RustType[] = [];
    this.separated(closers, () => {
      if (isWord(this.peek()) && this.peek(1) === ":") this.at += 2;
      if (!CLOSERS.has(this.peek())) types.push(this.type());
    });
    return types;
  }

  type(): RustType {
    if (this.depth >= LIMITS.typeDepth) {
      this.at = this.tokens.length;
      this.isMalformed = true;
      return UNKNOWN;
    }
    this.depth++;
    const type = this.unlimitedType();
    this.depth--;
    return type;
  }

  bounds(): Named[] {
    const bounds: Named[] = [];
    do {
      const isRelaxed = this.eat("?");
      if (this.peek() === "~" || (this.peek() === "[" && this.peek(1) === "const"))
        this.at += this.peek() === "~" ? 2 : 3;
      if (this.peek().startsWith("'")) this.at++;
      else if (!CLOSERS.has(this.peek()) && this.peek() !== "where") {
        const bound = this.type();
        if (bound.form === "named" && !isRelaxed && bound.name !== "use") bounds.push(bound);
      }
    } while (this.eat("+"));
    return bounds;
  }

  skipBinder(): void {
    if (this.peek() !== "for" || this.peek(1) !== "<") return;
    while (this.peek() !== "" && this.next() !== ">");
  }

  private unlimitedType(): RustType {
    this.skipBinder();
    while (["unsafe", "extern"].includes(this.peek()) || this.peek().startsWith('"')) this.at++;
    if (CLOSERS.has(this.peek())) {
      this.isMalformed = true;
      return UNKNOWN;
    }
    const token = this.next();
    if (token === "&") {
      if (this.peek().startsWith("'")) this.at++;
      return { form: "reference", isMutable: this.eat("mut"), inner: this.type() };
    }
    if (token === "*") return this.pointer();
    // rustdoc prints a raw name without its mark, so a keyword with no bound after it is a type's name.
    const hasBound = !CLOSERS.has(this.peek()) && this.peek() !== "<" && this.peek() !== "where";
    if ((token === "dyn" || token === "impl") && hasBound) return { form: "traits", bounds: this.bounds() };
    if (token === "(") return this.parenthesised();
    if (token === "[") return this.bracketed();
    if (token === "!") return named("never");
    if (token === "<") return this.projection();
    if (token === "{") this.skipUntil("}", "{");
    else if (token === "::") return this.type();
    else if (isWord(token) && token !== "_") return this.path(token);
    else if (token !== "_" && token !== "…") this.isMalformed = true;
    return { form: "unknown", text: token };
  }

  private pointer(): RustType {
    const mutability = ["mut", "const"].find((word) => this.eat(word)) ?? "const";
    return named("pointer", [this.type(), named(mutability)]);
  }

  private skipUntil(closer: string, opener: string): void {
    for (let open = 1; open > 0 && this.peek() !== ""; ) {
      const token = this.next();
      open += token === opener ? 1 : token === closer ? -1 : 0;
    }
  }

  private parenthesised(): RustType {
    const parts = this.types([")", "->"]);
    const isOneTuple = this.peek(-1) === ",";
    const output = this.eat("->") ? this.output() : undefined;
    this.close(")");
    if (output) return { ...named(""), call: { inputs: parts, output } };
    if (parts.length === 1 && !isOneTuple) return parts[0] ?? UNKNOWN;
    return named(parts.length === 0 ? "unit" : "tuple", parts);
  }

  private output(): RustType {
    return CLOSERS.has(this.peek()) ? UNKNOWN : this.type();
  }

  private bracketed(): RustType {
    const element = this.peek() === "]" ? [] : [this.type()];
    if (!this.eat(";")) {
      this.close("]");
      return named("slice", element);
    }
    const length = this.constant();
    const isWhole = this.peek() === "]";
    this.skipUntil("]", "[");
    return named("array", [...element, (isWhole && length) || UNKNOWN]);
  }

  /** `<T as Trait>::Name` */
  private projection(): RustType {
    const base = this.type();
    if (this.eat("as")) this.type();
    this.close(">");
    const member = this.eat("::") ? this.type() : UNKNOWN;
    return {
      form: "unknown",
      text: base.form === "named" && member.form === "named" ? `${base.name}::${member.name}` : undefined,
    };
  }

  private path(first: string): RustType {
    const type = named(withoutRawMark(first));
    while (this.eat("::") && this.peek() !== "<" && isWord(this.peek())) {
      type.qualifiers.push(type.name);
      type.name = withoutRawMark(this.next());
    }
    if (this.eat("<")) {
      this.separated([">", ")"], () => this.argument(type.args));
      this.close(">");
    } else if (/^fn(mut|once)?$|^asyncfn/i.test(type.name) && this.eat("(")) {
      const inputs = this.types([")"]);
      this.close(")");
      type.call = { inputs, output: this.eat("->") ? this.output() : named("unit") };
    }
    const base = type.qualifiers[0];
    return base && /^([A-Z]\w*)$/.test(base) ? { form: "unknown", text: `${base}::${type.name}` } : type;
  }

  /** A literal as a const argument, in braces or not. Nothing is read unless it is one. */
  private constant(): Named | undefined {
    const start = this.at;
    const isBraced = this.eat("{");
    const value = constantValue(this.eat("-"), this.next());
    if (value !== undefined && (!isBraced || this.eat("}"))) return named(value);
    this.at = start;
    return undefined;
  }

  private argument(args: RustType[]): void {
    const constant = this.constant();
    if (constant) args.push(constant);
    else if (this.peek().startsWith("'")) this.at++;
    else if (!CLOSERS.has(this.peek())) {
      const type = this.type();
      if (this.eat(":")) args.push({ form: "traits", bounds: this.bounds() });
      else args.push(this.eat("=") ? this.type() : type);
    }
  }
}
