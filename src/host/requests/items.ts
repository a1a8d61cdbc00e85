// The rows of the pickers that lead to a page.

import * as v from "valibot";
import { request, Texts } from "../request.ts";
import { PickerAnswer, PickerQuery, Row, rowsMatching } from "../rows/rows.ts";

const ItemQuery = {
  ...PickerQuery,
  /** The Rust files that are open, the current one first. The crates that they import are loaded first. */
  files: v.optional(Texts, []),
};

export const items = request(
  {
    ...ItemQuery,
    source: v.string(),
    usesHistory: v.optional(v.boolean()),
    /** Plain words get a last row that searches crates.io for them. */
    offersCrates: v.optional(v.boolean()),
  },
  PickerAnswer,
  ({ context, sessions }, params) => sessions.items(context, params),
);

export const methods = request(
  { ...ItemQuery, type: v.string(), source: v.optional(v.string()) },
  PickerAnswer,
  ({ context, sessions }, params) => sessions.methods(context, params),
);

/** Narrows a fixed list, such as the items that a name may mean. */
export const filterRows = request({ ...PickerQuery, rows: v.array(Row) }, PickerAnswer, (_, { rows, query }) => ({
  rows: rowsMatching(rows, query),
}));
