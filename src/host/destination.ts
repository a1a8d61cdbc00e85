import * as v from "valibot";
import { type Context, pages, type Resolution } from "../library/index.ts";
import type { Address } from "../model/address.ts";
import { openedReply, PageReply } from "./page-reply.ts";
import { Texts } from "./request.ts";
import { entryRow, Row, versionCheckFor } from "./rows/rows.ts";

const InFile = v.pipe(
  v.object({ type: v.literal("file"), file: v.string(), line: v.number(), isRecovered: v.boolean() }),
  v.title("InFile"),
);
const InBrowser = v.pipe(v.object({ type: v.literal("browser"), url: v.string() }), v.title("InBrowser"));
export const Choice = v.pipe(
  v.object({ type: v.literal("choice"), title: v.string(), rows: v.array(Row) }),
  v.title("Choice"),
);
const Search = v.pipe(
  v.object({ type: v.literal("search"), query: v.string(), source: v.string() }),
  v.title("Search"),
);

/** Where a lookup takes the user. */
export const Destination = v.pipe(
  v.variant("type", [PageReply, InFile, InBrowser, Choice, Search]),
  v.title("Destination"),
);
export type Destination = v.InferOutput<typeof Destination>;

/** The parameters of every request that answers with a destination. */
export const Shown = {
  /** The revisions of the pages that the editor already has in buffers. Those pages are not sent again. */
  revisions: v.optional(Texts, []),
  /** The editor accepts part of a long page first, to draw while the rest is rendered. */
  takesPartial: v.optional(v.boolean()),
};
export type Shown = v.InferOutput<v.ObjectSchema<typeof Shown, undefined>>;

export async function destinationAt(context: Context, address: Address, shown: Shown): Promise<Destination> {
  const code = await pages.codeAt(context, address);
  return code ? { type: "file", ...code } : openedReply(context, address, shown);
}

export async function destinationOf(context: Context, resolution: Resolution, shown: Shown): Promise<Destination> {
  if (resolution.type === "address") return destinationAt(context, resolution.address, shown);
  if (resolution.type === "definition") return { type: "file", ...resolution.location };
  if (resolution.type === "search") return resolution;
  return choiceOf(resolution);
}

export function choiceOf({ title, entries }: Resolution & { type: "candidates" }): v.InferOutput<typeof Choice> {
  const showsCrate = new Set(entries.map(({ crate }) => crate)).size > 1;
  const isRepeated = versionCheckFor(entries);
  const rows = entries.map((entry) =>
    entryRow(entry, { words: [], showsSignature: false, showsCrate, hasTwoVersions: isRepeated(entry) }),
  );
  return { type: "choice", title, rows };
}
