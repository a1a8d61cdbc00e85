import { existsSync } from "node:fs";
import { join } from "node:path";
import { libraryOf } from "../../io/cargo/naming.ts";
import { type Address, bufferName } from "../../model/address.ts";
import { DocsError } from "../../model/errors.ts";
import { definitionAt } from "../../model/page.ts";
import { type Place, placeOf } from "../catalog/sites.ts";
import type { Context } from "../library.ts";
import { addressOf, type OpenedPage, readHtml } from "../pages/pages.ts";

export interface SourceLocation {
  file: string;
  line: number;
  /** It is a read-only copy, made from rustdoc's source page. */
  isRecovered: boolean;
}

export function isSourceView(address: Address): boolean {
  return /(^|[/\\])src[/\\].*\.rs\.html$/.test(address.file);
}

/** The folders in which the crate's own source files may be on this machine. */
async function sourceFolders(context: Context, { site }: Place, library: string): Promise<(string | undefined)[]> {
  const address = site.address("", "");
  if (address.site === "toolchain") {
    return [site.toolchain && join(site.toolchain.sysroot, "lib", "rustlib", "src", "rust", "library", library, "src")];
  }
  const { registryManifest } = await import("../../io/cargo/registry.ts");
  if (address.site === "crate") return [registryManifest(address.name, address.version)?.sourceFolder];
  const { readManifest } = await import("../../io/cargo/manifest.ts");
  const project = await context.projectIfSound();
  const crate =
    project && join(project.docFolder, ".") === join(address.file, ".")
      ? project.crates.find((each) => libraryOf(each) === library)
      : undefined;
  if (crate) return [(crate.manifest ?? registryManifest(crate.name, crate.version))?.sourceFolder];
  const beside = readManifest(join(address.file, "..", ".."));
  return [beside?.library === library ? beside.sourceFolder : undefined];
}

/** A file from the web must not set an editor's options, whichever editor opens it. */
function withoutModelines(code: string): string {
  return code
    .replace(/(\s(?:vi|[vV]im[<=>]?\d*|ex)):(?=\s*(?:set? |\w+[=:]))/g, "$1 :")
    .replace(/-\*-(?=.*-\*-)/g, "- * -");
}

/** The file and line that an address in rustdoc's source view stands for. */
export async function locateSource(context: Context, address: Address): Promise<SourceLocation> {
  const place = await placeOf(context, address);
  const line = Number.parseInt(address.fragment, 10) || 1;
  const [, library = "", rest = ""] = /(?:^|\/)src\/([^/]+)\/(.*)\.html$/.exec(place.file) ?? [];
  const shown = place.site.address(place.file, "");
  if (address.site === "toolchain" && shown.site === "toolchain" && address.version !== shown.version) {
    context.notice(`this link is to the source of Rust ${address.version}; in ${place.site.label} the line may differ`);
  }
  const folders = await sourceFolders(context, place, library);
  const real = folders.map((folder) => folder && join(folder, rest)).find((file) => file && existsSync(file));
  if (real) return { file: real, line, isRecovered: false };
  const { sourceFileOf } = await import("../../render/code-view.ts");
  const code = withoutModelines(sourceFileOf((await readHtml(context, place)).html));
  const name = bufferName(shown)
    .replace(/^rust-docs:\/\//, "")
    .replace(/[^\w@.+/-]/g, "_");
  return { file: await context.library.cache.putSourceFile(name, code), line, isRecovered: true };
}

/** Where the member at `line` of a page is defined, or else the page's item. */
export function sourceOfPage(
  context: Context,
  { page, line }: Pick<OpenedPage, "page" | "line">,
): Promise<SourceLocation> {
  const url = definitionAt(page, line)?.source ?? page.source;
  if (!url) throw new DocsError("missing", `${page.title} has no link to its source`);
  return locateSource(context, addressOf(context, url));
}
