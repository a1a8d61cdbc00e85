import type { Searchable } from "../../index/doc-index.ts";
import { filterMethods } from "../../search/names/method-filter.ts";
import { search } from "../../search/search.ts";
import type { Method } from "../../types/methods.ts";
import { methodsOf } from "../../types/methods.ts";
import type { Context } from "../context.ts";
import { throughReexports } from "../resolve/reexports/queries.ts";

export interface MethodList {
  /** The methods whose names match what the user has typed, best first. An empty filter gives them all. */
  matching(filter: string): Method[];
  all: Method[];
}

/** Everything that can be called on a value of this type. For an unknown type, the error suggests similar names. */
export function methodsIn(scope: Searchable[], type: string): Method[] {
  return methodsOf(scope, type, (name) =>
    search(scope, `type:${name}`, 3).hits.map(({ index, row }) => index.path(row)),
  );
}

/** As `methodsIn`, after loading the crates that the type's re-exported paths lead to. */
export async function methodListOf(context: Context, scope: Searchable[], type: string): Promise<MethodList> {
  const followed = await throughReexports(context, scope, type);
  const all = methodsIn(followed.scope, followed.type);
  return { all, matching: (filter) => filterMethods(all, filter) };
}
