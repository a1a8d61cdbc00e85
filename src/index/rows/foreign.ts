// Re-exports of what another crate documents. The index knows where they lead, and nothing of what is there.

import { firstSegment } from "../../model/entry.ts";
import type { Kind } from "../../model/kind.ts";
import type { DocIndex } from "../doc-index.ts";
import { Flag } from "../format/columns.ts";

export interface Foreign {
  /** Its path in the re-exporting crate. For a glob, that of the module that has the glob. */
  path: string;
  /** Only a likelihood where `defined` is empty. */
  kind: Kind;
  /** The path in the `use` line. */
  written: string;
  /** Where it is defined, which may be in a private module. Empty if rustdoc does not say. */
  defined: string;
  /** Its page: a whole address, or a file of this site. Empty if rustdoc gives no link. */
  link: string;
}

/** What `Foreign` re-exports have this last segment. */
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

/** The library that has it, as far as is known. */
export function libraryOfForeign({ written, defined }: Foreign): string {
  return firstSegment(defined || written);
}
