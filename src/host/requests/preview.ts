// The user's own docs, as they are written.

import * as v from "valibot";
import { workspace } from "../../library/index.ts";
import { offsetOf } from "../../model/text.ts";
import { PageReply, pageReply } from "../page-reply.ts";
import { InText, openAt } from "../position.ts";
import { request, Texts } from "../request.ts";

/** Enough to read indexes from the cache. What is still missing then is asked for again. */
const PATIENCE_MS = 50;

const file = v.optional(v.string());

export const docPreview = request(
  { ...InText, file },
  v.object({ shown: PageReply, isPartial: v.boolean() }),
  async ({ context }, params) => {
    const { preview, isPartial } = await workspace.previewDocs(
      context,
      { file: params.file, text: params.lines.join("\n") },
      offsetOf(params),
      PATIENCE_MS,
    );
    return { shown: pageReply(preview, []), isPartial };
  },
);

/** `problems` is absent while some crate's docs are on their way. */
export const brokenLinks = request(
  { lines: Texts, file },
  v.object({ problems: v.optional(v.array(v.object({ line: v.number(), column: v.number(), message: v.string() }))) }),
  async ({ context }, params) => ({
    problems: await workspace.brokenLinks(context, { file: params.file, text: params.lines.join("\n") }, PATIENCE_MS),
  }),
);

export const docLink = request({ ...InText, file, target: v.string() }, v.string(), async ({ context }, params) =>
  (await openAt(context, params)).docLink({ file: params.file, text: params.lines.join("\n") }, offsetOf(params)),
);
