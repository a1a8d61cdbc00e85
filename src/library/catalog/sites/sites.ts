import { existsSync } from "node:fs";
import { basename, dirname, join, relative, sep } from "node:path";
import type { BuiltDocs } from "../../../io/cargo/doc/folders.ts";
import { ancestorsOf, FolderTree, stampOf } from "../../../io/files/folder-tree.ts";
import type { Toolchain } from "../../../io/toolchain/toolchain.ts";
import { findInstalledChannel } from "../../../io/toolchain/toolchain.ts";
import type { Build } from "../../../io/web/docs-rs-json.ts";
import { type Address, RUST_DOCS, staysInside } from "../../../model/address.ts";
import { explanationFileOf } from "../../../model/diagnostic.ts";
import { crateKey, STD_CRATES } from "../../../model/entry.ts";
import { DocsError, failedWith } from "../../../model/errors.ts";
import { isExactVersion, OTHER_TOOLCHAIN_CRATES } from "../../../model/source.ts";
import { DEFAULT_TARGET, targetFolder } from "../../../model/target.ts";
import type { RequestOptions } from "../../../model/task.ts";
import type { Context } from "../../context.ts";
import { fromDownloadOrWeb } from "../damaged-download.ts";
import { folderPlan, folderUrl, releasePlan, releaseUrl, toolchainPlan } from "../indexing/plans.ts";
import type { IndexPlan } from "../indexing/store.ts";
import { builtDocs, librariesIn } from "../project-crates.ts";
import { publishedRelease } from "../releases.ts";
import { libraryOfFile, projectOfDocs } from "./built-links.ts";
import { clippySite } from "./clippy.ts";
import { preferredTarget, targetToRead } from "./platforms.ts";

/** A tree of rustdoc's HTML, wherever it is kept. */
export interface Site {
  /** The public address of its root, ending in a slash. */
  url: string;
  label: string;
  read(file: string, options: RequestOptions): Promise<string | undefined>;
  /** Reads a toolchain's file from the web, since a distribution may leave some out. */
  readOnline?(file: string, options: RequestOptions): Promise<string | undefined>;
  /** A string that changes when the file does. It is empty unless the file is in a folder on this machine. */
  stamp(file: string): string;
  address(file: string, fragment: string): Address;
  /** The index that covers this file. */
  plan(file: string): Promise<IndexPlan>;
  toolchain?: Toolchain;
}

export interface Place {
  site: Site;
  file: string;
  /** The Rust release that a link was written for, if it differs from the site's. */
  linkedChannel?: string;
}

