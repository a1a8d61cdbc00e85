import { dependencyAt } from "../../code/manifest-line.ts";
import { DocsError } from "../../model/errors.ts";
import type { Context } from "../context.ts";
import type { Resolution } from "./resolution.ts";
import { findRoot } from "./targets.ts";

/** What a line of Cargo.toml is about. `row` counts from 0. */
export async function resolveManifestCursor(context: Context, lines: string[], row: number): Promise<Resolution> {
  const key = dependencyAt(lines, row);
  if (!key) throw new DocsError("missing", "there is no dependency on this line");
  return { type: "address", address: await findRoot(context, key) };
}
