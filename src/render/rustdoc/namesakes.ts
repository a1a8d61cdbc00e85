// rustdoc prints a type by its bare name. Only the link's `title` tells it from another type of the same name.

import { lastSegment } from "../../model/entry.ts";
import { addTo } from "../../model/maps.ts";
import { distinctSpellings } from "../../model/namesakes.ts";

/** Skips links after `::`, since lists of implementors and `use` lines are already qualified. */
const TYPE_LINK = /(?<!::)<a class="(?:struct|enum|union|trait|type)" href="([^"#]*)" title="\w+ ([\w:]+)">(?=\w)/g;
/** Readers take a bare `Result` or `Vec` to be the prelude's, so these stay unqualified. */
const PRELUDE =
  /^(std|core|alloc)::(option::Option|result::Result|vec::Vec|string::String|boxed::Box|iter::(traits::\w+::)?(Into)?Iterator)$/;

/** Maps the path of each type with a clashing name in `html` to the modules to print before it. `file` is this page. */
export function qualifiersIn(html: string, file: string): Map<string, string> {
  const hrefs = new Map<string, string>();
  for (const [, href = "", path = ""] of html.matchAll(TYPE_LINK)) if (!hrefs.has(path)) hrefs.set(path, href);
  const byName = new Map<string, string[]>();
  for (const path of hrefs.keys()) addTo(byName, lastSegment(path), path);
  const qualifiers = new Map<string, string>();
  for (const [name, paths] of byName) {
    if (paths.length < 2) continue;
    const bare = paths.find((path) => hrefs.get(path) === file) ?? paths.find((path) => PRELUDE.test(path));
    const isForeign = (path: string) => /^(https?:|(\.\.\/)+(core|alloc)\/)/.test(hrefs.get(path) ?? "");
    const spellings = distinctSpellings(paths.map((path) => ({ path, isDefinition: isForeign(path) })));
    for (const [at, path] of paths.entries())
      if (path !== bare) qualifiers.set(path, (spellings[at] ?? path).slice(0, -name.length));
  }
  return qualifiers;
}

export function withQualifiers(html: string, qualifiers: Map<string, string>): string {
  return qualifiers.size > 0 ? html.replace(TYPE_LINK, (link, _, path) => (qualifiers.get(path) ?? "") + link) : html;
}
