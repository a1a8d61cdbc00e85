// Pages that code writes. A new kind needs only a line in WRITERS: its buffer name, links and keys follow from that.

import { DocsError } from "../../model/errors.ts";
import { decodeComponent, findAnchor, type Page } from "../../model/page.ts";
import type { ReleaseAddress } from "../../model/release-page.ts";
import type { Context } from "../context.ts";

export interface WrittenPage {
  /** With the published name and the exact version. */
  address: ReleaseAddress;
  page: Page;
  /** Where it opens when no place is asked for. */
  line?: number;
}

/** `showEarly` takes a draft to show while something slow is awaited. */
export type WritePage = (
  context: Context,
  address: ReleaseAddress,
  showEarly?: (draft: WrittenPage) => void,
) => Promise<WrittenPage>;

/** By the first segment of an address's `file`. Each is loaded on first use. */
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

/** GitHub takes a heading's anchor in any letter case, and with a prefix of its own. */
function placed({ address, page, line = 1 }: WrittenPage, fragment: string): Required<WrittenPage> {
  if (fragment === "") return { address: { ...address, fragment }, page, line };
  const anchor = findAnchor(page, fragment) ?? findAnchor(page, fragment.toLowerCase().replace(/^user-content-/, ""));
  if (anchor) return { address: { ...address, fragment: anchor }, page, line: page.anchors[anchor] ?? 1 };
  const name = decodeComponent(fragment);
  throw new DocsError(
    "missing",
    address.file === "features"
      ? `${page.crate} ${page.version} has no feature "${name}"`
      : `${page.title} has no #${name}`,
  );
}

export async function openWritten(
  context: Context,
  address: ReleaseAddress,
  onOpening?: (opening: Required<WrittenPage>) => void,
): Promise<Required<WrittenPage>> {
  const load = WRITERS.get(address.file.split("/")[0] ?? "");
  if (!load) throw new DocsError("missing", `${address.name} has no page called ${address.file}`);
  const showEarly = onOpening && ((draft: WrittenPage) => onOpening(placed(draft, address.fragment)));
  return placed(await (await load())(context, address, showEarly), address.fragment);
}
