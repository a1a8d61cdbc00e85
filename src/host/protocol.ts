// Every request that the Lua shim can make. `npm run protocol` writes the same types for Lua.
import type { DeclaredRequest } from "./request.ts";
import * as crate from "./requests/crate.ts";
import * as cursor from "./requests/cursor.ts";
import * as diff from "./requests/diff.ts";
import * as history from "./requests/history.ts";
import * as items from "./requests/items.ts";
import * as lookups from "./requests/lookups.ts";
import * as page from "./requests/page.ts";
import * as preview from "./requests/preview.ts";
import * as related from "./requests/related.ts";
import * as sources from "./requests/sources.ts";
import * as target from "./requests/target.ts";
import * as work from "./requests/work.ts";

export const REQUESTS = new Map<string, DeclaredRequest>(
  Object.entries({
    ...lookups,
    ...crate,
    ...cursor,
    ...diff,
    ...page,
    ...history,
    ...items,
    ...preview,
    ...related,
    ...sources,
    ...target,
    ...work,
  }),
);

export type Message =
  | { id: number; result: unknown }
  | { id: number; error: string; kind?: string; offer?: { source: string; cause: string } }
  | { event: "progress"; lines: string[] }
  | { event: "notice"; message: string }
  | { event: "changed" };
