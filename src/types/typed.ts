// Parses a type that a user typed, and resolves its names to their definitions.

import type { RowRef, Searchable } from "../index/doc-index.ts";
import { NAMEABLE } from "../index/rows/links.ts";
import { DocsError } from "../model/errors.ts";
import { checkQueryLength } from "../model/limits.ts";
import { declarationAt } from "./declaration.ts";
import { inScopeEverywhere } from "./import-path.ts";
import { documented } from "./item.ts";
import { lookup } from "./lookup.ts";
import { TypeReader } from "./reader.ts";
import { mapParts, type Named, OPEN, referent, type Type } from "./type.ts";

function find(scope: Searchable[], { qualifiers = [], name }: Named, isBound: boolean): RowRef | undefined {
  const kinds = isBound ? (["trait"] as const) : NAMEABLE;
  const found = lookup(scope, { segments: [...qualifiers, name], kinds });
  const indexes = scope.map(({ index }) => index);
  const std = indexes.find((index) => index.isStd);
  const everywhere = std && qualifiers.length === 0 ? inScopeEverywhere(std, name) : [];
  // A source that the user named comes before std in the scope, and its types win over std's of the same name.
  const preferred = std ? indexes.slice(0, indexes.indexOf(std)) : [];
  // If a type and a trait share a name, as `io::Error` and `error::Error` do, the type is the likelier meaning.
  const isWanted = ({ index, row }: RowRef) => isBound || index.kind(row) !== "trait";
  return (
    found.find((each) => preferred.includes(each.index) && isWanted(each)) ??
    everywhere.find(({ index, row }) => kinds.some((kind) => kind === index.kind(row))) ??
    found.find(isWanted) ??
    found[0]
  );
}

function resolved(scope: Searchable[], type: Type, isBound = false): Type {
  if (type.form === "unknown" || type.form === "projection") return OPEN;
  if (type.form === "traits") {
    const traits = type.traits.map((trait) => resolved(scope, trait, true));
    return { ...type, traits: traits.filter((trait) => trait.form === "named") };
  }
  const within = mapParts(type, (part) => resolved(scope, part));
  if (within.form !== "named" || within.item) return within;
  const ref = find(scope, within, isBound);
  if (!ref) return { form: "unknown", isOpen: true, text: within.name };
  const item = documented(ref);
  const unsaid = declarationAt(ref)
    .parameters.slice(within.args.length)
    .filter((each) => !each.default);
  const args = [...within.args, ...unsaid.map(({ name }): Type => ({ form: "unknown", isOpen: true, text: name }))];
  const whole = { ...within, name: item.name, item, args };
  return item.kind === "trait" && !isBound ? { form: "traits", keyword: "dyn", traits: [whole] } : whole;
}

/**
 * Throws if the outermost name is unknown. An unknown argument matches any type. `nearTypes` gives paths to suggest.
 */
export function readTyped(scope: Searchable[], text: string, nearTypes: (name: string) => string[]): Type {
  checkQueryLength(text);
  const reader = new TypeReader(text);
  const written = reader.type();
  const head = referent(written);
  if (reader.isMalformed || reader.peek() !== "" || head.form === "unknown" || head.form === "projection")
    throw new DocsError("usage", {
      subject: text,
      cause: '"{subject}" is not a type',
      advice: "write one as in Rust, such as Vec<u8> or &str",
    });
  const type = resolved(scope, written);
  if (head.form !== "named" || referent(type).form !== "unknown") return type;
  const near = nearTypes(head.name);
  const advice =
    near.length > 0
      ? `did you mean ${near.join(", ")}?`
      : "check its spelling, or name its crate as in serde_json::Value";
  throw new DocsError("missing", {
    subject: [...(head.qualifiers ?? []), head.name].join("::"),
    cause: "no type named {subject}",
    advice,
  });
}
