import type { Searchable } from "../../index/doc-index.ts";
import { search } from "../../search/search.ts";
import type { Method } from "../../types/methods.ts";
import { methodsOf } from "../../types/methods.ts";

/** Everything that can be called on a value of this type. An unknown type fails with near names. */
export function methodsIn(scope: Searchable[], type: string): Method[] {
  return methodsOf(scope, type, (name) =>
    search(scope, `type:${name}`, 3).hits.map(({ index, row }) => index.path(row)),
  );
}
