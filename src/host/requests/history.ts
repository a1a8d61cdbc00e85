// What the user has read.

import * as v from "valibot";
import { sources } from "../../library/index.ts";
import { openAt, Position } from "../position.ts";
import { request } from "../request.ts";
import { entryRow, PickerAnswer, PickerQuery, rowsMatching } from "../rows/rows.ts";

export const visit = request(Position, v.boolean(), async ({ context }, params) => {
  await (await openAt(context, params)).addToHistory();
  return true;
});

export const history = request(PickerQuery, PickerAnswer, ({ context }, { query, limit }) => {
  const rows = sources
    .history(context)
    .map((each) => entryRow(each, { words: [], showsSignature: false, showsCrate: true }));
  return { rows: rowsMatching(rows, query).slice(0, limit) };
});