export async function toolchainSite(context: Context, chosen?: Toolchain): Promise<Site> {
  const { library } = context;
  const toolchain = chosen ?? (await context.toolchain());
  if (toolchain?.notice) library.notices.tell(toolchain.notice);
  const tree = toolchain?.htmlFolder ? new FolderTree(toolchain.htmlFolder) : undefined;
  const version = toolchain && tree ? toolchain.channel : await onlineChannel(context);
  const readOnline = (file: string, options: RequestOptions) => library.stdOnline.file(version, file, options);
  return {
    url: `${RUST_DOCS}/${version}/`,
    label: `Rust ${version}`,
    toolchain,
    read: async (file, options) => (tree ? tree.read(file) : readOnline(file, options)),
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

/** The docs of a release of Rust that is not installed. */
export function onlineToolchainSite(installed: Site, context: Context, version: string): Site {
  return {
    url: `${RUST_DOCS}/${version}/`,
    label: `Rust ${version}`,
    read: (file, options) => context.library.stdOnline.file(version, file, options),
    stamp: () => "",
    address: (file, fragment) => ({ site: "toolchain", version, file, fragment }),
    plan: installed.plan,
  };
}

async function onlineChannel(context: Context): Promise<string> {
  const { stdOnline } = context.library;
  const advice = "run `rustup component add rust-docs`";
  try {
    const channel = await stdOnline.channel(context.options);
    context.library.notices.tell({
      cause: `no toolchain docs are installed, so std comes from ${stdOnline.baseUrl}`,
      advice: `to have it offline and whole, ${advice}`,
    });
    return channel;
  } catch (error) {
    if (!failedWith(error, "network")) throw error;
    throw new DocsError("missing", {
      subject: stdOnline.baseUrl,
      cause: "no toolchain docs are installed and {subject} cannot be reached",
      advice,
    });
  }
}

export function folderSite(root: string): Site {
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

/** docs.rs documents each crate by itself, so this script lists only the implementors that the page has already. */
const IMPLEMENTORS_SCRIPT = /^(trait\.impl|implementors)\/.*\.js$/;

export function releaseSite(context: Context, build: Build): Site {
  const { library } = context;
  const { name, version, target } = build;
  const download = library.downloads.list(name).find((each) => each.version === version);
  return {
    url: releaseUrl(build),
    label: `${name} ${version}${target ? ` for ${target}` : ""}`,
    async read(file, options) {
      const stored = targetFolder(target) + file;
      const fromWeb = async () =>
        IMPLEMENTORS_SCRIPT.test(file) ? undefined : library.docsRs.file(name, version, stored, options);
      if (!download) return fromWeb();
      return fromDownloadOrWeb(
        library,
        download,
        async () => (await library.downloads.open(download)).read(stored),
        fromWeb,
      );
    },
    stamp: () => "",
    address: (file, fragment) => ({ site: "crate", name, version, target: target ?? DEFAULT_TARGET, file, fragment }),
    async plan(file) {
      const hints = { library: /^(?!src\/)(\w+)\//.exec(file)?.[1], target };
      return releasePlan(library, { ...(await publishedRelease(context, name, version, hints)), target });
    },
  };
}

function relativeFile(root: string, file: string): string {
  return relative(root, file).split(sep).join("/");
}

/**
 * The root of the rustdoc output that holds `file`: the parent of a crate's folder (which has `all.html`), or of `src`.
 */
function rootOf(file: string): string {
  const folders = ancestorsOf(dirname(file));
  const inside = folders.find(
    (folder) =>
      existsSync(join(folder, "all.html")) || (basename(folder) === "src" && librariesIn(dirname(folder)).length > 0),
  );
  return inside ? dirname(inside) : dirname(file);
}

/** The place in a local build that matches `file` on docs.rs. */
export function builtPlace({ root, library }: BuiltDocs, file: string): Place {
  const inLibrary = file.includes("/") ? file.replace(/^(src\/)?[^/]+/, `$1${library}`) : `${library}/index.html`;
  return { site: folderSite(root), file: inLibrary };
}

async function cratePlace(
  context: Context,
  { name, version, target, file }: Extract<Address, { site: "crate" }>,
): Promise<Place> {
  if ([...STD_CRATES, ...OTHER_TOOLCHAIN_CRATES].includes(crateKey(name))) {
    return { site: await toolchainSite(context), file: file || `${crateKey(name)}/index.html` };
  }
  const project = await context.projectIfSound();
  const isAnyVersion = ["*", "latest"].includes(version);
  const named = project?.isPrivateName(name) ? (project.find(name) ?? project.findCargoTarget(name)) : undefined;
  const local = [...(project?.crates.filter((crate) => crateKey(crate.name) === crateKey(name)) ?? []), named].find(
    (crate) => crate?.isLocal && (isAnyVersion || crate.version === version),
  );
  if (project && local) {
    const binary = project.findCargoTarget(/^(?:src\/)?([^/]+)/.exec(file)?.[1] ?? "");
    const isOwn = binary?.cargoTarget?.kind === "bin" && binary.manifest?.folder === local.manifest?.folder;
    return builtPlace(builtDocs(project, isOwn ? binary : local), file);
  }
  const wanted = target ?? (await preferredTarget(context));
  // rust-analyzer may leave a package's hyphens in the library's folder.
  const page = file.includes("/") ? file.replace(/^[\w-]+(?=\/)/, (folder) => folder.replaceAll("-", "_")) : undefined;
  const hints = { library: /^(?!src\/)(\w+)\//.exec(page ?? "")?.[1], target: wanted };
  // With an exact version, the page can be asked for at once.
  const release = isExactVersion(version) && page ? undefined : await publishedRelease(context, name, version, hints);
  const build = { name: release?.name ?? name, version: release?.version ?? version };
  const shown = page ?? `${release?.library}/index.html`;
  return {
    site: releaseSite(context, { ...build, target: await targetToRead(context, build, wanted, shown) }),
    file: shown,
  };
}

async function pinnedToolchainSite(context: Context, version: string, file: string): Promise<Site> {
  const active = await context.toolchain();
  const site = await toolchainSite(context, active?.channel === version ? undefined : findInstalledChannel(version));
  const comesFromTheWeb = site.readOnline !== undefined && site.stamp(file) === "";
  if (!site.url.endsWith(`/${version}/`) && !comesFromTheWeb)
    context.notice(`the docs of Rust ${version} are not installed; showing ${site.label}`);
  return site;
}

/**
 * Finds the real page behind a link into an empty folder. A build leaves such a folder for each crate whose docs are on
 * docs.rs or in another doc folder.
 */
async function placeBehindEmptyFolder(context: Context, path: string): Promise<Place | undefined> {
  if (existsSync(path)) return undefined;
  const root = ancestorsOf(dirname(path)).find((folder) => existsSync(join(folder, "crates.js")));
  const project = root && (await projectOfDocs(context, root));
  if (!root || !project) return undefined;
  const file = relativeFile(root, path);
  const library = libraryOfFile(file);
  if (existsSync(join(root, library, "all.html"))) return undefined;
  const members = project.crates.filter(({ role }) => role === "member");
  const crate = members.map((member) => project.docs.linkedFrom(member, library)).find(Boolean);
  if (crate?.isLocal) return builtPlace(builtDocs(project, crate), file);
  return crate && cratePlace(context, { site: "crate", name: crate.name, version: crate.version, file, fragment: "" });
}

export async function placeOf(context: Context, address: Address): Promise<Place> {
  if (address.site === "clippy") return { site: await clippySite(context), file: address.file };
  const explanation = address.site === "diagnostic" && explanationFileOf(address);
  if (explanation) return { site: await toolchainSite(context), file: explanation };
  if (address.site === "release" || address.site === "diagnostic" || address.site === "preview")
    throw new DocsError("missing", { cause: "this page is not about an item" });
  if (address.site === "crate") return cratePlace(context, address);
  if (address.site === "toolchain") {
    const site = await (address.isPinned
      ? pinnedToolchainSite(context, address.version, address.file)
      : toolchainSite(context));
    const linkedChannel = site.url.endsWith(`/${address.version}/`) ? undefined : address.version;
    return { site, file: address.file, linkedChannel };
  }
  const htmlFolder = (await context.toolchain())?.htmlFolder;
  const inToolchain = htmlFolder && relativeFile(htmlFolder, address.file);
  if (inToolchain && staysInside(inToolchain)) return { site: await toolchainSite(context), file: inToolchain };
  const elsewhere = await placeBehindEmptyFolder(context, address.file);
  if (elsewhere) return elsewhere;
  const root = rootOf(address.file);
  return { site: folderSite(root), file: relativeFile(root, address.file) };
}
