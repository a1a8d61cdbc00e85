// Requests that lead to a source.

import * as v from "valibot";
import { sources as librarySources } from "../../library/index.ts";
import { request, Texts } from "../request.ts";
import { PickerAnswer, PickerQuery } from "../rows/rows.ts";
import { crateRows, downloadRows, sourceRows, sourcesAfter, versionRows } from "../rows/sources.ts";

const SourceInfo = v.pipe(
  v.object({ source: v.string(), title: v.string(), rootUrl: v.optional(v.string()) }),
  v.title("SourceInfo"),
);

export const sourceInfo = request({ source: v.string() }, SourceInfo, ({ context }, { source }) =>
  librarySources.resolve(context, source),
);

export const sources = request(
  { ...PickerQuery, pinned: Texts, hasHistory: v.optional(v.boolean(), false) },
  PickerAnswer,
  async ({ context }, { pinned, query, hasHistory }) => ({
    rows: await sourceRows(context, pinned, query, hasHistory),
  }),
);

export const crates = request(PickerQuery, PickerAnswer, async ({ context }, { query }) => ({
  rows: await crateRows(context, query),
}));

export const versions = request(
  { ...PickerQuery, name: v.string() },
  PickerAnswer,
  async ({ context }, { name, query }) => ({ rows: await versionRows(context, name, query) }),
);

export const downloads = request(PickerQuery, PickerAnswer, ({ context }, { query }) => ({
  rows: downloadRows(context, query),
}));

export const completeSource = request({ lead: v.string(), pinned: Texts }, Texts, ({ context }, { pinned, lead }) =>
  sourcesAfter(context, pinned, lead),
);
