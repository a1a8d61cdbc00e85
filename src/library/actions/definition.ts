import { existsSync } from "node:fs";
import { dirname, join } from "node:path";
import { libraryOf } from "../../io/cargo/naming.ts";
import { pathKey } from "../../io/toolchain/path-rules.ts";
import type { Address } from "../../model/address.ts";
import { placeNumberOf } from "../../model/diagnostic.ts";
import { DocsError } from "../../model/errors.ts";
import { definitionAt } from "../../model/page.ts";
import { placeInPreview } from "../../model/preview.ts";
import type { ReleaseAddress } from "../../model/release-page.ts";
import { IN_PACKAGE } from "../../model/release-page.ts";
import { keptDiagnostic } from "../catalog/diagnostics.ts";
import { addressOf } from "../catalog/entries.ts";
import { nameOfCopy } from "../catalog/packages/code.ts";
import { keptPreview } from "../catalog/previews.ts";
import { readHtml } from "../catalog/sites/reading.ts";
import { type Place, placeOf } from "../catalog/sites/sites.ts";
import type { Context } from "../context.ts";
import type { OpenedPage } from "../pages/pages.ts";
import type { CodeLocation } from "../resolve/resolution.ts";

export function isCodeView(address: Address): boolean {
  if (address.site === "diagnostic") return placeNumberOf(address) !== undefined;
  if (address.site === "preview") return placeInPreview(address).number !== undefined;
  if (address.site === "release") return address.file.startsWith(IN_PACKAGE) && address.file.endsWith(".rs");
  return /(^|[/\\])src[/\\].*\.rs\.html$/.test(address.file);
}

/** The folders in which the crate's own source files may be on this machine. */
async function codeFolders(context: Context, { site }: Place, library: string): Promise<(string | undefined)[]> {
  const address = site.address("", "");
  if (address.site === "toolchain") {
    return [site.toolchain && join(site.toolchain.sysroot, "lib", "rustlib", "src", "rust", "library", library, "src")];
  }
  const project = await context.projectIfSound();
  if (address.site === "crate") {
    const { registryManifest } = await import("../../io/cargo/registry.ts");
    const { name, version } = address;
    return [(project?.vendoredManifest(name, version) ?? registryManifest(name, version))?.codeFolder];
  }
  const { readManifest } = await import("../../io/cargo/manifest.ts");
  const crate = project?.crates.find((each) => {
    const docs = each.isLocal || libraryOf(each) === library ? project.docs.of(each) : undefined;
    return docs?.library === library && pathKey(docs.root) === pathKey(address.file);
  });
  if (crate?.cargoTarget) return [dirname(crate.cargoTarget.root)];
  if (crate) return [(crate.manifest ?? project?.fetchedManifest(crate.name, crate.version))?.codeFolder];
  const beside = readManifest(join(address.file, "..", ".."));
  return [beside?.library === library ? beside.codeFolder : undefined];
}

/** Disarms Vim and Emacs modelines, since a file from the web must not set the options of any editor. */
function withoutModelines(code: string): string {
  return code
    .replace(/(\s(?:vi|[vV]im[<=>]?\d*|ex)):(?=\s*(?:set? |\w+[=:]))/g, "$1 :")
    .replace(/-\*-(?=.*-\*-)/g, "- * -");
}

async function copyFromPackage(context: Context, address: ReleaseAddress): Promise<CodeLocation> {
  const { addressIn, findPackage } = await import("../catalog/packages/packages.ts");
  const found = await findPackage(context, address.name, address.version);
  const { name, version, files } = found.package;
  const path = address.file.slice(IN_PACKAGE.length);
  const code = files.read(path);
  if (code === undefined)
    throw new DocsError("missing", { subject: path, cause: `the package of ${name} ${version} has no file {subject}` });
  const copy = nameOfCopy(addressIn(found, address.file));
  const file = await context.library.cache.putCodeFile(copy, withoutModelines(code));
  return { file, line: Number(/^L?(\d+)/.exec(address.fragment)?.[1]) || 1, isRecovered: true };
}

/** The file and line for an address in rustdoc's source view, or for a Rust file in a package. */
export async function locateCode(context: Context, address: Address): Promise<CodeLocation> {
  if (address.site === "release") return copyFromPackage(context, address);
  if (address.site === "diagnostic") {
    const own = keptDiagnostic(context, address)?.places[placeNumberOf(address) ?? 0];
    if (!own)
      throw new DocsError("missing", {
        cause: "this message is no longer kept",
        advice: "run :RustDocs diagnostic on it again",
      });
    return { ...own, isRecovered: false };
  }
  if (address.site === "preview") {
    const own = keptPreview(context, address).places[placeInPreview(address).number ?? 0];
    if (!own) throw new DocsError("missing", { cause: "the preview has changed", advice: "follow the link again" });
    return { ...own, isRecovered: false };
  }
  const place = await placeOf(context, address);
  const line = Number.parseInt(address.fragment, 10) || 1;
  const [, library = "", rest = ""] = /(?:^|\/)src\/([^/]+)\/(.*)\.html$/.exec(place.file) ?? [];
  const shown = place.site.address(place.file, "");
  if (address.site === "toolchain" && shown.site === "toolchain" && address.version !== shown.version) {
    context.notice(`this link is to the source of Rust ${address.version}; in ${place.site.label} the line may differ`);
  }
  const folders = await codeFolders(context, place, library);
  const real = folders.map((folder) => folder && join(folder, rest)).find((file) => file && existsSync(file));
  if (real) return { file: real, line, isRecovered: false };
  const { codeOfView } = await import("../../render/code-view.ts");
  const code = withoutModelines(codeOfView((await readHtml(context, place)).html));
  return { file: await context.library.cache.putCodeFile(nameOfCopy(shown), code), line, isRecovered: true };
}

/** Where the member at `line` of a page is defined, or else the page's item. */
export function definitionOnPage(
  context: Context,
  { page, line }: Pick<OpenedPage, "page" | "line">,
): Promise<CodeLocation> {
  const url = definitionAt(page, line)?.codeUrl ?? page.codeUrl;
  if (!url) throw new DocsError("missing", { subject: page.title, cause: "{subject} has no link to its source" });
  return locateCode(context, addressOf(context, url));
}
