// The rows of the pickers that lead to a page.

import * as v from "valibot";
import { request } from "../request.ts";
import { PickerAnswer, PickerQuery } from "../rows.ts";

export const items = request({ ...PickerQuery, source: v.string() }, PickerAnswer, ({ context, sessions }, params) =>
  sessions.items(context, params),
);

export const methods = request(
  { ...PickerQuery, type: v.string(), source: v.optional(v.string()) },
  PickerAnswer,
  ({ context, sessions }, params) => sessions.methods(context, params),
);
