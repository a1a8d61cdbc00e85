import { type Context, crates, downloads, NameMatcher, type SourceChoice, sources } from "../../library/index.ts";
import { formatBytes } from "../../model/limits.ts";
import { type Row, RowBuilder } from "./rows.ts";

/** The value of the row that leads to the crates.io search; no source is spelt like this. */
const SEARCH_CRATES_IO = "?";

const HISTORY = ":history";

/** The row that leads to a search of crates.io for some words. */
export function cratesIoRow(words: string): Row {
  const row = new RowBuilder().add("Search crates.io…", "KindModule").addDetail(words && `for "${words}"`);
  return { ...row.finish(SEARCH_CRATES_IO + words), isOffer: true };
}

function choiceRow({ source, label, detail }: SourceChoice, query: string): Row {
  return new RowBuilder()
    .addMatched(label, query ? [query] : [])
    .padTo(26)
    .addDetail(detail)
    .finish(source);
}

export async function sourceRows(
  context: Context,
  pinned: string[],
  query: string,
  hasHistory: boolean,
): Promise<Row[]> {
  const { own, others: rest } = await sources.list(context, pinned);
  const [last] = hasHistory ? sources.history(context) : [];
  const others = last ? [{ source: HISTORY, label: "History", detail: `last ${last.path}` }, ...rest] : rest;
  const text = query.trim();
  const search = cratesIoRow(text);
  if (!text)
    return [...own.map((choice) => choiceRow(choice, "")), search, ...others.map((choice) => choiceRow(choice, ""))];
  const matcher = new NameMatcher(text);
  const scoreOf = (...names: string[]) => Math.max(...names.map((name) => matcher.scoreText(name)));
  const scored = [...own, ...others].map((choice) => ({
    row: choiceRow(choice, text),
    score: scoreOf(choice.label, choice.source.split("@")[0] ?? ""),
  }));
  const searchScore = scoreOf("Search crates.io");
  // A name that is not on the list is most likely a crate to search for.
  scored.push(searchScore >= 600 ? { row: cratesIoRow(""), score: searchScore } : { row: search, score: 590 });
  return scored
    .filter(({ score }) => score > 0)
    .sort((a, b) => b.score - a.score)
    .map(({ row }) => row);
}

function formatCount(count: number): string {
  if (count < 1000) return String(count);
  const [divisor, unit] = count < 1e6 ? [1e3, "k"] : count < 1e9 ? [1e6, "M"] : [1e9, "B"];
  return `${Number((count / divisor).toFixed(1))}${unit}`;
}

export async function crateRows(context: Context, query: string): Promise<Row[]> {
  return (await crates.search(context, query)).map(({ name, version, downloads, description }) => {
    const row = new RowBuilder()
      .addMatched(name, query.split(/\s+/).filter(Boolean))
      .padTo(22)
      .addDetail(version, "KindValue")
      .padTo(32);
    return row
      .addDetail(`↓${formatCount(downloads)}`, "Note")
      .padTo(41)
      .addDetail(description)
      .finish(name);
  });
}

/** The latest stable version comes first, to be under the cursor; the rest follow from the highest down. */
export async function versionRows(context: Context, name: string, query: string): Promise<Row[]> {
  const versions = await crates.versions(context, name);
  const latest =
    versions.find(({ isYanked, isPrerelease }) => !isYanked && !isPrerelease) ??
    versions.find(({ isYanked }) => !isYanked);
  const text = query.trim();
  const ordered = [...(latest ? [latest] : []), ...versions.filter((each) => each !== latest)];
  const fit = (version: string) =>
    version === text ? 3 : version.startsWith(text) ? 2 : Number(version.includes(text));
  if (latest && /^\p{L}/u.test(text) && !ordered.some(({ version }) => fit(version) > 0)) {
    // Typed ahead for the item picker, which gets it once this row is chosen.
    const row = new RowBuilder().add(latest.version).padTo(18).addDetail("latest", "KindType");
    return [row.addDetail(`search it for "${text}"`).finish(`${name}@${latest.version}`)];
  }
  return ordered
    .filter(({ version }) => fit(version) > 0)
    .sort((a, b) => fit(b.version) - fit(a.version))
    .map((each) => {
      const row = new RowBuilder()
        .addMatched(each.version, text ? [text] : [])
        .padTo(18)
        .addDetail(each.date);
      row
        .addDetail(each === latest ? "latest" : "", "KindType")
        .addDetail(each.isPrerelease ? "pre-release" : "", "Note");
      return row.addDetail(each.isYanked ? "yanked" : "", "Warning").finish(`${name}@${each.version}`);
    });
}

export function downloadRows(context: Context, query: string): Row[] {
  const text = query.trim();
  return downloads
    .list(context)
    .map(({ name, version, bytes }) => ({ source: `${name}@${version}`, bytes }))
    .filter(({ source }) => source.includes(text))
    .map(({ source, bytes }) => choiceRow({ source, label: source, detail: formatBytes(bytes) }, text));
}

export async function sourcesAfter(context: Context, pinned: string[], lead: string): Promise<string[]> {
  const { own, others } = await sources.list(context, pinned);
  const names = [...own, ...others].flatMap(({ source }) =>
    lead.includes("@") ? source : (source.split("@")[0] ?? ""),
  );
  return [...new Set(names)].filter((source) => source.startsWith(lead));
}
