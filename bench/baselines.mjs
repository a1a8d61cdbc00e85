// The baselines that need a process of their own. Each prints its milliseconds.
import { readFileSync } from "node:fs";
import { gunzipSync } from "node:zlib";
import { Parser } from "htmlparser2";

const [which, file] = process.argv.slice(2);
const start = performance.now();
if (which === "json") JSON.parse(gunzipSync(readFileSync(file)).toString());
else for (const page of readFileSync(file, "utf8").split("\n")) new Parser({}).end(readFileSync(page, "utf8"));
console.log(performance.now() - start);
