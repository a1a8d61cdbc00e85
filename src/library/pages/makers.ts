// The "How to get one" section, for a type that has no constructor of its own. It lists makers: the functions and other
// items that produce the type. It needs the crate's index, which a page never waits for, so it is added later.

import type { DocIndex } from "../../index/doc-index.ts";
import { unlessCancelled } from "../../model/errors.ts";
import { itemOfFile } from "../../model/kind.ts";
import type { Page } from "../../model/page.ts";
import { oneLine } from "../../model/text.ts";
import type { Related } from "../../search/related/relation.ts";
import { rowOfPage } from "../catalog/entries.ts";
import { releaseKey } from "../catalog/indexing/plans.ts";
import { placeOf, toolchainSite } from "../catalog/sites/sites.ts";
import type { Context } from "../context.ts";
import type { OpenedPage } from "./pages.ts";

const MOST_LINES = 5;

/** Maps a rendered page to its copy with the section, or to itself if it gets no section. */
const completed = new WeakMap<Page, Page>();

/**
 * Whether the type has a variant like `Some(T)`, or a stable, safe function that returns the type without taking it.
 */
function hasConstructor({ headings, definitions }: Page, name: string): boolean {
  const inTraitImpl = new Set(definitions.filter(({ trait }) => trait).map(({ line }) => line));
  const own = new RegExp(`(?<![\\w:])(self|Self|${name})\\b(?!::)`);
  return headings.some(({ kind, text, line, marks }) => {
    if (kind === "member" && /^\w+\([A-Z]\)$/.test(text)) return true;
    const [, inputs, output = ""] = /^pub (?:const )?(?:async )?fn \w+(.*)\) -> (.*)/.exec(text) ?? [];
    return (
      kind === "member" &&
      !marks &&
      !inTraitImpl.has(line) &&
      inputs !== undefined &&
      !own.test(inputs) &&
      own.test(output)
    );
  });
}

export function awaitsMakers({ address, page }: Pick<OpenedPage, "address" | "page">): boolean {
  const item = itemOfFile(address.file.replaceAll("\\", "/"));
  if (!item || !["struct", "enum", "union"].includes(item.kind) || !page.introEnd || page.lateLines) return false;
  if (!completed.has(page) && hasConstructor(page, item.path.replace(/.*::/, ""))) completed.set(page, page);
  return !completed.has(page);
}

/** The page with its section, if that has already been computed. */
export function withKnownMakers(opened: OpenedPage): OpenedPage {
  const page = completed.get(opened.page) ?? opened.page;
  const isBelow = page !== opened.page && opened.line > (page.introEnd ?? 0);
  return { ...opened, page, line: opened.line + (isBelow ? (page.lateLines ?? 0) : 0) };
}

async function written(page: Page, makers: Related[]): Promise<Page> {
  const [{ PAGE_WIDTH, PageWriter }, { codeSpan, literal, Span }, { withLateLines }] = await Promise.all([
    import("../../render/writer.ts"),
    import("../../render/span.ts"),
    import("../../render/insertion.ts"),
  ]);
  const out = new PageWriter(page.url);
  out.line(Span.of("**How to get one**"));
  for (const { entry, how } of makers) {
    const { path, url, summary } = entry();
    const name = path.startsWith("<") ? path : path.split("::").slice(-2).join("::");
    const about = oneLine(how ?? (path.startsWith("<") ? "" : summary));
    const widthLeft = PAGE_WIDTH - name.length - "-  — ".length;
    const fitting =
      about.length > widthLeft ? `${about.slice(0, Math.max(0, about.lastIndexOf(" ", widthLeft - 1)))}…` : about;
    out.line(Span.of("- ").add(Span.join([codeSpan(Span.of(oneLine(name), url)), literal(Span.of(fitting))], " — ")));
  }
  return withLateLines(page, out.finish());
}

/** Adds the section. With "cached", no index is built, and the page is unchanged unless one exists already. */
export async function withMakers(
  context: Context,
  opened: OpenedPage,
  options: "cached" | "indexing",
): Promise<OpenedPage> {
  if (!awaitsMakers(opened)) return withKnownMakers(opened);
  const { indexes } = context.library;
  const { site, file } = await placeOf(context, opened.address);
  // Use background priority, since the user is not waiting for this.
  const background = context.with({ priority: () => 0, isFresh: false });
  const indexOf = async (own: typeof site, page: string): Promise<DocIndex | undefined> => {
    const at = own.address(page, "");
    // Avoid `plan`, which may cost a request for a crate on docs.rs.
    if (options === "cached" && at.site === "crate") return indexes.peek(releaseKey(at.name, at.version, at.target));
    const plan = await own.plan(page);
    return options === "cached" ? indexes.peek(plan.key) : indexes.get(plan, background.options);
  };
  const index = await indexOf(site, file).catch(unlessCancelled);
  const row = index && rowOfPage(index, file);
  if (!index || row === undefined || !index.hasSignature(row)) return opened;
  const std = await toolchainSite(context)
    .then((own) => indexOf(own, "std/"))
    .catch(unlessCancelled);
  const { firstMakersOf } = await import("../../search/related/related.ts");
  const isOfPage = ({ entry }: Related) =>
    entry().kind === "variant" && entry().url.startsWith(`${index.entry(row).url}#`);
  const makers = firstMakersOf(std ? [std] : [], { index, row })
    .filter(
      (maker) =>
        (!maker.entry().unstable || index.entry(row).unstable) && !maker.entry().deprecated && !isOfPage(maker),
    )
    .slice(0, MOST_LINES);
  if (!completed.has(opened.page))
    completed.set(opened.page, makers.length > 0 ? await written(opened.page, makers) : opened.page);
  return withKnownMakers(opened);
}
