// Requests for work that ends in a report.

import * as v from "valibot";
import { downloads, workspace } from "../../library/index.ts";
import { describeDownload } from "../../model/labels.ts";
import { request, Texts } from "../request.ts";

/** With no `source`, it downloads the project's dependencies, or outside a project the `remembered` source. */
export const download = request(
  { source: v.optional(v.string()), remembered: v.optional(v.string()) },
  v.object({ kept: Texts, failures: Texts }),
  async ({ context }, { source, remembered = "project" }) => {
    const { kept, failures } = await downloads.add(context, source ?? (context.isInProject ? "project" : remembered));
    return { kept: kept.map(describeDownload), failures };
  },
);

export const removeDownload = request({ source: v.string() }, Texts, async ({ context }, { source }) =>
  (await downloads.remove(context, source)).map(describeDownload),
);

/** An entry of the quickfix list. */
const Diagnostic = v.object({
  filename: v.optional(v.string()),
  lnum: v.optional(v.number()),
  col: v.optional(v.number()),
  type: v.optional(v.string()),
  text: v.string(),
});

export const build = request(
  {},
  v.object({ succeeded: v.boolean(), diagnostics: v.array(Diagnostic) }),
  ({ context }) => workspace.buildDocs(context),
);

/** Cancels all background work, and answers with the number of tasks. */
export const cancel = request({}, v.number(), ({ context }) => context.library.cancelAll());

export const health = request(
  {},
  v.array(v.object({ level: v.picklist(["ok", "info", "warn", "error"]), text: v.string() })),
  ({ context }) => workspace.health(context),
);
