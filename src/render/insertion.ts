import type { Page } from "../model/page.ts";

/** A copy of a page with the lines and links of `added` after its intro. */
export function withLateLines(page: Page, added: Page): Page {
  const after = page.introEnd ?? 0;
  const count = added.lines.length + 1;
  const moved = (line: number) => (line > after ? line + count : line);
  const movedAll = <T extends { line: number }>(list: T[]) => list.map((each) => ({ ...each, line: moved(each.line) }));
  const withAdded = <T extends { line: number }>(own: T[], more: T[]) =>
    [...movedAll(own), ...more.map((each) => ({ ...each, line: each.line + after + 1 }))].sort(
      (a, b) => a.line - b.line,
    );
  return {
    ...page,
    lines: page.lines.toSpliced(after, 0, "", ...added.lines),
    links: withAdded(page.links, added.links),
    notes: withAdded(page.notes, added.notes),
    anchors: Object.fromEntries(Object.entries(page.anchors).map(([id, line]) => [id, moved(line)])),
    headings: movedAll(page.headings).map((each) => ({
      ...each,
      last: each.last >= after ? each.last + count : each.last,
    })),
    examples: page.examples.map((each) => ({ ...each, first: moved(each.first), last: moved(each.last) })),
    definitions: movedAll(page.definitions),
    lackingFeatures: page.lackingFeatures && movedAll(page.lackingFeatures),
    lateLines: count,
  };
}
