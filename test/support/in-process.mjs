import { join } from "node:path";
import { ROOT } from "../../scripts/dependencies.mjs";
import { urlOf } from "../../src/library/catalog/sites/reading.ts";
import { placeOf } from "../../src/library/catalog/sites/sites.ts";
import { Library } from "../../src/library/index.ts";
import { resolveQuery } from "../../src/library/resolve/query.ts";
import { withFragment } from "../../src/model/address.ts";
import { resolveSettings } from "../../src/model/settings.ts";

// Indexing threads are started from the bundle, which they find by its folder.
globalThis.__dirname = join(ROOT, "dist");

/** The library in the test's own process. Its notices are appended to `notices`. */
export function libraryIn(env, notices = []) {
  return new Library(resolveSettings({}, env), { notice: (message) => notices.push(message), progress() {} });
}

/** `{ url }` for the place that a query opens, `{ offered }` for a choice, or `{ refusal }`. It renders no page. */
export async function outcomeOf(context, query, options) {
  try {
    const { address, entries } = await resolveQuery(context, query, options);
    if (entries) return { offered: entries.map(({ path }) => path) };
    return { url: withFragment(urlOf(await placeOf(context, address)), address.fragment) };
  } catch (error) {
    if (!error.kind) throw error;
    return { refusal: error.message };
  }
}
