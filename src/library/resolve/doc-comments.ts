// Reads the docs of a declaration in the user's own file, and resolves their links.

import { readFileSync, statSync } from "node:fs";
import { dirname, resolve } from "node:path";
import type { Analysis } from "../../code/analysis.ts";
import { type DocFragment, type DocLine, unindented } from "../../code/docs/comments.ts";
import { type Documentable, documentableAt, documentablesOf } from "../../code/docs/documentable.ts";
import { type LinkPath, readLinkPath } from "../../code/docs/link-path.ts";
import { type LinkDestination, resolveDocLink } from "../../code/docs/links.ts";
import { lastWhere, type Syntax } from "../../code/syntax.ts";
import { manifestFolders } from "../../io/cargo/workspace.ts";
import { realPath } from "../../io/toolchain/machine.ts";
import { isWithin } from "../../io/toolchain/path-rules.ts";
import { diskProblem } from "../../model/errors.ts";
import { formatBytes, LIMITS } from "../../model/limits.ts";
import { DocComment, type DocLink } from "../../render/doc-comment.ts";
import { parsedInTime } from "../parse-limit.ts";

export interface ResolvedLink extends LinkDestination {
  path?: LinkPath;
  /** Offsets in the file, of the link's destination and of the whole link. */
  at: number;
  from: number;
  to: number;
}

export interface ItemDocs {
  comment: DocComment;
  links: Map<DocLink, ResolvedLink>;
  /** The parts of the docs that cannot be shown, and why. */
  gaps: { at: number; reason: string }[];
}

/**
 * Reads an `include_str!` file only inside the package, so that untrusted code cannot reveal the user's other files.
 */
function includedText(file: string, written: string): string | { reason: string } {
  const [root = dirname(file)] = manifestFolders(dirname(file));
  const path = realPath(resolve(dirname(file), written));
  if (!file || !isWithin(path, realPath(root)))
    return { reason: `${written} is outside the package, so it is not shown` };
  try {
    const info = statSync(path);
    if (info.isFile() && info.size <= LIMITS.packageFileBytes) return readFileSync(path, "utf8").replace(/^\ufeff/, "");
    return {
      reason: `${written} is not a file of at most ${formatBytes(LIMITS.packageFileBytes)}, so it is not shown`,
    };
  } catch (error) {
    return { reason: `cannot read ${written}: ${diskProblem(error)}` };
  }
}

/** Maps offsets in the Markdown to offsets in the file. All of an included text maps to its attribute. */
function offsetsIn(lines: DocLine[], included: DocFragment[]): (offset: number) => number {
  let next = 0;
  const placed = lines.map(({ text, from }) => {
    next += text.length + 1;
    return { from, start: next - text.length - 1 };
  });
  return (offset) => {
    const { from = 0, start = offset } = lastWhere(placed, (line) => line.start <= offset) ?? {};
    return included.find((each) => each.from <= from && from < each.to)?.from ?? from + offset - start;
  };
}

/** `mayBeElsewhere` means that some crate's docs are not loaded. */
export function docsOf(analysis: Analysis, file: string, place: Documentable, mayBeElsewhere: boolean): ItemDocs {
  const gaps: ItemDocs["gaps"] = [];
  const fragments = place.fragments.map((fragment) => {
    const { lines, included, from } = fragment;
    const text =
      included === undefined
        ? { reason: "a macro writes a part of these docs, which is not shown" }
        : includedText(file, included);
    if (typeof text === "string")
      return { ...fragment, lines: text.split(/\r?\n/).map((each) => ({ text: each, from })) };
    if (!lines) gaps.push({ at: from, ...text });
    return fragment;
  });
  const lines = unindented(fragments);
  const markdown = lines.map(({ text }) => text).join("\n");
  const comment = parsedInTime(markdown, "this doc comment", () => new DocComment(markdown));
  const inFile = offsetsIn(
    lines,
    fragments.filter(({ included }) => included !== undefined),
  );
  const links = comment.links.map((link): [DocLink, ResolvedLink] => {
    const path = readLinkPath(link.destination);
    const { item, problem } = path ? resolveDocLink(analysis, place, path, mayBeElsewhere) : {};
    // A part of the docs that we could not read may define the reference.
    const isSure = gaps.length === 0 || !link.isUndefined;
    return [
      link,
      {
        path,
        item,
        problem: isSure ? problem : undefined,
        at: inFile(link.at),
        from: inFile(link.from),
        to: inFile(link.to),
      },
    ];
  });
  return { comment, links: new Map(links), gaps };
}

/** The intra-doc link at an offset of a file, or the one whose definition is on that line. */
export function docLinkAt(analysis: Analysis, file: string, root: Syntax, offset: number): ResolvedLink | undefined {
  const place = documentableAt(documentablesOf(analysis, root), root.text, offset);
  const links = place ? [...docsOf(analysis, file, place, true).links.values()].filter(({ path }) => path) : [];
  const isOnLine = (at: number) => !root.text.slice(Math.min(at, offset), Math.max(at, offset)).includes("\n");
  return (
    links.find(({ from, to }) => from <= offset && offset < to) ??
    links.find(({ at, from, to }) => (at < from || at > to) && isOnLine(at))
  );
}
