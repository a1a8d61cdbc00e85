// Checks whether JSON of a newer rustdoc format uses any field or variant that the known formats lack.

import { DocsError } from "../../model/errors.ts";
import { JsonSplitter, parsePiece } from "./splitter.ts";

/** Every field and variant of the known formats, including those that we do not read. */
const KNOWN = new Set(
  `root crate_version includes_private index paths external_crates target format_version
  id crate_id name span filename begin end visibility public default crate restricted parent path docs links attrs inner
  html_root_url deprecation since note stability const_stability default_unstable feature level stable unstable
  non_exhaustive automatically_derived no_mangle macro_export must_use reason repr align packed int rust c transparent
  simd export_name link_section target_feature enable other
  module extern_crate use union struct struct_field enum variant function trait trait_alias impl type_alias constant
  static extern_type macro proc_macro proc_attribute proc_derive primitive assoc_const assoc_type keyword attribute
  is_crate is_stripped items rename source is_glob kind unit tuple plain fields has_stripped_fields variants impls
  has_stripped_variants discriminant expr value is_literal const sig inputs output is_c_variadic has_body header
  is_const is_unsafe is_async abi unwind Rust C Cdecl Stdcall Fastcall Aapcs Win64 SysV64 System Other
  is_auto is_dyn_compatible implementations provided_trait_methods for is_negative is_synthetic blanket_impl
  bang attr derive helpers generics params generic_params where_predicates bound_predicate lifetime_predicate
  eq_predicate lhs rhs bounds trait_bound modifier none maybe maybe_const outlives lifetime param
  type resolved_path dyn_trait traits generic function_pointer slice array len pat __pat_unstable_do_not_use impl_trait
  infer raw_pointer borrowed_ref is_mutable qualified_path self_type
  args angle_bracketed parenthesized return_type_notation constraints binding equality constraint`.split(/\s+/),
);

/** The fields whose string values are enum variants, rather than names or prose. */
const TAGGED = new Set(
  "inner visibility attrs level kind abi modifier type for output self_type args slice".split(" "),
);

function unknownIn(value: unknown, field = ""): string | undefined {
  if (typeof value === "string") return TAGGED.has(field) && !KNOWN.has(value) ? value : undefined;
  if (typeof value !== "object" || value === null || field === "links") return undefined;
  const isList = Array.isArray(value);
  for (const [key, each] of Object.entries(value)) {
    const unknown = isList || KNOWN.has(key) ? unknownIn(each, isList ? field : key) : key;
    if (unknown !== undefined) return unknown;
  }
  return undefined;
}

/** Fails at the first unknown field or variant, since we would lose or misread what it means. */
export async function requireKnownWords(
  chunks: AsyncIterable<Buffer> | Iterable<Buffer>,
  format: number,
): Promise<void> {
  const check = (value: unknown) => {
    const word = unknownIn(value)?.replace(/\W.*/s, "").slice(0, 40);
    if (word !== undefined)
      throw new DocsError("missing", {
        cause: `its JSON is in format ${format}, whose \`${word}\` this release does not know`,
      });
  };
  const splitter = new JsonSplitter({
    member: (section, _, json) => section === "target" || check(parsePiece(json)),
    value: (section) => check({ [section]: null }),
  });
  for await (const chunk of chunks) splitter.write(chunk);
}
