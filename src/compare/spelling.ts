// One spelling for all the ways of writing a type.

import type { Header } from "./header.ts";
import { CLOSERS, cutAt, type Group, groupAt, splitAt, type Tokens } from "./token-tree.ts";

/** What is known of the names in a crate's signatures. */
export interface Glossary {
  /** The name that stands for this one and all its synonyms. */
  plainName(name: string): string;
  /** The declaration of the only alias of this name, or of the only other type or trait. */
  declaration(name: string, isAlias: boolean): Header | undefined;
}

/** Last arguments that go without saying. rustdoc spells them out in what it inlines from another crate. */
const IMPLIED_ARGUMENT = /^(Global|RandomState)$/;
const SELF_BY_DEFAULT = /^(Partial(Eq|Ord)|(Add|Sub|Mul|Div|Rem|Bit(And|Or|Xor)|Sh[lr])(Assign)?|Sum|Product)$/;

/** Aliases of aliases may grow without bound. */
const DEEPEST_ALIAS = 4;
const LONGEST_EXPANSION = 2000;

export class Speller {
  /** What each parameter is to be called. */
  readonly names = new Map<string, string>();
  /** How the type that `Self` stands for is spelt. */
  self = "";

  constructor(
    private readonly glossary?: Glossary,
    /** The aliases within whose expansion it spells. */
    private readonly expanding: string[] = [],
  ) {}

  type(tokens: Tokens): string {
    const at = tokens.findIndex((token) => token === "dyn" || token === "impl");
    if (at < 0) return this.sequence(tokens);
    const bounds = splitAt(tokens.slice(at + 1), "+").map((bound) => this.type(bound));
    const said = bounds.filter((bound) => tokens[at] === "impl" || (bound !== "'static" && bound !== "'_"));
    return `${this.sequence(tokens.slice(0, at + 1))} ${said.sort().join(" + ")}`;
  }

  private sequence(tokens: Tokens): string {
    const words: string[] = [];
    for (let at = 0; at < tokens.length; at++) {
      const token = tokens[at] ?? "";
      const generics = String(token).startsWith("'") ? undefined : groupAt(tokens, at + 1, "<");
      if (typeof token === "object") words.push(this.group(token));
      else if (token === "for" && generics) {
        for (const [lifetime] of generics.parts) this.names.set(String(lifetime), "'_");
        at++;
      } else if (token === "->" && groupAt(tokens, at + 1, "(")?.parts.length === 0) at++;
      else if (tokens[at + 1] === "::" && /^[a-z_$]/.test(token) && !this.names.has(token)) at++;
      else if (!/^[\w'\u0080-\uffff]/.test(token) || /^(mut|const|dyn|impl|as)$/.test(token)) words.push(token);
      else {
        words.push(this.named(token, generics, words.at(-1) === "::"));
        if (generics) at++;
      }
    }
    // A trait object behind a reference lives as long as that, said or not.
    const text = words.join(" ").replace(/^(& ('\w+) (?:mut )?dyn )\2 \+ /, "$1");
    return text !== "" && text === this.self ? "Self" : text;
  }

  private group({ open, parts, endsInComma }: Group): string {
    // `<T as Trait>::Name` is `T::Name`.
    if (open === "<") return this.type(cutAt(parts[0] ?? [], "as")[0]);
    const types = parts.map((part) => this.type(open === "(" && part[1] === ":" ? part.slice(2) : part));
    const [only = ""] = types;
    if (open === "(" && types.length === 1 && !endsInComma && only.startsWith("dyn ")) return only;
    return `${open}${types.join(", ")}${types.length === 1 && endsInComma ? "," : ""}${CLOSERS[open]}`;
  }

  private named(written: string, generics: Group | undefined, isAssociated: boolean): string {
    const parameter = isAssociated ? undefined : this.names.get(written);
    if (parameter) return parameter;
    const name = (!isAssociated && this.glossary?.plainName(written)) || written;
    const isBinding = (part: Tokens) => part[1] === "=" || part[1] === ":";
    const parts = generics?.parts ?? [];
    const args = parts.filter((part) => !isBinding(part)).map((part) => this.type(part));
    const bindings = parts.filter(isBinding).map((part) => `${part[0]} ${part[1]} ${this.type(part.slice(2))}`);
    const expanded = isAssociated ? undefined : this.expanded(name, args);
    const declared = args.length > 0 ? this.glossary?.declaration(name, false)?.parameters : undefined;
    const fallbackAt = (at: number) =>
      new Speller(this.glossary && { ...this.glossary, declaration: () => undefined }).type(
        declared?.[at]?.fallback ?? [],
      );
    while (declared && args.length > 0 && args.at(-1) === fallbackAt(args.length - 1)) args.pop();
    while (IMPLIED_ARGUMENT.test(args.at(-1) ?? "")) args.pop();
    if (SELF_BY_DEFAULT.test(name) && args[0] === "Self") args.pop();
    // `io::Result<T>` and `fmt::Result` are printed without their modules, or expanded.
    if (name === "Result" && args[1] === "Error") args.pop();
    if (name === "Result" && args.join() === "()") args.pop();
    const all = [...args, ...bindings.sort()];
    const text = expanded ?? name.replace(/^r#/, "") + (all.length > 0 ? `<${all.join(", ")}>` : "");
    return text === this.self ? "Self" : text;
  }

  private expanded(name: string, args: string[]): string | undefined {
    // An alias is often named as what it stands for, as in `type Result<T> = Result<T, Error>`.
    const mayExpand = this.expanding.length < DEEPEST_ALIAS && !this.expanding.includes(name);
    const alias = mayExpand ? this.glossary?.declaration(name, true) : undefined;
    if (!alias) return undefined;
    const isLifetime = (text: string) => text.startsWith("'");
    const [lifetimes, types] = [args.filter(isLifetime), args.filter((arg) => !isLifetime(arg))];
    const inner = new Speller(this.glossary, [...this.expanding, name]);
    for (const { name: parameter, fallback } of alias.parameters) {
      const given = isLifetime(parameter) ? (lifetimes.shift() ?? "'_") : (types.shift() ?? inner.type(fallback));
      if (given === "") return undefined;
      inner.names.set(parameter, given);
    }
    if (types.length > 0) return undefined;
    const text = alias.type.length === 1 && args.length > 0 ? "" : inner.type(alias.type);
    return text && text.length < LONGEST_EXPANSION ? text : undefined;
  }
}
