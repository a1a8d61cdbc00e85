// A workspace's direct dependencies: what an upgrade would break in each, and which are safe.

import { basename } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { releasePageUrl } from "../../../model/address.ts";
import { diffAddress } from "../../../model/diff-page.ts";
import { addTo } from "../../../model/maps.ts";
import { outdatedAddress } from "../../../model/outdated-page.ts";
import { releaseAddress } from "../../../model/release-page.ts";
import { withoutBuildMetadata } from "../../../model/source.ts";
import { oneLine } from "../../../model/text.ts";
import { Span } from "../../../render/span.ts";
import { PageWriter } from "../../../render/writer.ts";
import type { Context } from "../../context.ts";
import { type Dependency, type Survey, surveyOf } from "../../resolve/upgrade/survey.ts";
import { countLines, describeCounts } from "../../resolve/upgrade/touched-lines.ts";
import { code, words } from "../release/frame.ts";
import type { WritePage, WrittenPage } from "../written.ts";
import { NOT_COMPARED, NOT_IN_PAGES } from "./page.ts";
import { noteSpan } from "./rows.ts";

/** The page is of little use without the versions, so the first draft waits this long for them. */
const VERSIONS_PATIENCE_MS = 500;
/** Updates that arrive closer together than this cause a single redraw. */
const REDRAW_MS = 100;

const GROUPS = ["Need work", "Safe to upgrade", "Not compared", "Being compared", "Up to date"] as const;

function groupOf({ locked, latest, lines, note, rustVersion }: Dependency): (typeof GROUPS)[number] {
  if (!lines) return note ? "Not compared" : "Being compared";
  if (locked === latest) return "Up to date";
  const counts = countLines(lines);
  if (counts.breaks + counts["may-break"] > 0 || rustVersion) return "Need work";
  return note ? "Not compared" : "Safe to upgrade";
}

function verdictOf({ locked, latest, lines, note, rustVersion }: Dependency): string {
  const found = lines
    ? describeCounts(lines) || (locked === latest ? "up to date" : "no line breaks")
    : note
      ? ""
      : "…";
  return [found, rustVersion && `needs Rust ${rustVersion}`, note].filter(Boolean).join("; ");
}

function cellsOf(dependency: Dependency): Span[] {
  const { name, locked, compatible, latest } = dependency;
  const address =
    latest && latest !== locked
      ? diffAddress({ name, from: locked, to: latest })
      : releaseAddress(name, locked, "overview");
  const url = releasePageUrl(address, false);
  const versions = [locked, compatible, latest].map((version) => words(version ?? (dependency.note ? "?" : "…")));
  const verdict = noteSpan(oneLine(verdictOf(dependency).replaceAll("|", "/")));
  // Both ends of the row are links, so that the follow key works anywhere on it.
  return [words(name, url), ...versions, Span.of(verdict.text, url)];
}

const TITLES = ["Crate", "Locked", "Compatible", "Latest", "With the latest"];

function writeTable(out: PageWriter, dependencies: Dependency[], widths: number[]): void {
  const rowOf = (cells: Span[]) =>
    cells.reduce(
      (row, cell, at) =>
        row
          .add(at > 0 ? " | " : "| ")
          .add(cell)
          .add(" ".repeat(Math.max(0, (widths[at] ?? 0) - cell.text.length))),
      new Span(),
    );
  out.line(rowOf(TITLES.map((title) => Span.of(title))));
  out.line(rowOf(TITLES.map((title, at) => Span.of("-".repeat(widths[at] ?? title.length)))));
  for (const each of dependencies) {
    const name = `${each.name}@${each.locked}`;
    out.anchor(each.name);
    out.headingLine(3, rowOf(cellsOf(each)), { kind: "member", text: each.name, name, summary: verdictOf(each) });
  }
}

function pageOf(survey: Survey): WrittenPage {
  const {
    dependencies,
    privateNames,
    code: { project },
  } = survey;
  const address = outdatedAddress(project.members[0] ?? { name: "workspace", version: "0.0.0" });
  const title = `${address.name} ${withoutBuildMetadata(address.version)} Dependencies`;
  const out = new PageWriter(releasePageUrl(address, true), title);
  const owner = project.members.length > 1 ? `the workspace ${basename(project.root)}` : project.name;
  out.heading(1, words(`Dependencies of ${owner}`));
  const groups = new Map<string, Dependency[]>();
  for (const each of dependencies) addTo(groups, groupOf(each), each);
  if (dependencies.length === 0) out.paragraph(Span.of("This project has no dependency from crates.io."));
  const rows = [TITLES.map((each) => Span.of(each)), ...dependencies.map(cellsOf)];
  const widths = TITLES.slice(0, -1).map((_, at) => Math.max(...rows.map((cells) => cells[at]?.text.length ?? 0)));
  for (const group of GROUPS) {
    const own = groups.get(group);
    if (!own) continue;
    out.heading(2, Span.of(`${group} (${own.length})`));
    writeTable(out, own, widths);
  }
  out.heading(2, Span.of("Not covered"));
  out.paragraph(Span.of(`${NOT_COMPARED} Where docs.rs has no JSON, also ${NOT_IN_PAGES}.`));
  if (privateNames.length > 0)
    out.paragraph(
      Span.of("Not from crates.io, and so not asked about: ").add(
        Span.join(
          privateNames.map((name) => code(name)),
          ", ",
        ),
      ),
    );
  return { address, page: { ...out.finish(), draft: survey.isDone ? undefined : survey.revision } };
}

export const writeOutdated: WritePage = async (context) => {
  const survey = await surveyOf(context);
  await Promise.race([survey.versionsKnown, sleep(VERSIONS_PATIENCE_MS)]);
  return pageOf(survey);
};

/** Waits until the survey has advanced past `draft`, and returns the updated page. */
export async function outdatedAfter(context: Context, draft: number): Promise<WrittenPage> {
  const survey = await surveyOf(context, false);
  await survey.changedSince(draft);
  await Promise.race([survey.done, sleep(REDRAW_MS)]);
  return pageOf(survey);
}
