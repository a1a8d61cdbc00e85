// Reads the new release's package for its changelog, and to tell whether an item left the crate or only its docs.

import { join, relative, resolve, sep } from "node:path";
import { Analysis, type CodeCrate } from "../../../code/analysis.ts";
import { ownImpls } from "../../../code/inference/impls.ts";
import { headerOf } from "../../../code/inference/written.ts";
import { attributeTextOf, exportsAt } from "../../../code/names/exports.ts";
import { rootModule } from "../../../code/names/module-tree.ts";
import { RustParser } from "../../../code/syntax.ts";
import type { UndocumentedReason } from "../../../compare/undocumented.ts";
import type { DocIndex } from "../../../index/doc-index.ts";
import { failedWith } from "../../../model/errors.ts";
import type { Kind } from "../../../model/kind.ts";
import { memoized } from "../../../model/maps.ts";
import { stringOf, tableOf } from "../../../model/table.ts";
import { COMMONEST_TARGET } from "../../../model/target.ts";
import { addressOf } from "../../catalog/entries.ts";
import { findPackage } from "../../catalog/packages/packages.ts";
import { readAddress } from "../../catalog/sites/reading.ts";
import type { Context } from "../../context.ts";

/** Paths use `/` as the separator. */
interface CrateCode {
  rootFile: string;
  read(path: string): Promise<string | undefined> | string | undefined;
}

const ifMissing = (error: unknown) =>
  failedWith(error, "missing", "limit", "damaged") ? undefined : Promise.reject(error);

async function packageOf(context: Context, { header }: DocIndex) {
  return (await findPackage(context, header.crate, header.version).catch(ifMissing))?.package;
}

export async function changelogOf(context: Context, index: DocIndex): Promise<string | undefined> {
  const own = await packageOf(context, index);
  return own?.changelog && own.files.read(own.changelog);
}

/** The crate's source, from its package or else from the source pages of its docs. */
async function codeOf(context: Context, index: DocIndex): Promise<CrateCode | undefined> {
  const { header } = index;
  const own = await packageOf(context, index).catch((error) =>
    failedWith(error, "network") ? undefined : Promise.reject(error),
  );
  const rootFile = stringOf(tableOf(own?.manifest.toml.lib).path)?.replace(/^\.\//, "") ?? "src/lib.rs";
  if (own?.files.has(rootFile)) return { rootFile, read: (path) => own.files.read(path) };
  const page = (file: string) => readAddress(context, addressOf(context, header.siteUrl + file)).catch(ifMissing);
  const link = /\bsrc\/\w+\/([^"#]+\.rs)\.html/.exec((await page(`${header.library}/index.html`))?.html ?? "")?.[1];
  const read = async (path: string) => {
    const html = (await page(`src/${header.library}/${path}.html`))?.html;
    return html && (await import("../../../render/code-view.ts")).codeOfView(html);
  };
  return link ? { rootFile: link, read } : undefined;
}

function reasonAt(analysis: Analysis, crate: CodeCrate, path: string, kind: Kind): UndocumentedReason | undefined {
  const root = rootModule(analysis, crate);
  const inherent = (type: Parameters<typeof ownImpls>[1]) =>
    ownImpls(analysis, type).filter((impl) => !headerOf(impl).trait);
  const found = root ? exportsAt(analysis, root, path.split("::").slice(1), kind, inherent) : [];
  const texts = found
    .map(({ way }) => way.map(attributeTextOf).join(" "))
    .filter((text) => !/\bcfg\((test|doctest)\)/.test(text));
  if (texts.some((text) => /\bdoc\([^)]*\bhidden\b/.test(text))) return "hidden";
  if (texts.some((text) => /\bdoc\([^)]*\bno_inline\b/.test(text))) return "not-inlined";
  return texts.some((text) => /#!?\[cfg\(/.test(text)) ? "conditional" : undefined;
}

/** For each path, why the docs omit it though the code has it. Undefined if the code is unavailable. */
export async function undocumentedReasons(
  context: Context,
  index: DocIndex,
  std: DocIndex,
  paths: [string, Kind][],
): Promise<(UndocumentedReason | undefined)[] | undefined> {
  const [code, parser] = await Promise.all([codeOf(context, index), RustParser.load()]);
  if (!code) return undefined;
  // Nothing is read from this folder. It only gives the files absolute paths.
  const folder = resolve(sep, "package");
  const crate: CodeCrate = { rootFile: join(folder, code.rootFile), dependency: () => undefined };
  const texts = new Map<string, string | undefined>();
  const treeOf = memoized((text: string) => parser.parse(text));
  for (;;) {
    const wanted = new Set<string>();
    const analysis = new Analysis({
      parser,
      std,
      target: context.library.target ?? COMMONEST_TARGET,
      read(file) {
        if (!texts.has(file)) wanted.add(file);
        return texts.get(file);
      },
      parse: (_, text) => treeOf(text),
      reexported: () => undefined,
      linked: () => undefined,
      thoroughness: "hasty",
      isWaiting: () => false,
    });
    const reasons = paths.map(([path, kind]) => reasonAt(analysis, crate, path, kind));
    if (wanted.size === 0) return reasons;
    for (const file of wanted) {
      const path = relative(folder, file).replaceAll(sep, "/");
      const isFound =
        path.endsWith("/mod.rs") && texts.get(join(folder, path.replace(/\/mod\.rs$/, ".rs"))) !== undefined;
      texts.set(file, isFound || path.startsWith("..") ? undefined : await code.read(path));
    }
  }
}
