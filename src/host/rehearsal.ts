// A new process runs its search many times slower than a warm one, until V8 has compiled it. So it is run beforehand.

import type { Context, Searchable } from "../library/index.ts";
import { search } from "../library/index.ts";
import { hitRows } from "./rows/hits.ts";

const SAMPLES = 10;

/** Queries of each form, as they are typed, made from items spread through the index. */
function* sampleQueries({ index }: Searchable): Generator<string> {
  const { functions } = index.columns;
  for (let sample = 0; sample < Math.min(SAMPLES, functions.length); sample++) {
    const row = functions[Math.floor((sample * Math.min(functions.length, 1000)) / SAMPLES)] ?? 0;
    const [name = "", owner = ""] = index.segments(row).reverse();
    for (const query of [name, owner, `${owner}::${name}`, `${owner.toLowerCase()} ${name}`]) {
      const from = Math.max(1, query.length - name.length - 1);
      for (let length = from; length <= Math.min(query.length, from + 4); length++) yield query.slice(0, length);
    }
    const returned = /-> \w+/.exec(index.signature(row))?.[0] ?? "->";
    yield* [`${owner} ${returned}`, `&T ${returned}`];
  }
}

export async function* rehearsal(context: Context, scope: Searchable[]): AsyncGenerator<void> {
  for (const text of scope[0] ? sampleQueries(scope[0]) : []) {
    JSON.stringify(await hitRows(context, search(scope, text, 100), false));
    yield;
  }
}
