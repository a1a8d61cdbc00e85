// The tools, each a few calls of the library. An answer's first line names the crate and version.

import * as v from "valibot";
import { type Context, crates, lookup, pages, search, upgrades } from "../library/index.ts";
import type { Address } from "../model/address.ts";
import type { Entry } from "../model/entry.ts";
import { DocsError } from "../model/errors.ts";
import { marksOf, originOf, shortSignature } from "../model/labels.ts";
import { CRATE_PARTS } from "../model/release-page.ts";

const MOST_HITS = 20;
const MOST_CANDIDATES = 40;
/** A project's first load takes a second for each request to docs.rs, so a search does not wait for all of it. */
const SEARCH_PATIENCE_MS = 5000;

export interface Tool {
  description: string;
  entries: v.ObjectEntries;
  answer(context: Context, input: unknown): Promise<string[]>;
}

function tool<Entries extends v.ObjectEntries>(
  description: string,
  entries: Entries,
  answer: (context: Context, input: v.InferOutput<v.ObjectSchema<Entries, undefined>>) => Promise<string[]>,
): Tool {
  return { description, entries, answer: (context, input) => answer(context, v.parse(v.object(entries), input)) };
}

const text = (description: string) => v.pipe(v.string(), v.minLength(1), v.description(description));
const ITEM = text(
  "A path such as tokio::spawn or Vec::push, serde@1.0.200::Serialize for another version, a docs URL, or an error code such as E0277",
);
const NAME = text("NAME or NAME@VERSION; the project's version by default");

const releaseOf = ({ crate, version }: Pick<Entry, "crate" | "version">) => `${crate} ${version}`.trim();

function entryLine(entry: Entry, release: string, remark?: string): string {
  const notes = [
    ...marksOf(entry),
    ...(releaseOf(entry) === release ? [] : [releaseOf(entry)]),
    ...(remark ? [remark] : []),
  ];
  const isCallable = entry.signature && ["fn", "method"].includes(entry.kind);
  const parts = [
    `- ${entry.kind} \`${entry.path}\``,
    isCallable && `\`${shortSignature(entry.signature ?? "")}\``,
    notes.length > 0 && `[${notes.join("; ")}]`,
    entry.summary,
  ];
  return parts.filter(Boolean).join(" ");
}

async function addressNamed(context: Context, query: string): Promise<Address> {
  const found = await lookup.page(context, query);
  if ("address" in found) return found.address;
  const { title, entries, queryFor } = found;
  const lines = entries.slice(0, MOST_CANDIDATES).map((entry) => entryLine({ ...entry, path: queryFor(entry) }, ""));
  const advice = ["name one in full:", ...lines].join("\n");
  throw new DocsError("missing", { subject: title, cause: `{subject} can mean ${entries.length} items`, advice });
}

async function pageAt(context: Context, address: Address): Promise<string[]> {
  return (await (await pages.open(context, address)).withMakers("cached")).brief();
}

export const TOOLS: Record<string, Tool> = {
  search: tool(
    "Use when you do not know an item's exact path. Finds Rust items in std and in the project's crates at their locked versions.",
    {
      query: text("A name, a signature such as `&str -> String`, or a few words on what it does"),
      source: v.optional(text("std, project, errors, books or CRATE[@VERSION]; the project by default")),
    },
    async (context, { query, source }) => {
      const options = { source, limit: MOST_HITS, patienceMs: SEARCH_PATIENCE_MS };
      const { matches, queryFor, unsearchedCrates } = await search.items(context, query, options);
      const release = matches[0] ? releaseOf(matches[0].entry) : "";
      return [
        release,
        ...matches.map(({ entry }) => entryLine({ ...entry, path: queryFor(entry) }, release)),
        ...(unsearchedCrates.length > 0
          ? ["", `Not searched yet: ${unsearchedCrates.join(", ")}. Ask again later, or name one as \`source\`.`]
          : []),
      ];
    },
  ),
  show: tool(
    "Use before writing code against an item, to read its docs at the project's version. A type or trait comes with a line for each member; ask for a member to read it whole.",
    { target: ITEM },
    async (context, { target: query }) => pageAt(context, await addressNamed(context, query)),
  ),
  methods: tool(
    "Use to see everything that can be called on a type, also through Deref and traits, with the `use` line that each needs.",
    { type: text("A type such as Vec<u8> or tokio::fs::File") },
    async (context, { type }) => {
      const methods = (await search.methods(context, type)).all;
      if (!methods[0]) throw new DocsError("missing", { subject: type, cause: "{subject} has no methods" });
      const lines = methods.map((each) =>
        [
          `- \`${shortSignature(each.signature ?? each.name)}\``,
          originOf(each),
          ...marksOf(each).map((mark) => `[${mark}]`),
        ]
          .filter(Boolean)
          .join(" "),
      );
      return [releaseOf(methods[0]), `# Methods of ${type}`, ...lines];
    },
  ),
  related: tool(
    "Use to learn how to get a value of a type, what takes it, what implements a trait, or which examples call a function.",
    { target: ITEM },
    async (context, { target: query }) => {
      const relations = await search.related(context, await addressNamed(context, query));
      const all = await relations.complete();
      if (all.length === 0) throw relations.absence;
      const release = releaseOf(relations.release);
      const lines = all.flatMap(({ relation, how, entry }, at) => [
        ...(relation === all[at - 1]?.relation ? [] : ["", `## ${relation}`]),
        entryLine(entry(), release, how),
      ]);
      return [release, `# Related to ${relations.title}`, ...lines];
    },
  ),
  crate: tool(
    "Use before adding or configuring a dependency, for its overview, README, changelog, features or examples.",
    { name: NAME, part: v.optional(v.picklist(CRATE_PARTS)) },
    async (context, { name, part }) => pageAt(context, await crates.page(context, name, part)),
  ),
  diff: tool(
    "Use before upgrading a dependency, for what changes in its API, which of the project's lines break, and what to use instead.",
    { name: NAME, to: v.optional(text("The version to compare with; the latest by default")) },
    async (context, { name, to }) => pageAt(context, await upgrades.diffPage(context, name, to)),
  ),
  outdated: tool(
    "Use to learn which of the project's direct dependencies have newer versions, and how many lines each upgrade would break.",
    {},
    async (context) => {
      await upgrades.outdated(context);
      return (await upgrades.nextDraft(context)).brief();
    },
  ),
};
