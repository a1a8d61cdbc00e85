// The intra-doc links of a file that are certainly broken.

import { rootModule } from "../../../code/names/module-tree.ts";
import type { Context } from "../../context.ts";
import { type OwnFile, type OwnText, readOwnFile } from "./reading.ts";

export interface DocProblem {
  /** `line` and `column` count from 1, and `column` is in bytes. */
  line: number;
  column: number;
  message: string;
}

const ALLOWED = /#!?\[[^\]]*\b(allow|expect)\([^)]*broken_intra_doc_links/;

function problemsOf({ analysis, root, all, docsOf }: OwnFile): DocProblem[] {
  const own = analysis.files.get(root);
  const crateRoot = own && rootModule(analysis, own.crate);
  // A file that no `mod` declares may be included anywhere, so its scope is unknown.
  if ((crateRoot !== root && !own?.declaration) || [root, crateRoot].some((each) => ALLOWED.test(each?.text ?? "")))
    return [];
  const linking = all.filter(({ fragments }) =>
    fragments.some(({ lines }) => lines?.some(({ text }) => text.includes("[")) ?? true),
  );
  const found = new Map<string, DocProblem>();
  for (const { at, problem } of linking.flatMap((place) => [...docsOf(place).links.values()])) {
    if (!problem) continue;
    const before = root.text
      .slice(0, at)
      .replace(/^\ufeff/, "")
      .split("\n");
    const column = Buffer.byteLength(before.at(-1) ?? "") + 1;
    found.set(`${at} ${problem}`, { line: before.length, column, message: `broken link: ${problem}` });
  }
  return [...found.values()].sort((a, b) => a.line - b.line || a.column - b.column);
}

/** Returns undefined if docs that the links need are still loading after `patienceMs`. */
export async function docProblems(
  context: Context,
  own: OwnText,
  patienceMs = Infinity,
): Promise<DocProblem[] | undefined> {
  const { value, isPartial } = await readOwnFile(context, own, patienceMs, problemsOf);
  return isPartial ? undefined : value;
}
