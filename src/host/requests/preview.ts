// Requests about the doc comments that the user is writing.

import * as v from "valibot";
import { workspace } from "../../library/index.ts";
import { offsetOf } from "../../model/text.ts";
import { PageReply, pageReply } from "../page-reply.ts";
import { InText, openAt } from "../position.ts";
import { request, Texts } from "../request.ts";

/** Long enough to read indexes from the cache. If some are still missing then, the editor asks again. */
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

/** `problems` is absent while the docs of a linked crate are still loading. */
export const brokenLinks = request(
  { lines: Texts, file },
  v.object({ problems: v.optional(v.array(v.object({ line: v.number(), column: v.number(), message: v.string() }))) }),
  async ({ context }, params) => ({
    problems: await workspace.brokenLinks(context, { file: params.file, text: params.lines.join("\n") }, PATIENCE_MS),
  }),
);

export const docLink = request({ ...InText, file, address: v.string() }, v.string(), async ({ context }, params) =>
  (await openAt(context, params)).docLink({ file: params.file, text: params.lines.join("\n") }, offsetOf(params)),
);
