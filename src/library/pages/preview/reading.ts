// Reads the doc comments of a file that the user is editing, without having to wait for a download.

import { setTimeout } from "node:timers/promises";
import type { Analysis } from "../../../code/analysis.ts";
import { type Documentable, documentablesOf } from "../../../code/docs/documentable.ts";
import type { Syntax } from "../../../code/syntax.ts";
import type { Context } from "../../context.ts";
import { CodeReader } from "../../resolve/cursor/code-reader.ts";
import { docsOf, type ItemDocs } from "../../resolve/doc-comments.ts";

export interface OwnText {
  file?: string;
  text: string;
}

export interface OwnFile {
  analysis: Analysis;
  root: Syntax;
  all: Documentable[];
  docsOf(place: Documentable): ItemDocs;
}

/** Runs `work` on the file. `isPartial` means that some crate's docs are still loading, so a later call gives more. */
export async function readOwnFile<T>(
  context: Context,
  { file, text }: OwnText,
  patienceMs: number,
  work: (own: OwnFile) => T,
): Promise<{ value: T; isPartial: boolean }> {
  const reader = new CodeReader(context.with({ signal: undefined }));
  let settleEarly = (_: { value: T; isPartial: boolean }) => {};
  const early = new Promise<{ value: T; isPartial: boolean }>((resolve) => (settleEarly = resolve));
  const whole = reader.analyse({ file, text, thoroughness: "strict" }, (analysis, root) => {
    const mayBeElsewhere = reader.failures.length > 0 || reader.packages.size === 0;
    const all = documentablesOf(analysis, root);
    const value = work({ analysis, root, all, docsOf: (place) => docsOf(analysis, file ?? "", place, mayBeElsewhere) });
    if (analysis.surroundings.isWaiting() && patienceMs < Infinity)
      void setTimeout(patienceMs, { value, isPartial: true }, { ref: false }).then(settleEarly);
    return { value, isPartial: false };
  });
  return Promise.race([whole, early]);
}
