import { existsSync } from "node:fs";
import { basename, dirname, join, relative, sep } from "node:path";
import { ancestorsOf, FolderTree, stampOf } from "../../io/files/folder-tree.ts";
import type { Toolchain } from "../../io/toolchain/toolchain.ts";
import { findInstalledChannel } from "../../io/toolchain/toolchain.ts";
import { type Address, DOCS_RS, RUST_DOCS, staysInside } from "../../model/address.ts";
import { crateKey, STD_CRATES } from "../../model/entry.ts";
import { DocsError, failedWith } from "../../model/errors.ts";
import { isExactVersion, OTHER_TOOLCHAIN_CRATES } from "../../model/source.ts";
import type { Effort } from "../../model/task.ts";
import type { Context } from "../context.ts";
import { clippySite } from "./clippy-site.ts";
import { folderPlan, folderUrl, releasePlan, toolchainPlan } from "./indexing/plans.ts";
import type { IndexPlan } from "./indexing/store.ts";
import { builtLibrary, librariesIn } from "./project-crates.ts";
import { resolveRelease } from "./releases.ts";

/** A tree of rustdoc's HTML, wherever it is kept. */
export interface Site {
  /** The public address of its root, ending in a slash. */
  url: string;
  label: string;
  read(file: string, effort: Effort): Promise<string | undefined>;
  /** For a toolchain: the same file from the web, since a distribution may leave some out. */
  readOnline?(file: string, effort: Effort): Promise<string | undefined>;
  /** Changes when the file does. */
  stamp(file: string): string;
  address(file: string, fragment: string): Address;
  /** The index that covers this file. */
  plan(file: string): Promise<IndexPlan>;
  toolchain?: Toolchain;
}

export interface Place {
  site: Site;
  file: string;
}

export async function toolchainSite(context: Context, chosen?: Toolchain): Promise<Site> {
  const { library } = context;
  const toolchain = chosen ?? (await context.toolchain());
  if (toolchain?.notice) context.notice(toolchain.notice);
  const tree = toolchain?.htmlFolder ? new FolderTree(toolchain.htmlFolder) : undefined;
  const version = toolchain && tree ? toolchain.channel : await onlineChannel(context);
  const readOnline = (file: string, effort: Effort) => library.stdOnline.file(version, file, effort);
  return {
    url: `${RUST_DOCS}/${version}/`,
    label: `Rust ${version}`,
    toolchain,
    read: async (file, effort) => (tree ? tree.read(file) : readOnline(file, effort)),
    readOnline: tree && readOnline,
    stamp: (file) => (tree ? stampOf(join(tree.root, file)) : ""),
    address: (file, fragment) => ({ site: "toolchain", version, file, fragment }),
    async plan(file) {
      const folder = file.split("/")[0] ?? "";
      const name = STD_CRATES.includes(folder)
        ? "std"
        : OTHER_TOOLCHAIN_CRATES.includes(folder)
          ? folder
          : folder === "error_codes"
            ? "errors"
            : "books";
      return toolchainPlan(library, toolchain, version, name);
    },
  };
}

async function onlineChannel(context: Context): Promise<string> {
  const { stdOnline } = context.library;
  const advice = "run `rustup component add rust-docs`";
  try {
    const channel = await stdOnline.channel(context.effort);
    context.notice(
      `no toolchain docs are installed, so std comes from ${stdOnline.baseUrl}; to have it offline and whole, ${advice}`,
    );
    return channel;
  } catch (error) {
    if (!failedWith(error, "network")) throw error;
    throw new DocsError(
      "missing",
      `no toolchain docs are installed and ${stdOnline.baseUrl} cannot be reached; ${advice}`,
    );
  }
}

function folderSite(root: string): Site {
  const tree = new FolderTree(root);
  return {
    url: folderUrl(root),
    label: root,
    read: async (file) => tree.read(file),
    stamp: (file) => stampOf(join(root, file)),
    address: (file, fragment) => ({ site: "folder", file: join(root, file), fragment }),
    plan: async (file) => folderPlan(root, file.split("/")[0] ?? ""),
  };
}

