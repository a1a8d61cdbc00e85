// The destination of a Markdown link, read as rustdoc reads an intra-doc link.

import type { Kind } from "../../model/kind.ts";

export type Namespace = "type" | "value" | "macro";

export interface LinkPath {
  /** The first segment is empty if the path starts with `::`. */
  segments: string[];
  /** The namespace and kinds that a disambiguator such as `fn@` allows. */
  namespace?: Namespace;
  kinds?: readonly Kind[];
  fragment?: string;
}

const FUNCTION = ["value", "fn", "method"] as const;
const DISAMBIGUATORS = new Map<string, readonly [Namespace, ...Kind[]]>(
  Object.entries({
    type: ["type"],
    struct: ["type", "struct"],
    enum: ["type", "enum"],
    union: ["type", "union"],
    trait: ["type", "trait"],
    mod: ["type", "mod"],
    module: ["type", "mod"],
    prim: ["type", "primitive"],
    primitive: ["type", "primitive"],
    tyalias: ["type", "typedef"],
    typealias: ["type", "typedef"],
    variant: ["type", "variant"],
    value: ["value"],
    fn: FUNCTION,
    function: FUNCTION,
    method: FUNCTION,
    const: ["value", "const", "assocconst"],
    constant: ["value", "const", "assocconst"],
    static: ["value", "static"],
    field: ["value", "field"],
    macro: ["macro"],
    derive: ["macro", "derive"],
  } as const),
);

/** The primitive types that a link can name by a symbol or a literal. */
const SIGNS = new Map(
  Object.entries({
    "&": "reference",
    "&mut": "reference",
    "*": "pointer",
    "*const": "pointer",
    "*mut": "pointer",
    "!": "never",
    true: "bool",
    false: "bool",
  }),
);

/** Returns undefined for text that rustdoc does not treat as a path, such as a URL or a few words in brackets. */
export function readLinkPath(destination: string): LinkPath | undefined {
  const [written = "", fragment] = destination.replaceAll("`", "").replace(/\br#/g, "").split("#");
  const [, prefix, rest = "", suffix] = /^(?:(\w+)@)?(.+?)(!\(\)|!\{\}|!\[\]|\(\)|!)?$/s.exec(written.trim()) ?? [];
  const word = prefix ?? (suffix && (suffix === "()" ? "fn" : "macro"));
  const [namespace, ...kinds] = DISAMBIGUATORS.get(word ?? "") ?? [];
  if (destination.includes("/") || (word && !namespace)) return undefined;
  let path = SIGNS.get(rest) ?? rest;
  for (let before = ""; before !== path; ) [before, path] = [path, path.replace(/(?<=\w)(::)?<[^<>]*>/g, "")];
  if (!/^(::)?[\p{L}\p{N}_]+(::[\p{L}\p{N}_]+)*$/u.test(path)) return undefined;
  return { segments: path.split("::"), namespace, kinds: kinds.length > 0 ? kinds : undefined, fragment };
}
