// What makes, takes, implements or calls an item.

import * as v from "valibot";
import { type Context, lookup, type Resolution, search } from "../../library/index.ts";
import { DocsError } from "../../model/errors.ts";
import { Choice, choiceOf } from "../destination.ts";
import { Analysed, Cursor, InCode, openAt } from "../position.ts";
import { request, Texts } from "../request.ts";
import { PickerAnswer, PickerQuery } from "../rows/rows.ts";

const Subject = v.pipe(
  v.variant("type", [v.pipe(v.object({ type: v.literal("item"), url: v.string() }), v.title("SubjectItem")), Choice]),
  v.title("Subject"),
);

async function subjectOf(context: Context, resolution: Resolution): Promise<v.InferOutput<typeof Subject>> {
  if (resolution.type === "candidates") return choiceOf(resolution);
  if (resolution.type === "definition")
    throw new DocsError("missing", {
      cause: "this item has no page, so its relations are not known",
      advice: "try :RustDocs build",
    });
  if (resolution.type === "search")
    throw new DocsError("missing", {
      subject: resolution.query,
      cause: "nothing here says which {subject} is meant",
      advice: "name it, as in :RustDocs related Vec",
    });
  return { type: "item", url: (await search.subjectAt(context, resolution.address)).url };
}

export const subjectNamed = request(
  { query: v.string(), preferred: v.optional(v.string()) },
  Subject,
  async ({ context }, { query, preferred }) => subjectOf(context, await lookup.query(context, query, { preferred })),
);

export const subjectInCode = request({ ...InCode, ...Analysed }, Subject, async ({ context }, params) =>
  subjectOf(context, await lookup.cursor(context, { ...params, type: "code" })),
);

/** `url` is that of the link under the cursor. */
export const subjectOfPlace = request(
  { ...Cursor, url: v.optional(v.string()) },
  Subject,
  async ({ context }, params) =>
    subjectOf(context, await (await openAt(context, params)).subjectAt(params.column, params.url)),
);

export const related = request(
  { ...PickerQuery, files: v.optional(Texts, []), url: v.string() },
  PickerAnswer,
  ({ context, sessions }, params) => sessions.related(context, params),
);
