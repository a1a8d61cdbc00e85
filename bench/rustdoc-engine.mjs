// The baseline for search: rustdoc's own engine, as a toolchain's HTML ships it (1.91 or later).
// It reads one query per line, runs each twice, and prints the milliseconds of the second run.
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";

const [html, repeats = "2"] = process.argv.slice(2);
const scriptIn = (folder, prefix) =>
  join(
    html,
    folder,
    readdirSync(join(html, folder)).find((name) => name.startsWith(prefix) && name.endsWith(".js")),
  );
const evaluate = (file, names) =>
  new Function(...Object.keys(names), readFileSync(file, "utf8"))(...Object.values(names));

const stringdex = { exports: {} };
const engine = {};
evaluate(scriptIn("static.files", "stringdex-"), { module: stringdex });
evaluate(scriptIn("static.files", "search-"), {
  exports: engine,
  nonnull: (value) => value,
  nonundef: (value) => value,
});
let receivers;
const loadPart = (...parts) => evaluate(`${join(html, "search.index", ...parts)}.js`, receivers);
const { docSearch, DocSearch } = await engine.initSearch(stringdex.exports.Stringdex, stringdex.exports.RoaringBitmap, {
  loadRoot(callbacks) {
    receivers = callbacks;
    evaluate(scriptIn("search.index", "root"), receivers);
  },
  loadTreeByHash: loadPart,
  loadDataByNameAndHash: loadPart,
});

for (const query of readFileSync(0, "utf8").split("\n").filter(Boolean)) {
  let start;
  for (let run = 0; run < Number(repeats); run++) {
    start = performance.now();
    const { others } = await docSearch.execQuery(DocSearch.parseQuery(query), null, "std");
    let count = 0;
    for await (const _hit of others) if (++count === 50) break;
  }
  console.log(performance.now() - start);
}
