import { setTimeout } from "node:timers/promises";
import type { Kind } from "../../model/kind.ts";
import { search } from "../../search/search.ts";
import { defaultSource, openSource } from "../catalog/sources.ts";
import type { Context } from "../context.ts";
import { reexportedHits } from "../resolve/reexports/queries.ts";

const MOST_COMPLETIONS = 200;
/** Completion waits this long, then offers what is indexed. The rest goes on loading. */
const PATIENCE_MS = 500;

/** Paths that complete the typed text, written in the same form. If there are none, the best fuzzy matches. */
export async function pathsAfter(
  context: Context,
  source: string | undefined,
  lead: string,
  kinds?: readonly Kind[],
): Promise<string[]> {
  const collection = await openSource(context.with({ signal: undefined }), source ?? defaultSource(context), () => {});
  const scope = await collection.complete(PATIENCE_MS);
  const reexported = await Promise.race([
    reexportedHits(context.with({ signal: undefined }), scope, lead, MOST_COMPLETIONS).catch(() => []),
    setTimeout(PATIENCE_MS, [], { ref: false }),
  ]);
  const paths = [...reexported, ...search(scope, lead, 5 * MOST_COMPLETIONS).hits]
    .filter(({ index, row }) => kinds?.includes(index.kind(row)) ?? true)
    .map(({ index, row, shownPath }) => (shownPath ?? index.path(row)).split("::"));
  const depth = lead.split("::").length;
  const continuing = paths.map((segments) => segments.slice(-depth).join("::")).filter((path) => path.startsWith(lead));
  return [...new Set(continuing.length > 0 ? continuing : paths.map((segments) => segments.join("::")))].slice(
    0,
    MOST_COMPLETIONS,
  );
}
