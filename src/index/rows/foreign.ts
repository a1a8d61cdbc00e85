// Re-exports of items that another crate documents. The index knows only where they lead.

import { firstSegment } from "../../model/entry.ts";
import type { Kind } from "../../model/kind.ts";
import type { DocIndex } from "../doc-index.ts";
import { Flag } from "../format/columns.ts";

export interface Foreign {
  /** The path in the re-exporting crate. For a glob, the path of the module that contains it. */
  path: string;
  /** A guess if `defined` is empty. */
  kind: Kind;
  /** The path in the `use` line. */
  written: string;
  /** Where it is defined, which may be in a private module. Empty if rustdoc does not say. */
  defined: string;
  /** The item's page, as an absolute URL or a file of this site. Empty if rustdoc gives no link. */
  link: string;
}

/** The re-exports of other crates' items that have this last segment. */
export function foreignNamed(index: DocIndex, name: string): Foreign[] {
  return index
    .everyRowNamed(name)
    .filter((row) => index.hasFlag(row, Flag.foreign))
    .map((row) => foreignAt(index, row));
}

export function foreignAt(index: DocIndex, row: number): Foreign {
  const [written = "", defined = "", link = ""] = index.detail(row).split(" ");
  return { path: index.path(row), kind: index.kind(row), written, defined, link };
}

export function packForeign({ written, defined, link }: Foreign): string {
  return [written, defined, link].join(" ");
}

/** The library that defines the item, as far as is known. */
export function libraryOfForeign({ written, defined }: Foreign): string {
  return firstSegment(defined || written);
}
