import { RUST_DOCS } from "../../model/address.ts";
import { lastSegment } from "../../model/entry.ts";
import { fileOfItem, kindOfRustdocWord } from "../../model/kind.ts";
import type { Foreign } from "../rows/foreign.ts";
import type { Digest, Item } from "./digest.ts";
import type { ExternalCrate, PathSummary } from "./schema.ts";

const WORDS = new Map(
  Object.entries({
    module: "mod",
    function: "fn",
    type_alias: "type",
    trait_alias: "traitalias",
    extern_type: "foreigntype",
    proc_derive: "derive",
    proc_attribute: "attr",
  }),
);
const PRIMITIVE = /^(?:(?:::)?(?:std|core)::primitive::)?(?:[iu](?:\d+|size)|f\d+|bool|char|str)$/;

/** The word that rustdoc uses in file names for one of the JSON's item kinds: `mod` for `module`. */
export function wordOfKind(kind: string): string {
  return WORDS.get(kind) ?? kind;
}

export function importedWord(digest: Digest, use: Item): string {
  return wordOfKind(digest.paths.get(use.imported ?? -1)?.kind ?? "module");
}

/** rustdoc links to the page at an item's definition path. If that path is private, the page is a redirect. */
function fileOf({ path }: PathSummary, word: string): string {
  if (word === "mod") return `${path.join("/")}/index.html`;
  if (word === "variant") return `${fileOfItem(path.slice(0, -1).join("::"), "enum")}#variant.${path.at(-1)}`;
  return fileOfItem(path.join("::"), word);
}

/**
 * What a `use` imports from outside the crate being indexed. `home` is the crate of `digest`, if that is a dependency.
 */
export function foreignOfUse(path: string, digest: Digest, use: Item, home?: ExternalCrate): Foreign | undefined {
  const written = (use.source ?? "").replace(/^::|r#/g, "");
  if (use.imported === undefined && PRIMITIVE.test(written)) {
    const defined = `std::${lastSegment(written)}`;
    return {
      path,
      kind: "primitive",
      written,
      defined,
      link: `${RUST_DOCS}/stable/${fileOfItem(defined, "primitive")}`,
    };
  }
  const whole = use.imported === undefined ? [...digest.crates].find(([, { name }]) => name === written) : undefined;
  const summary = whole
    ? { crate_id: whole[0], path: [written], kind: "module" }
    : digest.paths.get(use.imported ?? -1);
  const crate = summary && (summary.crate_id === 0 ? home : digest.crates.get(summary.crate_id));
  const word = importedWord(digest, use);
  const kind = word === "mod" ? word : kindOfRustdocWord(word);
  if (!summary || !crate || !kind) return undefined;
  const root = /^https?:\/\/[!-~]+$/.exec(crate.html_root_url ?? "")?.[0].replace(/\/?$/, "/");
  return { path, kind, written, defined: summary.path.join("::"), link: root ? root + fileOf(summary, word) : "" };
}
