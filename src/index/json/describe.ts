// Gives the signature and the children of each kind of item in rustdoc's JSON.
import { packShape } from "../rows/shape.ts";
import type { Head, Item } from "./digest.ts";
import type { Printer } from "./printer.ts";
import type { Inner, Type } from "./schema.ts";

export type Described = Pick<Item, "word"> & Partial<Item>;

export function headOf(type: Type): Head | undefined {
  if (typeof type === "string") return undefined;
  if (type.borrowed_ref) return headOf(type.borrowed_ref.type);
  if (type.slice) return "slice";
  if (type.array) return "array";
  if (type.raw_pointer) return "pointer";
  if (type.function_pointer) return "fn";
  if (type.tuple) return type.tuple.length === 0 ? "unit" : "tuple";
  return type.resolved_path?.id ?? type.dyn_trait?.traits[0]?.trait.id ?? type.primitive;
}

export function describe(print: Printer, name: string, inner: Inner): Described | undefined {
  if (inner.function)
    return {
      word: inner.function.has_body ? "fn" : "tymethod",
      shape: packShape(!inner.function.has_body && "required"),
      signature: print.function(name, inner.function),
    };
  if (inner.module) return { word: "mod", children: inner.module.items, isStripped: inner.module.is_stripped };
  if (inner.use)
    return { word: "use", imported: inner.use.id ?? undefined, isGlob: inner.use.is_glob, source: inner.use.source };
  if (inner.extern_crate) {
    // rustdoc's releases disagree on whether `name` or `rename` holds the crate's real name.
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
      shape: packShape(kind === "plain" && "unit", fields.tuple && "tuple"),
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
      shape: packShape(
        hasHiddenParts && "hidden_parts",
        inner.struct?.kind === "unit" && "unit",
        fields.tuple && "tuple",
        inner.enum && "discriminants",
      ),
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
      shape: packShape(inner.static.is_unsafe && "unsafe"),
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
