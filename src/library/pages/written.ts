// Generated pages. To add a kind, add a line to WRITERS; its buffer name, links and keys follow from that.

import { DocsError } from "../../model/errors.ts";
import { decodeComponent, findAnchor, type Page } from "../../model/page.ts";
import type { ReleaseAddress } from "../../model/release-page.ts";
import type { Context } from "../context.ts";

export interface WrittenPage {
  /** Has the published name and the exact version. */
  address: ReleaseAddress;
  page: Page;
  /** The line to open at if the address has no fragment. */
  line?: number;
}

/** `showEarly` receives a draft to show while the writer waits for something slow. */
export type WritePage = (
  context: Context,
  address: ReleaseAddress,
  showEarly?: (draft: WrittenPage) => void,
) => Promise<WrittenPage>;

/** Keyed by the first segment of an address's `file`. Each writer is loaded on first use. */
const WRITERS = new Map<string, () => Promise<WritePage>>(
  Object.entries({
    overview: async () => (await import("./release/overview.ts")).writeOverview,
    readme: async () => (await import("./release/documents.ts")).writeReadme,
    changelog: async () => (await import("./release/documents.ts")).writeChangelog,
    source: async () => (await import("./release/documents.ts")).writePackageFile,
    features: async () => (await import("./release/features.ts")).writeFeatures,
    diff: async () => (await import("./diff/page.ts")).writeDiff,
    outdated: async () => (await import("./diff/outdated.ts")).writeOutdated,
    examples: async () => (await import("./release/examples.ts")).writeExamples,
  }),
);

/** Finds a fragment's line. Like GitHub, accepts a heading's anchor in any letter case, or after `user-content-`. */
function placed({ address, page, line = 1 }: WrittenPage, fragment: string): Required<WrittenPage> {
  if (fragment === "") return { address: { ...address, fragment }, page, line };
  const anchor = findAnchor(page, fragment) ?? findAnchor(page, fragment.toLowerCase().replace(/^user-content-/, ""));
  if (anchor) return { address: { ...address, fragment: anchor }, page, line: page.anchors[anchor] ?? 1 };
  const cause =
    address.file === "features"
      ? `${page.crate} ${page.version} has no feature "{subject}"`
      : `${page.title} has no #{subject}`;
  throw new DocsError("missing", { subject: decodeComponent(fragment), cause });
}

export async function openWritten(
  context: Context,
  address: ReleaseAddress,
  onPartial?: (partial: Required<WrittenPage>) => void,
): Promise<Required<WrittenPage>> {
  const load = WRITERS.get(address.file.split("/")[0] ?? "");
  if (!load)
    throw new DocsError("missing", { subject: address.name, cause: `{subject} has no page called ${address.file}` });
  const showEarly = onPartial && ((draft: WrittenPage) => onPartial(placed(draft, address.fragment)));
  return placed(await (await load())(context, address, showEarly), address.fragment);
}
