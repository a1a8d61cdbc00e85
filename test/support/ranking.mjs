import { readFileSync } from "node:fs";
import { rows } from "./cli.mjs";

export function tableIn(path) {
  const lines = readFileSync(path, "utf8").split("\n");
  return lines.filter((line) => line && !line.startsWith("#")).map((line) => line.split("\t"));
}

/** Runs a table of queries, right paths and worst ranks, and describes each query that misses. */
export async function missesOf(table, env) {
  const pending = [...table];
  const misses = [];
  const work = async () => {
    for (let row = pending.shift(); row; row = pending.shift()) {
      const [query, right, worst] = row;
      const hits = await rows(["search", query, "--source", "std", "--limit", "10"], env).catch(() => []);
      const isRight = ({ path }) =>
        right.split(" ").some((each) => (each.startsWith("*") ? path.endsWith(each.slice(1)) : path === each));
      if (!hits.slice(0, Number(worst)).some(isRight))
        misses.push(
          `${query} gave ${hits
            .slice(0, 5)
            .map(({ path }) => path)
            .join(" ")}`,
        );
    }
  };
  await Promise.all([work(), work()]);
  return misses;
}
