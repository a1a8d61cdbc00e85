import { lastSegment } from "../../model/entry.ts";
import { linked } from "../rows/links.ts";
import { typeName } from "../rows/names.ts";
import type * as Json from "./schema.ts";

const listed = (open: string, parts: string[], close: string) =>
  parts.length > 0 ? open + parts.join(", ") + close : "";

function abiName(abi: Json.FunctionHeader["abi"]): string {
  const [name = "C", detail] = typeof abi === "string" ? [abi] : (Object.entries(abi)[0] ?? []);
  if (typeof detail === "string") return detail.replaceAll('"', "");
  return `${name === "C" ? name : name.toLowerCase()}${detail?.unwind ? "-unwind" : ""}`;
}

/**
 * Prints the JSON's types as Rust with links, as rustdoc's HTML shows them. It calls `sawItem` for each item that it
 * names.
 */
export class Printer {
  /** The items that it has linked to. */
  readonly linkedIds = new Set<Json.Id>();
  private readonly lastPrinted = new Map<Json.Id, { written: string; printed: string }>();

  constructor(
    private readonly keyOf: (id: Json.Id) => string,
    private readonly sawItem: (id: Json.Id | string) => void,
  ) {}

  type(type: Json.Type): string {
    if (typeof type === "string") return "_";
    if (type.resolved_path) return this.path(type.resolved_path);
    if (type.generic !== undefined) return type.generic;
    if (type.primitive) {
      this.sawItem(type.primitive);
      return type.primitive === "never" ? "!" : type.primitive;
    }
    if (type.borrowed_ref) {
      const { lifetime, is_mutable, type: inner } = type.borrowed_ref;
      return `&${lifetime ? `${lifetime} ` : ""}${is_mutable ? "mut " : ""}${this.pointee(inner)}`;
    }
    if (type.tuple) return `(${this.types(type.tuple).join(", ")}${type.tuple.length === 1 ? "," : ""})`;
    if (type.slice) return `[${this.type(type.slice)}]`;
    if (type.array) return `[${this.type(type.array.type)}; ${type.array.len}]`;
    if (type.raw_pointer)
      return `*${type.raw_pointer.is_mutable ? "mut" : "const"} ${this.pointee(type.raw_pointer.type)}`;
    if (type.impl_trait) return `impl ${this.bounds(type.impl_trait)}`;
    if (type.dyn_trait) {
      const traits = type.dyn_trait.traits.map((each) => this.binder(each.generic_params) + this.path(each.trait));
      return `dyn ${[...traits, ...(type.dyn_trait.lifetime ? [type.dyn_trait.lifetime] : [])].join(" + ")}`;
    }
    if (type.qualified_path) {
      const { name, args, self_type, trait } = type.qualified_path;
      const owner = this.type(self_type);
      return `${trait && (trait.path ?? trait.name) ? `<${owner} as ${this.path(trait)}>` : owner}::${name}${this.args(args)}`;
    }
    if (type.function_pointer) {
      const { sig, generic_params, header } = type.function_pointer;
      const inputs = sig.inputs.map(([name, input]) => (name && name !== "_" ? `${name}: ` : "") + this.type(input));
      return `${this.binder(generic_params)}${this.qualifiers(header)}fn(${inputs.join(", ")})${this.returns(sig.output)}`;
    }
    return type.pat ? this.type(type.pat.type) : "_";
  }

  path(path: Json.Path): string {
    this.sawItem(path.id);
    const written = path.path ?? path.name ?? "";
    let last = this.lastPrinted.get(path.id);
    if (last?.written !== written) {
      this.linkedIds.add(path.id);
      last = { written, printed: linked(this.keyOf(path.id), typeName(lastSegment(written))) };
      this.lastPrinted.set(path.id, last);
    }
    return last.printed + this.args(path.args);
  }

  bounds(bounds: Json.Bound[]): string {
    return bounds.map((bound) => this.bound(bound)).join(" + ");
  }

  /** `: A + B`, or nothing. */
  boundedBy(bounds: Json.Bound[]): string {
    return bounds.length > 0 ? `: ${this.bounds(bounds)}` : "";
  }

  parameters({ params }: Json.Generics): string {
    const written = params.filter((param) => !param.kind.type?.is_synthetic);
    return listed(
      "<",
      written.map((param) => this.parameter(param)),
      ">",
    );
  }

