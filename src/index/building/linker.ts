// Resolves the links in a draft to row numbers, once the rows are sorted.

import { firstSegment, lastSegment, STD_CRATES } from "../../model/entry.ts";
import { memoized } from "../../model/maps.ts";
import { primitiveOfType } from "../../model/path-text.ts";
import { printable } from "../../model/text.ts";
import { LINK_END, LINK_START, linked, NAMEABLE, packOrigin, readOrigin, splitLink, storedKey } from "../rows/links.ts";
import { implParts, NAME_LETTER, typeName } from "../rows/names.ts";
import type { IndexDraft, Row, TraitImpl } from "./draft.ts";

const MARKS = `${LINK_START}${LINK_END}`;
const LINKED_NAME = new RegExp(`${LINK_START}([^${MARKS}]*)${LINK_END}((?:r#)?${NAME_LETTER}+)|[${MARKS}]`, "g");
const LONGEST_ALIAS_CHAIN = 8;

interface Link {
  /** Empty where the docs link nothing. */
  key: string;
  row?: Row;
  /** A row's public name, or the name that another crate's item was defined with. */
  name: string;
  isAlias: boolean;
}

export class Linker {
  /** The packed origins of the other crates' items that signatures name. */
  readonly foreign: string[] = [];
  private readonly links = new Map<string, Link>();
  private readonly texts = new Map<string, { text: string; hasOtherNames: boolean }>();
  private readonly byOrigin = new Map<string, Row>();

  /** For an item with pages at several paths, `bestOf` gives the canonical row. */
  constructor(
    private readonly draft: IndexDraft,
    private readonly library: string,
    private readonly bestOf: (row: Row) => Row,
  ) {
    for (const row of draft.rows)
      if (row.detail && !row.aliasOf && NAMEABLE.includes(row.kind))
        this.byOrigin.set(readOrigin(row.detail).path, row);
  }

  /** Keyed by origin, since a draft that is built from several files has several link keys for one item. */
  private readonly entryOf = memoized((origin: string) => this.foreign.push(origin) - 1);

  private link(draftKey: string): Link {
    const known = this.links.get(draftKey);
    if (known) return known;
    const destination = draftKey.includes("|") ? readOrigin(draftKey) : this.draft.linkDestinations.get(draftKey);
    const found =
      destination && "release" in destination
        ? (this.draft.rowAt(destination) ?? this.byOrigin.get(destination.path))
        : destination;
    const row = found && this.bestOf(found);
    const entry =
      !row && destination && "release" in destination ? this.entryOf(printable(packOrigin(destination))) : -1;
    const key = row ? storedKey({ row: row.position }) : entry < 0 ? "" : storedKey({ entry });
    const link = {
      key,
      row,
      name: lastSegment((row ?? destination)?.path ?? ""),
      isAlias: (row ?? destination)?.kind === "typedef",
    };
    this.links.set(draftKey, link);
    return link;
  }

  /**
   * Converts a draft's text to its stored form. `hasOtherNames` is set if a type in it is an alias or a renamed import.
   */
  stored(draftText: string): { text: string; hasOtherNames: boolean } {
    const known = this.texts.get(draftText);
    if (known) return known;
    let hasOtherNames = false;
    const text = draftText.replace(LINKED_NAME, (_, draftKey?: string, written = "") => {
      if (draftKey === undefined) return "\ufffd";
      const { key, row, name, isAlias } = this.link(draftKey);
      if (key) hasOtherNames ||= isAlias || (!row && name !== written);
      // A signature has the name that its author imported, which need not be public.
      return key ? linked(key, row ? typeName(name) : written) : written;
    });
    const stored = { text, hasOtherNames };
    this.texts.set(draftText, stored);
    return stored;
  }

  /** The row of the type that `text` starts with, after skipping `&` and `dyn` and following type aliases. */
  private rowOfType(text: string, depth = 0): Row | undefined {
    const bare = text.replace(/^(?:&(?:'\S+ )?(?:mut )?|\(?dyn )+/, "");
    const [key] = splitLink(bare);
    if (key === undefined) {
      const name = primitiveOfType(bare) ?? bare;
      return this.library === "std" ? this.draft.find("primitive", `std::${name}`) : undefined;
    }
    const { row } = this.link(key);
    if (row?.kind !== "typedef" || depth > LONGEST_ALIAS_CHAIN) return row;
    const named = row.signature.slice(row.signature.search(/ = (?![^<]*> = )|$/) + " = ".length);
    // If the aliased type is hidden from the docs, the alias's row takes its place.
    return (
      this.rowOfType(named, depth + 1) ?? (named.startsWith(LINK_START) || /^[^A-Z]/.test(named) ? undefined : row)
    );
  }

  /**
   * The impls without duplicates, each with the row of its `Self` type if there is one. rustdoc repeats an impl on the
   * page of each item that it names.
   */
  impls(): (TraitImpl & { owner?: Row })[] {
    const byHeader = new Map<string, TraitImpl & { owner?: Row }>();
    for (const impl of this.draft.impls) {
      const { text: header } = this.stored(impl.header);
      if ((byHeader.get(header)?.items.length ?? -1) >= impl.items.length) continue;
      byHeader.set(header, { ...impl, owner: this.rowOfType(implParts(impl.header).type) });
    }
    return [...byHeader.values()];
  }
}

/** The libraries that define the items of a draft. std's libraries, such as core and alloc, count as one. */
export function homesOf(draft: IndexDraft, library: string): string[] {
  const origins = draft.rows.filter(({ kind, detail, aliasOf }) => detail && !aliasOf && NAMEABLE.includes(kind));
  const homes = origins.map(({ detail }) => firstSegment(readOrigin(detail).path));
  return [...new Set([library, ...homes].map((home) => (STD_CRATES.includes(home) ? "std" : home)))];
}
