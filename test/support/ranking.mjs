import { readFileSync } from "node:fs";
import { setTimeout as sleep } from "node:timers/promises";
import { HostClient } from "../../bench/host-client.mjs";
import { nonEmpty } from "./assertions.mjs";
import { scratch } from "./cli.mjs";

export function tableIn(path) {
  const lines = readFileSync(path, "utf8").split("\n");
  return lines.filter((line) => line && !line.startsWith("#")).map((line) => line.split("\t"));
}

/**
 * Starts a real host that stops with the test. Returns a function that gives a picker's rows once loading has ended.
 */
export function picking(test, env, folder = scratch()) {
  const host = new HostClient(env, folder);
  test.after(() => host.stop());
  const sessions = [];
  return async (query, { source = "std", ...more } = {}) => {
    if (!sessions.includes(source)) sessions.push(source);
    for (; ; await sleep(50)) {
      const { rows, status } = await host.request("items", {
        session: sessions.indexOf(source),
        source,
        query,
        ...more,
      });
      if (!/indexing|loading|reading|left/.test(status ?? "")) return rows;
    }
  };
}

/** The position of the first right row, from 0. `right` has paths separated by spaces, where `*` matches any prefix. */
function placeOf(right, rows) {
  const isRight = ({ path }) =>
    right.split(" ").some((each) => (each.startsWith("*") ? path.endsWith(each.slice(1)) : path === each));
  return rows.some(isRight) ? rows.findIndex(isRight) : Infinity;
}

/** Runs a table of queries, right paths and worst ranks, and describes each query that misses. */
export async function missesOf(table, pick) {
  const misses = [];
  for (const [query, right, worst] of nonEmpty(table)) {
    const rows = await pick(query, { limit: 10 });
    if (!(placeOf(right, rows) < Number(worst))) misses.push(`${query} gave ${rows.map(({ path }) => path).join(" ")}`);
  }
  return misses;
}

/** A row for `Vec::contains` opens `slice::contains`, so it is right wherever `slice::contains` is. */
function underOwnPage(row) {
  const [, owner, member] = /\.(\w+)\.html#(?:ty)?method\.(\w+)$/.exec(row.value) ?? [];
  return owner && !row.path.endsWith(`::${owner}::${member}`) ? { path: `std::${owner}::${member}` } : row;
}

/** For a table of sources, questions and right paths: the percent answered in the first row, five and ten. */
export async function answeredOf(table, pick) {
  const places = [];
  for (const [source, question, right] of nonEmpty(table)) {
    const rows = await pick(question, { source, limit: 10 });
    places.push(Math.min(placeOf(right, rows), placeOf(right, rows.map(underOwnPage))));
  }
  return [1, 5, 10].map((rows) => Math.floor((100 * places.filter((place) => place < rows).length) / places.length));
}
