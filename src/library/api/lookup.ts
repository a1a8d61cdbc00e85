import { type Address, parseUrl } from "../../model/address.ts";
import type { Entry } from "../../model/entry.ts";
import { addressOf } from "../catalog/entries.ts";
import type { Context } from "../context.ts";
import { addressOfLink } from "../resolve/anchors.ts";
import { onlyAddress, queryAmong } from "../resolve/choices.ts";
import type { CursorRequest } from "../resolve/cursor/cursor.ts";
import type { Diagnostic } from "../resolve/diagnostic/diagnostic.ts";
import type { QueryOptions } from "../resolve/paths/paths.ts";
import { resolveQuery } from "../resolve/query.ts";
import type { Resolution } from "../resolve/resolution.ts";

/** Several items that a query can mean. */
interface Ambiguity {
  title: string;
  entries: Entry[];
  /** A query that opens this one and none of the others. */
  queryFor(entry: Entry): string;
}

/** What the user points at in an editor. `row` counts from 0, and `column` in bytes. */
type Pointer =
  | ({ type: "code" } & CursorRequest)
  | { type: "manifest"; lines: string[]; row: number; column: number }
  | ({ type: "diagnostic" } & Diagnostic)
  /** The docs URL that rust-analyzer gave for the cursor. */
  | { type: "analyzer"; url: string };

/** If the file is one of our read-only copies, reads it as part of the crate that it came from. */
async function inOriginalCrate(context: Context, cursor: CursorRequest): Promise<CursorRequest> {
  return (await import("../catalog/packages/code.ts")).asOriginal(context, cursor);
}

/** Finds the item that a user names or points at. It renders nothing. */
export const lookup = {
  /** A path, an error code, a lint or a URL, as typed after `open`. */
  query(context: Context, query: string, options?: QueryOptions): Promise<Resolution> {
    return resolveQuery(context, query, options);
  },

  /** As `query`, for a front end that has no picker and so lists the candidates as text. */
  async page(context: Context, query: string, source?: string): Promise<{ address: Address } | Ambiguity> {
    const resolution = await resolveQuery(context, query, { source });
    if (resolution.type !== "candidates") return { address: onlyAddress(resolution) };
    const { title, entries } = resolution;
    return { title, entries, queryFor: (entry) => queryAmong(entries, entry) };
  },

  /** The URL of an entry or a picker's row. Fails if it is not documentation. */
  url(context: Context, url: string): Address {
    return addressOf(context, url);
  },

  /** A link on a page, whose anchor is checked. Gives nothing if the link leads out of the documentation. */
  async link(context: Context, url: string): Promise<Address | undefined> {
    const address = parseUrl(url, context.library.settings);
    return address && addressOfLink(context, address);
  },

  /** The item under the cursor, in Rust code, a Cargo.toml or a compiler's message. */
  async cursor(context: Context, at: Pointer): Promise<Resolution> {
    switch (at.type) {
      case "code":
        return (await import("../resolve/cursor/cursor.ts")).resolveCursor(context, await inOriginalCrate(context, at));
      case "manifest":
        return (await import("../resolve/cursor/manifest.ts")).resolveManifestCursor(
          context,
          at.lines,
          at.row,
          at.column,
        );
      case "diagnostic": {
        const { type: _, ...diagnostic } = at;
        return (await import("../resolve/diagnostic/diagnostic.ts")).resolveDiagnostic(context, diagnostic);
      }
      case "analyzer":
        return (await import("../resolve/cursor/analyzer.ts")).resolveAnalyzerUrl(context, at.url);
    }
  },

  /** Whether the code alone identifies the item under the cursor, so that the editor need not ask rust-analyzer. */
  async isCursorSettled(context: Context, at: CursorRequest): Promise<boolean> {
    return (await import("../resolve/cursor/cursor.ts")).isCursorSettled(context, await inOriginalCrate(context, at));
  },
};
