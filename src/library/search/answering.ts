// A search that gives a single answer, as in the CLI. It must choose which indexes to wait for and which gaps to
// report.

import type { DocIndex, Searchable } from "../../index/doc-index.ts";
import type { ProjectCrate } from "../../io/cargo/project.ts";
import { declaresAny } from "../../io/files/rust-files.ts";
import { crateKey } from "../../model/entry.ts";
import { DocsError, sentenceOf } from "../../model/errors.ts";
import { search } from "../../search/search.ts";
import type { Caveat, Collection } from "../catalog/collection.ts";
import { releaseKey } from "../catalog/indexing/plans.ts";
import { firstNames } from "../catalog/loading-queue.ts";
import { cratesNamedBy, loadNamedDependency, sourceForQuery } from "../catalog/query-sources.ts";
import { preferredTarget } from "../catalog/sites/platforms.ts";
import { loadSource, openSource } from "../catalog/sources.ts";
import type { Context } from "../context.ts";
import { rank } from "./rank.ts";

type Answer = Awaited<ReturnType<typeof rank>> & {
  /** The crates of the source that were not searched. */
  uncovered?: string[];
  /** The crates whose items were searched without their members, as in "tokio, syn and 12 more". */
  withoutMembers?: string;
};

/**
 * If the members will load within this time, wait for them even when the query does not need them: they bring the
 * summaries and signatures too.
 */
const LONGEST_NEEDLESS_WAIT_S = 2;

function isExact({ query, hits: [best] }: Answer): boolean {
  const name = best?.index.name(best.row).toLowerCase();
  return query.words.some((word) => word.toLowerCase() === name);
}

function isBare(index: DocIndex, row: number): boolean {
  return index.signature(row) === "" && index.entry(row).summary === "" && index.kind(row) !== "mod";
}

function bearsOn(answer: Answer, named: ProjectCrate[], { crate, index }: Caveat): boolean {
  const { words } = answer.query;
  if (index?.header.builtFrom === "html") return false;
  if (index?.header.builtFrom === "json")
    return words.slice(0, -1).some((owner) => index.rowsNamed(owner).some((row) => isBare(index, row)));
  if (crate && named.includes(crate)) return true;
  return !index && crate?.manifest ? declaresAny(crate.manifest.codeFolder, words) : !isExact(answer);
}

/**
 * The published crates that could not be searched and have not been reported yet. Each is reported once whatever the
 * query, since we cannot know what it contains.
 */
async function newsAmong(context: Context, caveats: Caveat[]): Promise<Caveat[]> {
  const { cache } = context.library;
  const keyOf = ({ parts }: Caveat) => `told ${sentenceOf(parts)}`;
  const news = caveats.filter((each) => !each.index && each.crate?.isLocal === false && !cache.get(keyOf(each)));
  await Promise.all(news.map((each) => cache.put(keyOf(each), new Uint8Array())));
  return news;
}

/** Whether a search of the whole project would have to wait for docs.rs. */
async function isProjectUnloaded(context: Context): Promise<boolean> {
  const { docsRs, downloads, indexes, settings } = context.library;
  const wanted = await preferredTarget(context);
  const isAtHand = ({ name, version: requirement }: ProjectCrate) => {
    const version = docsRs.knownRelease(name, requirement)?.version ?? requirement;
    const isIndexed = [wanted, undefined].some((target) => indexes.peek(releaseKey(name, version, target)));
    return isIndexed || downloads.list(name).some((each) => each.version === version);
  };
  const crates = settings.offline ? [] : ((await context.projectIfSound())?.crates ?? []);
  return crates.some((crate) => crate.role === "direct" && !crate.isLocal && !isAtHand(crate));
}

/** While the project is not loaded, a query that names a crate is answered from that crate alone. */
async function earlyAnswer(context: Context, text: string, limit: number): Promise<Answer | undefined> {
  const [crate] = /^\s*[\w-]+::/.test(text) ? [] : await cratesNamedBy(context, text);
  if (!crate || crate.isLocal || !(await isProjectUnloaded(context))) return undefined;
  const scope = await loadSource(context, crate.alias ?? crate.name).catch(() => []);
  const answer = await rank(context, scope, text, limit);
  const leads = crateKey(text.trim()).startsWith(crateKey(crate.alias ?? crate.name));
  if (answer.hits.length === 0 || !(leads || isExact(answer))) return undefined;
  if (!isExact(answer)) context.notice(`searched ${crate.name} alone; --source project waits for the other crates`);
  const others = (await context.projectIfSound())?.crates.filter(
    (each) => each.role !== "transitive" && each.name !== crate.name,
  );
  return { ...answer, uncovered: ["std", ...(others ?? []).map(({ name, version }) => `${name} ${version}`)] };
}

/** Whether one of the best hits is an item, not a member, whose name or path is the query. */
function namesAnItem(scope: Searchable[], text: string, limit: number): boolean {
  const { query, hits } = search(scope, text, limit);
  if (query.isSignature || /\s/.test(query.text.trim())) return false;
  const [name, ...modules] = query.words.map((word) => word.toLowerCase()).reverse();
  return hits.some(({ index, row }) => {
    const [own, ...outer] = index.path(row).toLowerCase().split("::").reverse();
    return index.parent(row) === undefined && own === name && modules.every((module) => outer.includes(module));
  });
}

/** Waits for the lists of items. True if they answer the query and the members would take much longer to load. */
async function listsSuffice(collection: Collection, text: string, limit: number, patienceMs: number): Promise<boolean> {
  const scope = await collection.listed(patienceMs);
  return collection.secondsUntilMembers > LONGEST_NEEDLESS_WAIT_S && namesAnItem(scope, text, limit);
}

/** The best hits for a query. Fails if there are none. After `patienceMs`, it answers from the crates loaded so far. */
export async function answerQuery(
  context: Context,
  text: string,
  source: string | undefined,
  limit: number,
  patienceMs = Infinity,
): Promise<Answer> {
  const early = source ? undefined : await earlyAnswer(context, text, limit);
  if (early) return early;
  const collection = await (source ? openSource(context, source) : sourceForQuery(context, text));
  await loadNamedDependency(context, collection, text);
  const deadline = performance.now() + patienceMs;
  if (source || !(await listsSuffice(collection, text, limit, patienceMs)))
    await collection.complete(Math.max(0, deadline - performance.now()));
  while (collection.scope(true).length === 0) await collection.complete(patienceMs);
  const withoutMembers = firstNames(collection.withoutMembers);
  const uncovered = [...collection.uncovered, ...(withoutMembers ? [`the members of ${withoutMembers}`] : [])];
  const isLoading = collection.pendingCount > 0;
  const answer = { ...(await rank(context, collection.scope(true), text, limit)), uncovered, withoutMembers };
  const named = await cratesNamedBy(context, text);
  const caveats = collection.caveats();
  const news = await newsAmong(context, caveats);
  collection.tell(caveats.filter((caveat) => news.includes(caveat) || bearsOn(answer, named, caveat)));
  if (answer.hits.length > 0) return answer;
  throw new DocsError("missing", {
    subject: text,
    cause: `nothing in ${collection.info.title} matches "{subject}"${isLoading ? " so far" : ""}`,
    advice: isLoading ? `not searched yet: ${uncovered.join(", ")}` : undefined,
  });
}
