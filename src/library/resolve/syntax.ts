// Resolves syntax as a query: a phrase of keywords opens the keyword, and punctuation opens the Reference.

import type { Address } from "../../model/address.ts";
import type { Entry } from "../../model/entry.ts";
import { failedWith } from "../../model/errors.ts";
import type { Context } from "../context.ts";
import { verifyAddress } from "./anchors.ts";
import { entryAt, resolutionOf } from "./choices.ts";
import type { Resolution } from "./resolution.ts";

const OPERATORS = "reference/expressions/operator-expr.html#";

/**
 * Each section's title, its URL, and the queries that mean it. A query that matches several offers them in this order.
 */
const SECTIONS: [title: string, place: string, forms: RegExp][] = [
  ["The ? operator", `${OPERATORS}the-try-propagation-expression,the-question-mark-operator`, /^\?$/],
  ["Range expressions", "reference/expressions/range-expr.html", /^(\w+ ?)?\.\.=?( ?\w+)?$/],
  ["Rest patterns", "reference/patterns.html#rest-pattern,rest-patterns", /^\.\.$/],
  ["Struct update syntax", "reference/expressions/struct-expr.html#functional-update-syntax", /^\.\.$/],
  ["Variadic functions", "reference/items/external-blocks.html#variadic-functions", /^\.\.\.$/],
  ["Borrow operators", `${OPERATORS}borrow-operators`, /^&( ?mut)?$/],
  ["Raw borrow operators", `${OPERATORS}raw-borrow-operators,raw-address-of-operators`, /^&raw( const| mut)?$/],
  ["Reference types", "std/primitive.reference.html", /^&$|^&'\w+( mut)?$/],
  ["The dereference operator", `${OPERATORS}the-dereference-operator`, /^\*$/],
  ["Raw pointers", "std/primitive.pointer.html", /^\*(const|mut)$/],
  ["Closures", "reference/expressions/closure-expr.html", /^((async|move) )*\|([^|=]*\|.*)?$/],
  ["Arithmetic and bitwise operators", `${OPERATORS}arithmetic-and-logical-binary-operators`, /^([-+*/%^&|]|<<|>>)$/],
  ["Or-patterns", "reference/patterns.html#or-patterns", /^\|$/],
  ["Negation operators", `${OPERATORS}negation-operators`, /^[-!]$/],
  ["The never type", "std/primitive.never.html", /^(-> ?)?!$/],
  ["Macro invocation", "reference/macros.html#macro-invocation", /^!$/],
  ["Comparison operators", `${OPERATORS}comparison-operators`, /^([=!<>]=|[<>])$/],
  ["Lazy boolean operators", `${OPERATORS}lazy-boolean-operators`, /^(&&|\|\|)$/],
  ["Assignment", `${OPERATORS}assignment-expressions`, /^=$/],
  ["Compound assignment", `${OPERATORS}compound-assignment-expressions`, /^([-+*/%^&|]|<<|>>)=$/],
  ["Match expressions", "reference/expressions/match-expr.html", /^=>$/],
  ["Functions", "reference/items/functions.html", /^->$/],
  ["Paths", "reference/paths.html", /^::$/],
  ["The turbofish", "reference/paths.html#paths-in-expressions", /^(::<.*>|turbofish)$/],
  ["Generic parameters", "reference/items/generics.html", /^<(\p{Lu}|'\w+)?>$/u],
  ["Identifier patterns", "reference/patterns.html#identifier-patterns", /^@$/],
  ["Wildcard pattern", "reference/patterns.html#wildcard-pattern", /^_$/],
  ["Inferred type", "reference/types/inferred.html", /^_$/],
  ["Lifetime elision", "reference/lifetime-elision.html", /^'_$/],
  ["The static lifetime", "book/ch10-03-lifetime-syntax.html#the-static-lifetime", /^'static$/],
  ["Lifetimes", "book/ch10-03-lifetime-syntax.html", /^'(?!static$)[a-z]\w*$/],
  ["Loop labels", "reference/expressions/loop-expr.html#loop-labels", /^'\w+:( (loop|while|for))?$/],
  ["Higher-ranked bounds", "reference/trait-bounds.html#higher-ranked-trait-bounds", /^for ?<[^>]*>$/],
  ["Impl trait", "reference/types/impl-trait.html", /^impl Trait$/],
  ["Trait objects", "reference/types/trait-object.html", /^dyn Trait$/],
  ["Macros by example", "reference/macros-by-example.html", /^(macro_rules!?|\$(\w+(:\w+)?|\(.*\).?[*+?])?)$/],
  ["Attributes", "reference/attributes.html", /^#!?(\[\])?$/],
  ["Comments", "reference/comments.html", /^\/(\/[/!]?|\*[*!]?( ?\*\/)?)$/],
  ["Raw identifiers", "reference/identifiers.html", /^r#$/],
  ["Raw string literals", "reference/tokens.html#raw-string-literals", /^r#*""#*$/],
  ["Byte string literals", "reference/tokens.html#byte-string-literals", /^b""$/],
  ["C string literals", "reference/tokens.html#c-string-literals", /^c""$/],
  ["Arrays and indexing", "reference/expressions/array-expr.html", /^\[\]$/],
  ["Blocks", "reference/expressions/block-expr.html", /^\{ ?\}$/],
];

const KEYWORDS =
  "as|async|await|break|const|continue|crate|dyn|else|enum|extern|fn|for|if|impl|in|let|loop|match|mod|move|mut|pub|" +
  "ref|return|self|static|struct|super|trait|type|union|unsafe|use|where|while";
const PHRASE = new RegExp(`^[.&]?(${KEYWORDS})\\b(?:[ (){}.…?;]|""|\\b(?:${KEYWORDS})\\b)*$`);
/** These start a statement or an expression, so what follows them is no item's name. */
const STATEMENT =
  /^(if|while|for|match|let|loop|return|break|continue|where|as|else|async(?= move\b| ?\{)|unsafe(?= ?\{)) (?!<)/;

/** The keyword that a phrase such as `async fn`, `if let` or `pub(crate)` is about. */
export function keywordOfPhrase(text: string): string | undefined {
  if (/^fn ?\(/.test(text)) return undefined;
  return /^&(mut )?self$/.test(text) ? "self" : (PHRASE.exec(text) ?? STATEMENT.exec(text))?.[1];
}

/** The first of a section's comma-separated anchors that exists, since headings get renamed between releases. */
async function firstThatIsThere(context: Context, place: string): Promise<Address> {
  const [file = "", anchors = ""] = place.split("#");
  const chapter: Address = { site: "toolchain", version: "stable", file, fragment: "" };
  for (const fragment of anchors.split(",")) {
    try {
      return await verifyAddress(context, { ...chapter, fragment });
    } catch (error) {
      if (!failedWith(error, "missing")) throw error;
    }
  }
  return verifyAddress(context, chapter);
}

export async function resolvePunctuation(context: Context, text: string): Promise<Resolution | undefined> {
  const entries: Entry[] = [];
  for (const [title, place, forms] of SECTIONS)
    if (forms.test(text)) entries.push(await entryAt(context, await firstThatIsThere(context, place), title));
  return resolutionOf(context, text, entries);
}
