import { featureAt } from "../../code/manifest-feature.ts";
import { dependencyAt } from "../../code/manifest-line.ts";
import { DocsError } from "../../model/errors.ts";
import type { Context } from "../context.ts";
import { resolveCrate } from "./crate-page.ts";
import type { Resolution } from "./resolution.ts";
import { findRoot } from "./targets.ts";

/** What a place in Cargo.toml is about. `row` counts from 0, and `column` in bytes. */
export async function resolveManifestCursor(
  context: Context,
  lines: string[],
  row: number,
  column = 0,
): Promise<Resolution> {
  const named = featureAt(lines, row, column);
  if (named?.feature) {
    const crate =
      named.dependency ?? (await context.project())?.members.find(({ folder }) => folder === context.folder)?.name;
    if (!crate) throw new DocsError("missing", "this manifest has no package, and so no features");
    const address = await resolveCrate(context, crate, "features");
    return { type: "address", address: { ...address, fragment: named.feature } };
  }
  const key = named?.dependency ?? dependencyAt(lines, row);
  if (!key) throw new DocsError("missing", "there is no dependency on this line");
  return { type: "address", address: await findRoot(context, key) };
}
