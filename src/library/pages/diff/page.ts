// What changed between two releases: what the project uses, then what can break, then the rest.

import { CHANGE_TYPES } from "../../../compare/change.ts";
import { rowAt } from "../../../compare/subject.ts";
import { releasePageUrl } from "../../../model/address.ts";
import { diffAddress, diffAt } from "../../../model/diff-page.ts";
import { DocsError } from "../../../model/errors.ts";
import { addTo } from "../../../model/maps.ts";
import { releaseAddress } from "../../../model/release-page.ts";
import { oneLine } from "../../../model/text.ts";
import { Span } from "../../../render/span.ts";
import { PageWriter } from "../../../render/writer.ts";
import { type Difference, findDifference, type LinkedChange } from "../../resolve/upgrade/difference.ts";
import { code, words } from "../release/frame.ts";
import type { WritePage } from "../written.ts";
import { writeChanges } from "./rows.ts";

function waysOut({ request, comparison }: Difference): Span {
  const { name, to, path } = request;
  const docs = [comparison.pairing.old, comparison.pairing.next].map((api) => {
    const { library, version } = api.index.header;
    const row = rowAt(api, path ?? library) ?? rowAt(api, library);
    return words(`Docs of ${version}`, row === undefined ? undefined : api.index.entry(row).url);
  });
  const changelog = Span.of("Changelog", releasePageUrl(releaseAddress(name, to, "changelog"), false));
  const whole = Span.of(path ? "All changes" : "", releasePageUrl(diffAddress({ ...request, path: undefined }), false));
  return Span.join([...docs, changelog, whole], " · ");
}

function summary({ changes, request }: Difference): Span {
  const counts = CHANGE_TYPES.flatMap((type) => {
    const count = changes.filter(({ change }) => change === type).length;
    return count > 0 ? `${count} ${type}` : [];
  });
  const nothing = `The docs show no change to ${request.path ? "it" : "the API"}.`;
  return Span.of(`${counts.length > 0 ? `${counts.join(", ")}.` : nothing} Behaviour is not compared.`);
}

function writeByModule(out: PageWriter, title: string, changes: LinkedChange[], root: string): void {
  if (changes.length === 0) return;
  out.heading(2, Span.of(`${title} (${changes.length})`));
  const modules = new Map<string, LinkedChange[]>();
  for (const change of changes) addTo(modules, change.module, change);
  for (const [module, own] of modules) {
    out.heading(3, module ? code(module) : Span.of("Cargo features"));
    writeChanges(out, own, root);
  }
}

function writeUsed(out: PageWriter, used: LinkedChange[], root: string): void {
  const lines = new Set(used.flatMap((change) => change.used?.map(({ file, line }) => `${line} ${file}`) ?? []));
  out.heading(2, Span.of(`Used in this project (${used.length})`));
  if (used.length === 0) out.paragraph(Span.of("No line was found that these changes touch."));
  else
    out.paragraph(
      Span.of(
        `On ${lines.size} ${lines.size === 1 ? "line" : "lines"}, which one key sends to the quickfix list; see \`g?\`.`,
      ),
    );
  const doubt = (change: LinkedChange) =>
    Number(!change.isBreaking) + 2 * Number(change.used?.every(({ likely }) => likely));
  writeChanges(
    out,
    used.toSorted((a, b) => doubt(a) - doubt(b)),
    root,
  );
}

export const writeDiff: WritePage = async (context, wanted) => {
  const asked = diffAt(wanted);
  if (!asked) throw new DocsError("missing", `${wanted.name} has no page called ${wanted.file}`);
  const difference = await findDifference(context, asked);
  const { request, changes, gaps, isSearched } = difference;
  const address = diffAddress(request);
  const title = oneLine(
    `${request.name} ${request.from} compared with ${request.to}${request.path ? `: ${request.path}` : ""}`,
  );
  const out = new PageWriter(releasePageUrl(address, false), title);
  out.heading(1, words(title));
  out.paragraph(waysOut(difference));
  out.paragraph(summary(difference));
  for (const gap of gaps) out.paragraph(Span.of("**Note:** ").add(words(`${gap}.`)));
  const root = (await context.projectIfSound())?.root ?? context.folder;
  const rest = changes.filter(({ used }) => !used);
  if (isSearched && changes.length > 0)
    writeUsed(
      out,
      changes.filter(({ used }) => used),
      root,
    );
  writeByModule(
    out,
    "Can break",
    rest.filter(({ isBreaking }) => isBreaking),
    root,
  );
  writeByModule(
    out,
    "Other changes",
    rest.filter(({ isBreaking }) => !isBreaking),
    root,
  );
  return { address, page: out.finish() };
};
