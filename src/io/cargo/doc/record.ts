// Records where Cargo wrote docs, since a later session's environment may name another target folder.

import type { DiskCache } from "../../store/cache.ts";
import type { BuiltDocs } from "./folders.ts";

const keyOf = (root: string) => `cargo doc ${root}`;

export function recallBuilds(cache: DiskCache, root: string): BuiltDocs[] {
  return cache.getJson<BuiltDocs[]>(keyOf(root))?.value ?? [];
}

export function rememberBuilds(cache: DiskCache, root: string, built: BuiltDocs[]): Promise<void> {
  const placeOf = (docs: BuiltDocs) => `${docs.root} ${docs.library}`;
  const overwritten = new Set(built.map(placeOf));
  const others = recallBuilds(cache, root).filter((docs) => !overwritten.has(placeOf(docs)));
  return cache.putJson(keyOf(root), [...built, ...others]);
}
