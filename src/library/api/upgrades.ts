import type { Address } from "../../model/address.ts";
import { diffAddress } from "../../model/diff-page.ts";
import { definitionAt } from "../../model/page.ts";
import type { ReleaseAddress } from "../../model/release-page.ts";
import type { Context } from "../context.ts";
import type { Whereabouts } from "../resolve/crate-page.ts";
import type { Difference } from "../resolve/upgrade/difference.ts";
import type { Dependency } from "../resolve/upgrade/survey.ts";
import { countLines, type TouchedLine } from "../resolve/upgrade/touched-lines.ts";
import { PagePosition } from "./page-position.ts";

/** `lineCounts` is absent if the project's code could not be checked against the upgrade. */
type OutdatedDependency = Dependency & { lineCounts?: Record<TouchedLine["outcome"], number> };

const loadDiffs = () => import("../resolve/upgrade/request.ts");
const loadOutdated = () => import("../actions/outdated.ts");

/** The address of the member on that line, or else of the page's item. */
function itemAt({ address, page, line }: PagePosition): Address {
  return { ...address, fragment: definitionAt(page, line)?.anchor ?? "" };
}

/** What changes between two releases of a crate, and which lines of the project that breaks. */
export const upgrades = {
  /** The page of changes from `NAME[@FROM]`, by default the locked version, to `to`, by default the latest. */
  async diffPage(context: Context, crate: string, to?: string): Promise<Address> {
    return diffAddress(await (await loadDiffs()).resolveDiff(context, crate, to));
  },

  /** As `diffPage`, for the words after `:RustDocs diff`. With no name among them, it is the crate at the cursor. */
  async diffPageHere(context: Context, words: string[], here: Whereabouts): Promise<ReleaseAddress> {
    return (await loadDiffs()).resolveDiffWords(context, words, here);
  },

  /** What `diffPage` shows, as data. */
  async changes(context: Context, crate: string, to?: string): Promise<Difference> {
    const { difference, resolveDiff } = await loadDiffs();
    return difference(context, await resolveDiff(context, crate, to));
  },

  /** The page of one item's changes between its own version and another. */
  async itemDiffPage(context: Context, item: PagePosition, version: string): Promise<Address> {
    return diffAddress(await (await loadDiffs()).resolveItemDiff(context, itemAt(item), version));
  },

  /** The same item in another version, wherever it has moved. */
  async itemInVersion(context: Context, item: PagePosition, version: string): Promise<Address> {
    return (await loadDiffs()).resolveInVersion(context, itemAt(item), version);
  },

  /** The project's direct dependencies, once each has been compared with its latest release. */
  async outdated(context: Context): Promise<OutdatedDependency[]> {
    const dependencies = await (await loadOutdated()).outdatedDependencies(context);
    return dependencies.map((each) => ({ ...each, lineCounts: each.lines && countLines(each.lines) }));
  },

  /** The page of those dependencies. It opens at once, as a draft, while the comparisons go on. */
  async outdatedPage(context: Context): Promise<ReleaseAddress> {
    return (await loadDiffs()).resolveOutdated(context);
  },

  /** That page once it has more to show than `draft` did. With no `draft`, the page as it is now. */
  async nextDraft(context: Context, draft?: number): Promise<PagePosition> {
    return new PagePosition(context, await (await loadOutdated()).outdatedPageAfter(context, draft));
  },

  /** The project's lines that break or are deprecated, for the page of changes or of dependencies in this buffer. */
  async affectedLines(context: Context, buffer: string): Promise<TouchedLine[]> {
    return (await loadOutdated()).linesOfPage(context, buffer);
  },
};
