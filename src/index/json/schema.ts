// The parts of rustdoc's JSON that we read, as they are in formats 37 to 61.

export const OLDEST_FORMAT = 37;
export const NEWEST_FORMAT = 61;

export type Id = number;

export interface Path {
  /** Called `name` before format 39. */
  path?: string;
  name?: string;
  id: Id;
  args: GenericArgs | null;
}

export type GenericArgs =
  | string
  | {
      angle_bracketed?: { args: GenericArg[]; constraints: Constraint[] };
      parenthesized?: { inputs: Type[]; output: Type | null };
    };

export type GenericArg = string | { lifetime?: string; type?: Type; const?: Constant };

export interface Constant {
  expr: string;
  value?: string | null;
}

export interface Term {
  type?: Type;
  constant?: Constant;
}

export interface Constraint {
  name: string;
  args: GenericArgs | null;
  binding: { equality?: Term; constraint?: Bound[] };
}

export interface Bound {
  trait_bound?: { trait: Path; generic_params: GenericParam[]; modifier: string };
  outlives?: string;
  use?: (string | { lifetime?: string; param?: string })[];
}

export type Type =
  | string
  | {
      resolved_path?: Path;
      dyn_trait?: { traits: { trait: Path; generic_params: GenericParam[] }[]; lifetime: string | null };
      generic?: string;
      primitive?: string;
      function_pointer?: { sig: Signature; generic_params: GenericParam[]; header: FunctionHeader };
      tuple?: Type[];
      slice?: Type;
      array?: { type: Type; len: string };
      pat?: { type: Type };
      impl_trait?: Bound[];
      raw_pointer?: { is_mutable: boolean; type: Type };
      borrowed_ref?: { lifetime: string | null; is_mutable: boolean; type: Type };
      qualified_path?: { name: string; args: GenericArgs | null; self_type: Type; trait: Path | null };
    };

export interface GenericParam {
  name: string;
  kind: {
    lifetime?: { outlives: string[] };
    type?: { bounds: Bound[]; default: Type | null; is_synthetic: boolean };
    const?: { type: Type; default: string | null };
  };
}

export interface Generics {
  params: GenericParam[];
  where_predicates: {
    bound_predicate?: { type: Type; bounds: Bound[]; generic_params: GenericParam[] };
    lifetime_predicate?: { lifetime: string; outlives: string[] };
    eq_predicate?: { lhs: Type; rhs: Term };
  }[];
}

export interface Signature {
  inputs: [string, Type][];
  output: Type | null;
  is_c_variadic: boolean;
}

export interface FunctionHeader {
  is_const: boolean;
  is_unsafe: boolean;
  is_async: boolean;
  abi: string | Record<string, string | { unwind?: boolean }>;
}

export interface Impl {
  is_unsafe: boolean;
  generics: Generics;
  trait: Path | null;
  for: Type;
  items: Id[];
  is_negative: boolean;
  is_synthetic: boolean;
  blanket_impl: Type | null;
}

type Fields =
  string | { tuple?: (Id | null)[]; plain?: { fields: Id[]; has_stripped_fields: boolean }; struct?: { fields: Id[] } };

/** Exactly one key is set. */
export interface Inner {
  module?: { items: Id[]; is_stripped: boolean };
  extern_crate?: { name: string; rename: string | null };
  use?: { source: string; name: string; id: Id | null; is_glob: boolean };
  struct?: { kind: Fields; generics: Generics };
  union?: { fields: Id[]; has_stripped_fields: boolean; generics: Generics };
  enum?: { variants: Id[]; has_stripped_variants: boolean; generics: Generics };
  variant?: { kind: Fields; discriminant: Constant | null };
  struct_field?: Type;
  function?: { sig: Signature; generics: Generics; header: FunctionHeader; has_body: boolean };
  trait?: {
    items: Id[];
    generics: Generics;
    bounds: Bound[];
    is_auto: boolean;
    is_unsafe: boolean;
    is_dyn_compatible: boolean;
  };
  trait_alias?: { generics: Generics; params: Bound[] };
  impl?: Impl;
  type_alias?: { type: Type; generics: Generics };
  constant?: { type: Type; const: Constant };
  static?: { type: Type; is_mutable: boolean; is_unsafe?: boolean };
  macro?: string;
  proc_macro?: { kind: "bang" | "attr" | "derive"; helpers: string[] };
  primitive?: { name: string };
  assoc_const?: { type: Type; value: string | null };
  assoc_type?: { generics: Generics; bounds: Bound[]; type: Type | null };
}

export type Attribute =
  | string
  | {
      other?: string;
      repr?: { kind: string; align: number | null; packed: number | null; int: string | null };
      export_name?: string;
      target_feature?: { enable: string[] };
    };

export interface RawItem {
  id: Id;
  crate_id: number;
  name: string | null;
  visibility: unknown;
  docs: string | null;
  links: Record<string, Id>;
  /** Strings before format 54. */
  attrs: Attribute[];
  deprecation: { since?: string | null; note?: string | null } | null;
  stability?: { level: unknown } | null;
  inner: Inner | string;
}

export interface PathSummary {
  crate_id: number;
  path: string[];
  kind: string;
}

export interface ExternalCrate {
  name: string;
  html_root_url: string | null;
}
