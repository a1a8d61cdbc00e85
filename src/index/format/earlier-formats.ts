// Converts indexes that earlier releases cached, since one built from docs.rs's archive cannot be rebuilt offline.

import { lastSegment } from "../../model/entry.ts";
import { fileOfItem, KINDS } from "../../model/kind.ts";
import { IndexDraft, type Row } from "../building/draft.ts";
import { encodeIndex } from "../building/encode.ts";
import { linked, NAMEABLE, packOrigin } from "../rows/links.ts";
import { type IndexHeader, NONE } from "./columns.ts";
import { textReader, unpack } from "./packing.ts";

const words = (text: string) => text.split(/\s+/);

/** The newest first. */
export const EARLIER_LAYOUTS = [
  {
    format: 8,
    bytes: words("text nameLetters kind flags weight tier"),
    words: words(`textStart nameText nameStart nameMask nameInitials nameRowStart nameRows scopeParent scopeName
      name scope page anchor summary signature context features shape note parent target twin childStart children
      implOwner implHeader implTrait implItems implTarget`),
  },
  {
    format: 2,
    bytes: words("text nameLetters kind flags weight"),
    words: words(`textStart nameText nameStart nameMask nameRowStart nameRows scopeParent scopeName
      name scope page anchor summary signature context features parent target twin childStart children
      inputMask outputMask implOwner implHeader implTrait implItems implTarget`),
  },
];

/** Adds a link to `path` on the first occurrence of its last segment that follows the pattern `after`. */
function withLink(text: string, after: string, path: string, kind: Row["kind"] = "trait"): string {
  const name = lastSegment(path).replace(/[^\p{XID_Continue}]/gu, "");
  const pattern = new RegExp(`(?<=${after})${name}(?!\\p{XID_Continue})`, "u");
  return name ? text.replace(pattern, () => linked(packOrigin({ kind, path, release: "" }), name)) : text;
}

/**
 * Converts an old index. Old formats record only each impl's type and trait, so other types in signatures are unknown.
 */
export function carriedOver(layout: (typeof EARLIER_LAYOUTS)[number], packed: Uint8Array): Uint8Array {
  const { header, arrays: unpacked } = unpack<IndexHeader, string, string>(layout, packed);
  const arrays: Partial<Record<string, Uint8Array | Uint32Array>> = unpacked;
  const at = (column: string, row: number) => arrays[column]?.[row] ?? NONE;
  const read = textReader(Uint8Array.from(arrays.text ?? []), Uint32Array.from(arrays.textStart ?? []));
  const text = (column: string, row: number) => (arrays[column] ? read(at(column, row)) : "");
  const pathIn = (scope: number, name: number): string =>
    (scope === NONE ? "" : `${pathIn(at("scopeParent", scope), at("scopeName", scope))}::`) + text("nameText", name);
  const rows = Array.from(arrays.kind ?? [], (kind, row): Row => {
    const [path, page] = [pathIn(at("scope", row), at("name", row)), text("page", row)];
    return {
      kind: KINDS[kind] ?? "mod",
      path,
      page: /^[a-z]+$/.test(page) ? fileOfItem(path, page) : page,
      anchor: text("anchor", row),
      summary: text("summary", row),
      comment: "",
      signature: text("signature", row),
      detail: text("context", row),
      features: text("features", row),
      shape: text("shape", row),
      note: text("note", row),
      flags: at("flags", row),
      mentions: 2 ** ((at("weight", row) + 0.5) / 20) - 1,
      identity: at("parent", row) === NONE ? at("twin", row) : undefined,
      position: row,
    };
  });
  const draft = new IndexDraft();
  for (const row of rows) {
    row.parent = rows[at("parent", row.position)];
    if (row.position >= header.listed) row.aliasOf = rows[at("target", row.position)];
    else if (NAMEABLE.includes(row.kind)) row.detail = "";
    draft.restore(row);
  }
  draft.foreignGlobs.push(...(header.foreignGlobs ?? []));
  for (const impl of arrays.implOwner?.keys() ?? []) {
    const owner = rows[at("implOwner", impl)];
    const withTrait = withLink(text("implHeader", impl), "(?:impl|>) ", text("implTrait", impl));
    const derefTo = text("implTarget", impl);
    draft.impls.push({
      header: owner ? withLink(withTrait, " for (?:&(?:'\\w+ )?(?:mut )?)?", owner.path, owner.kind) : withTrait,
      items: withLink(
        text("implItems", impl),
        "type Target = ",
        derefTo,
        rows.find(({ path }) => path === derefTo)?.kind ?? "struct",
      ),
    });
  }
  const notice = {
    subject: `${header.crate} ${header.version}`,
    cause: "{subject} {was} indexed by an earlier rust-docs, so {its} types are unknown until you are online",
  };
  const { crate, library, version, siteUrl, builtFrom, build } = header;
  const fields = {
    crate,
    library,
    version,
    siteUrl,
    builtFrom,
    notices: [notice],
    isProvisional: true,
    isCarriedOver: true,
  };
  return encodeIndex(draft, fields, build);
}
