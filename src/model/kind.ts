/** In the order in which lists show them. */
export const KINDS = [
  "mod",
  "struct",
  "enum",
  "union",
  "trait",
  "typedef",
  "primitive",
  "keyword",
  "macro",
  "derive",
  "attr",
  "const",
  "static",
  "fn",
  "method",
  "variant",
  "field",
  "assoctype",
  "assocconst",
  "error",
  "chapter",
] as const;

export type Kind = (typeof KINDS)[number];

export const TYPE_KINDS: readonly Kind[] = ["struct", "enum", "union", "typedef", "primitive"];
export const MACRO_KINDS: readonly Kind[] = ["macro", "derive", "attr"];
export const MEMBER_KINDS: readonly Kind[] = ["method", "variant", "field", "assoctype", "assocconst"];

const NAMESPACES: readonly (readonly Kind[])[] = [
  ["mod", "trait", ...TYPE_KINDS],
  MACRO_KINDS,
  ["fn", "const", "static"],
];

/** The kinds in the same namespace as `kind`. Rust has separate namespaces for types, macros and values. */
export function namesakeKinds(kind: Kind): readonly Kind[] {
  return NAMESPACES.find((kinds) => kinds.includes(kind)) ?? [kind];
}

/** rustdoc's word for a kind, in file names (`struct.Vec.html`) and anchors (`method.push`). */
const RUSTDOC_WORDS = new Map<string, Kind>(
  Object.entries({
    struct: "struct",
    enum: "enum",
    union: "union",
    trait: "trait",
    traitalias: "trait",
    type: "typedef",
    foreigntype: "typedef",
    primitive: "primitive",
    keyword: "keyword",
    macro: "macro",
    derive: "derive",
    attr: "attr",
    attribute: "attr",
    constant: "const",
    static: "static",
    fn: "fn",
    method: "method",
    tymethod: "method",
    variant: "variant",
    structfield: "field",
    associatedtype: "assoctype",
    associatedconstant: "assocconst",
  } as const),
);

export function kindOfRustdocWord(word: string): Kind | undefined {
  return RUSTDOC_WORDS.get(word);
}

const FILTER_WORDS = new Map<string, readonly Kind[]>([
  ...[...RUSTDOC_WORDS].map(([word, kind]): [string, Kind[]] => [word, [kind]]),
  ...KINDS.map((kind): [string, Kind[]] => [kind, [kind]]),
  ["module", ["mod"]],
  ["fn", ["fn", "method"]],
  ["function", ["fn", "method"]],
  ["const", ["const", "assocconst"]],
  ["constant", ["const", "assocconst"]],
  ["type", [...TYPE_KINDS, "assoctype"]],
  ["tyalias", ["typedef"]],
  ["typealias", ["typedef"]],
  ["prim", ["primitive"]],
  ["macro", MACRO_KINDS],
  ["value", ["fn", "method", "const", "static", "assocconst", "variant"]],
]);

/** The kinds that a word stands for in a `fn:` filter or a `fn@` prefix. */
export function kindsOfFilter(word: string): readonly Kind[] | undefined {
  return FILTER_WORDS.get(word.toLowerCase());
}

/** The member that an anchor such as `method.len-1` or `variant.Move.field.x` names. */
export function memberOfAnchor(anchor: string): { kind: Kind; name: string; variant?: string } | undefined {
  const [, word, name, field] = /^([a-z]+)\.([^.-]+)(?:\.field\.([^.-]+))?(?:-\d+)?$/.exec(anchor) ?? [];
  const kind = kindOfRustdocWord(word ?? "");
  if (!name || !kind || !MEMBER_KINDS.includes(kind)) return undefined;
  return field ? { kind: "field", name: field, variant: name } : { kind, name };
}

/** The item that a file such as `std/vec/struct.Vec.html` documents. */
export function itemOfFile(file: string): { kind: Kind; path: string } | undefined {
  const baseAt = file.lastIndexOf("/") + 1;
  const [base, module] = [file.slice(baseAt), file.slice(0, baseAt).replaceAll("/", "::")];
  if (base === "index.html") return module ? { kind: "mod", path: module.slice(0, -2) } : undefined;
  const [, word, name] = /^([a-z]+)\.([^.]+)\.html$/.exec(base) ?? [];
  const kind = kindOfRustdocWord(word ?? "");
  if (!name || !kind) return undefined;
  // rustdoc renames this one page, which would clash with `self` where file names ignore case.
  return { kind, path: module + (kind === "keyword" && name === "SelfTy" ? "Self" : name) };
}

/** The file that documents an item. `word` is rustdoc's word for the item's kind, such as `struct`. */
export function fileOfItem(path: string, word: string): string {
  const nameAt = path.lastIndexOf(":") + 1;
  return `${path.slice(0, nameAt).replaceAll("::", "/")}${word}.${path.slice(nameAt)}.html`;
}