  whereClause({ where_predicates }: Json.Generics): string {
    const predicates = where_predicates.map(
      ({ bound_predicate: bound, lifetime_predicate: lifetime, eq_predicate: equal }) => {
        if (bound) return `${this.binder(bound.generic_params)}${this.type(bound.type)}: ${this.bounds(bound.bounds)}`;
        if (lifetime) return `${lifetime.lifetime}: ${lifetime.outlives.join(" + ")}`;
        return equal ? `${this.type(equal.lhs)} == ${this.term(equal.rhs)}` : "_";
      },
    );
    return listed(" where ", predicates, "");
  }

  function(name: string, { sig, generics, header }: NonNullable<Json.Inner["function"]>): string {
    const inputs = sig.inputs.map(([input, type]) => {
      const text = this.type(type);
      return input === "self" && /^(&('\w+ )?(mut )?)?Self$/.test(text)
        ? text.replace(/Self$/, "self")
        : `${input}: ${text}`;
    });
    if (sig.is_c_variadic) inputs.push("...");
    const rest = `${this.parameters(generics)}(${inputs.join(", ")})${this.returns(sig.output)}${this.whereClause(generics)}`;
    return `${this.qualifiers(header)}fn ${name}${rest}`;
  }

  impl(impl: Json.Impl): string {
    const trait = impl.trait ? `${this.path(impl.trait)} for ` : "";
    return `impl${this.parameters(impl.generics)} ${trait}${this.type(impl.for)}${this.whereClause(impl.generics)}`;
  }

  private types(types: Json.Type[]): string[] {
    return types.map((type) => this.type(type));
  }

  private pointee(type: Json.Type): string {
    const text = this.type(type);
    const parts = typeof type === "string" ? 0 : (type.impl_trait?.length ?? type.dyn_trait?.traits.length ?? 0);
    return parts > 1 || (typeof type !== "string" && type.dyn_trait?.lifetime) ? `(${text})` : text;
  }

  private returns(output: Json.Type | null): string {
    const text = output ? this.type(output) : "()";
    return text === "()" ? "" : ` -> ${text}`;
  }

  private qualifiers({ is_const, is_async, is_unsafe, abi }: Json.FunctionHeader): string {
    const extern = abi === "Rust" ? "" : `extern "${abiName(abi)}" `;
    return `${is_const ? "const " : ""}${is_async ? "async " : ""}${is_unsafe ? "unsafe " : ""}${extern}`;
  }

  private binder(params: Json.GenericParam[]): string {
    return listed(
      "for<",
      params.map((param) => this.parameter(param)),
      "> ",
    );
  }

  private parameter({ name, kind }: Json.GenericParam): string {
    if (kind.const)
      return `const ${name}: ${this.type(kind.const.type)}${kind.const.default ? ` = ${kind.const.default}` : ""}`;
    if (kind.type)
      return `${name}${this.boundedBy(kind.type.bounds)}${kind.type.default ? ` = ${this.type(kind.type.default)}` : ""}`;
    return kind.lifetime?.outlives.length ? `${name}: ${kind.lifetime.outlives.join(" + ")}` : name;
  }

  private bound({ trait_bound: bound, outlives, use }: Json.Bound): string {
    if (bound)
      return `${this.binder(bound.generic_params)}${bound.modifier === "maybe" ? "?" : ""}${this.path(bound.trait)}`;
    const captured = use?.map((each) => (typeof each === "string" ? each : (each.lifetime ?? each.param)));
    return outlives ?? `use<${captured?.join(", ") ?? ""}>`;
  }

  private term({ type, constant }: Json.Term): string {
    return type ? this.type(type) : (constant?.value ?? constant?.expr ?? "_").replace(/^\$.*/, "_");
  }

  private args(args: Json.GenericArgs | null): string {
    if (!args) return "";
    if (typeof args === "string") return "(..)";
    if (args.parenthesized)
      return `(${this.types(args.parenthesized.inputs).join(", ")})${this.returns(args.parenthesized.output)}`;
    const plain = (args.angle_bracketed?.args ?? []).map((arg) =>
      typeof arg === "string" ? "_" : (arg.lifetime ?? this.term({ type: arg.type, constant: arg.const })),
    );
    const constraints = (args.angle_bracketed?.constraints ?? []).map(({ name, args: own, binding }) => {
      const bound = binding.equality ? ` = ${this.term(binding.equality)}` : this.boundedBy(binding.constraint ?? []);
      return name + this.args(own) + bound;
    });
    return listed("<", [...plain, ...constraints], ">");
  }
}
