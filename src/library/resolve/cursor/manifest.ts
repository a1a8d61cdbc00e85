import { featureAt } from "../../../code/manifest-feature.ts";
import { dependencyAt } from "../../../code/manifest-line.ts";
import { DocsError } from "../../../model/errors.ts";
import type { Context } from "../../context.ts";
import { resolveCrate } from "../crate-page.ts";
import { findRoot } from "../query.ts";
import type { Resolution } from "../resolution.ts";

/**
 * The manifest's package name, if the project has that package. An unknown name may be private, and is never sent out.
 */
async function ownPackage(context: Context, lines: string[]): Promise<string> {
  const start = lines.findIndex((line) => /^\W*\[package\]/.test(line));
  const name = start < 0 ? undefined : /^\s*name\s*=\s*["']([\w-]+)/m.exec(lines.slice(start).join("\n"))?.[1];
  if (name && (await context.project())?.find(name)) return name;
  throw new DocsError("missing", { cause: "this manifest is of no package of the project", advice: "save it first" });
}

/** What a place in Cargo.toml is about. `row` counts from 0, and `column` in bytes. */
export async function resolveManifestCursor(
  context: Context,
  lines: string[],
  row: number,
  column = 0,
): Promise<Resolution> {
  const named = featureAt(lines, row, column);
  if (named?.feature) {
    const crate = named.dependency ?? (await ownPackage(context, lines));
    const address = await resolveCrate(context, crate, "features");
    return { type: "address", address: { ...address, fragment: named.feature } };
  }
  const key = named?.dependency ?? dependencyAt(lines, row);
  if (!key) throw new DocsError("missing", { cause: "there is no dependency on this line" });
  return { type: "address", address: await findRoot(context, key) };
}
