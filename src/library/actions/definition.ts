import { existsSync } from "node:fs";
import { dirname, join } from "node:path";
import { libraryOf } from "../../io/cargo/naming.ts";
import { pathKey } from "../../io/toolchain/path-rules.ts";
import { type Address, bufferName } from "../../model/address.ts";
import { DocsError } from "../../model/errors.ts";
import { definitionAt } from "../../model/page.ts";
import { addressOf } from "../catalog/entries.ts";
import { readHtml } from "../catalog/reading.ts";
import { type Place, placeOf } from "../catalog/sites.ts";
import type { Context } from "../context.ts";
import type { OpenedPage } from "../pages/pages.ts";
import type { CodeLocation } from "../resolve/resolution.ts";

export function isCodeView(address: Address): boolean {
  return /(^|[/\\])src[/\\].*\.rs\.html$/.test(address.file);
}

/** The folders in which the crate's own source files may be on this machine. */
async function codeFolders(context: Context, { site }: Place, library: string): Promise<(string | undefined)[]> {
  const address = site.address("", "");
  if (address.site === "toolchain") {
    return [site.toolchain && join(site.toolchain.sysroot, "lib", "rustlib", "src", "rust", "library", library, "src")];
  }
  const { registryManifest } = await import("../../io/cargo/registry.ts");
  if (address.site === "crate") return [registryManifest(address.name, address.version)?.codeFolder];
  const { readManifest } = await import("../../io/cargo/manifest.ts");
  const project = await context.projectIfSound();
  const crate = project?.crates.find((each) => {
    const docs = each.isLocal || libraryOf(each) === library ? project.docs.of(each) : undefined;
    return docs?.library === library && pathKey(docs.root) === pathKey(address.file);
  });
  if (crate?.target) return [dirname(crate.target.root)];
  if (crate) return [(crate.manifest ?? registryManifest(crate.name, crate.version))?.codeFolder];
  const beside = readManifest(join(address.file, "..", ".."));
  return [beside?.library === library ? beside.codeFolder : undefined];
}

/** A file from the web must not set an editor's options, whichever editor opens it. */
function withoutModelines(code: string): string {
  return code
    .replace(/(\s(?:vi|[vV]im[<=>]?\d*|ex)):(?=\s*(?:set? |\w+[=:]))/g, "$1 :")
    .replace(/-\*-(?=.*-\*-)/g, "- * -");
}

/** The file and line that an address in rustdoc's source view stands for. */
export async function locateCode(context: Context, address: Address): Promise<CodeLocation> {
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
  const name = bufferName(shown)
    .replace(/^rust-docs:\/\//, "")
    .replace(/[^\w@.+/-]/g, "_");
  return { file: await context.library.cache.putCodeFile(name, code), line, isRecovered: true };
}

/** Where the member at `line` of a page is defined, or else the page's item. */
export function definitionOnPage(
  context: Context,
  { page, line }: Pick<OpenedPage, "page" | "line">,
): Promise<CodeLocation> {
  const url = definitionAt(page, line)?.codeUrl ?? page.codeUrl;
  if (!url) throw new DocsError("missing", `${page.title} has no link to its source`);
  return locateCode(context, addressOf(context, url));
}
