// rustdoc prints a type by its bare name, and only a link's hover text tells it from another of that name.

import { lastSegment } from "../../model/entry.ts";
import { addTo } from "../../model/maps.ts";
import { distinctSpellings } from "../../model/namesakes.ts";

/** A list of implementors and a `use` line have the modules in front already. */
const TYPE_LINK = /(?<!::)<a class="(?:struct|enum|union|trait|type)" href="([^"#]*)" title="\w+ ([\w:]+)">(?=\w)/g;
/** To every reader, a bare `Result` is this one. */
const PRELUDE =
  /^(std|core|alloc)::(option::Option|result::Result|vec::Vec|string::String|boxed::Box|iter::(traits::\w+::)?(Into)?Iterator)$/;

/** The modules to print in front of each type that has a namesake in `html`, by its path. `file` is the page's own. */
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