function releaseSite(context: Context, name: string, version: string): Site {
  const { library } = context;
  const download = library.downloads.list(name).find((each) => each.version === version);
  return {
    url: `${DOCS_RS}/${name}/${version}/`,
    label: `${name} ${version}`,
    read: async (file, effort) =>
      download ? (await library.downloads.open(download)).read(file) : library.docsRs.file(name, version, file, effort),
    stamp: () => "",
    address: (file, fragment) => ({ site: "crate", name, version, file, fragment }),
    plan: async () => releasePlan(library, await resolveRelease(context, name, version)),
  };
}

function relativeFile(root: string, file: string): string {
  return relative(root, file).split(sep).join("/");
}

/** The root is above the crate's folder, which has `all.html` in it, and above `src`. */
function rootOf(file: string): string {
  const folders = ancestorsOf(dirname(file));
  const inside = folders.find(
    (folder) =>
      existsSync(join(folder, "all.html")) || (basename(folder) === "src" && librariesIn(dirname(folder)).length > 0),
  );
  return inside ? dirname(inside) : dirname(file);
}

async function cratePlace(
  context: Context,
  { name, version, file }: Extract<Address, { site: "crate" }>,
): Promise<Place> {
  if ([...STD_CRATES, ...OTHER_TOOLCHAIN_CRATES].includes(crateKey(name))) {
    return { site: await toolchainSite(context), file: file || `${crateKey(name)}/index.html` };
  }
  const project = await context.projectIfSound();
  const isAnyVersion = ["*", "latest"].includes(version);
  const local = project?.crates.find(
    (crate) => crate.isLocal && crateKey(crate.name) === crateKey(name) && (isAnyVersion || crate.version === version),
  );
  if (project && local) {
    const library = builtLibrary(project, local);
    return {
      site: folderSite(project.docFolder),
      file: file ? file.replace(/^(src\/)?[^/]+/, `$1${library}`) : `${library}/index.html`,
    };
  }
  // With an exact version, the page can be asked for at once.
  if (isExactVersion(version) && file.includes("/"))
    return { site: releaseSite(context, name, version), file: file.replace(/^[\w-]+(?=\/)/, asLibrary) };
  const release = await resolveRelease(context, name, version);
  const site = releaseSite(context, release.name, release.version);
  return {
    site,
    file: file.includes("/") ? file.replace(/^[\w-]+(?=\/)/, asLibrary) : `${release.library}/index.html`,
  };
}

/** rust-analyzer may leave a package's hyphens in the library's folder. A target triple has more of them, and stays. */
function asLibrary(folder: string): string {
  return /^(x86_64|i\d86|aarch64|arm\w*|thumb\w+|wasm\d+\w*|riscv\w+)-\w+/.test(folder)
    ? folder
    : folder.replaceAll("-", "_");
}

async function pinnedToolchainSite(context: Context, version: string): Promise<Site> {
  const active = await context.toolchain();
  const site = await toolchainSite(context, active?.channel === version ? undefined : findInstalledChannel(version));
  if (!site.url.endsWith(`/${version}/`))
    context.notice(`the docs of Rust ${version} are not installed; showing ${site.label}`);
  return site;
}

export async function placeOf(context: Context, address: Address): Promise<Place> {
  if (address.site === "clippy") return { site: await clippySite(context), file: address.file };
  if (address.site === "crate") return cratePlace(context, address);
  if (address.site === "toolchain") {
    const site = await (address.isPinned ? pinnedToolchainSite(context, address.version) : toolchainSite(context));
    return { site, file: address.file };
  }
  const htmlFolder = (await context.toolchain())?.htmlFolder;
  const inToolchain = htmlFolder && relativeFile(htmlFolder, address.file);
  if (inToolchain && staysInside(inToolchain)) return { site: await toolchainSite(context), file: inToolchain };
  const root = rootOf(address.file);
  return { site: folderSite(root), file: relativeFile(root, address.file) };
}
