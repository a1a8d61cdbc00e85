import { posix } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import type { DiagnosticAddress } from "./diagnostic.ts";
import { decodeComponent } from "./page.ts";
import type { PreviewAddress } from "./preview.ts";
import { docsRsPathOf, fileOfDocsRsPath, type ReleaseAddress, releaseAddress } from "./release-page.ts";
import { isCrateName } from "./source.ts";
import { DEFAULT_TARGET, isTriple, targetFolder } from "./target.ts";

export const DOCS_RS = "https://docs.rs";
export const RUST_DOCS = "https://doc.rust-lang.org";
export const CLIPPY_LINTS = "https://rust-lang.github.io/rust-clippy/stable/index.html";
export const BUFFER_SCHEME = "rust-docs://";

/** Where a page is. `file` is relative to the root of its site, and absolute for a folder. */
export type Address =
  | {
      site: "toolchain";
      version: string;
      file: string;
      fragment: string;
      /**
       * Open exactly this version, as a buffer's name asks. Without it, as for a link, the active toolchain is used.
       */
      isPinned?: true;
    }
  | {
      site: "crate";
      name: string;
      version: string;
      /** A target triple, or `DEFAULT_TARGET`. If absent, the target that the user has chosen applies. */
      target?: string;
      file: string;
      fragment: string;
    }
  | ReleaseAddress
  | DiagnosticAddress
  | PreviewAddress
  | { site: "folder"; file: string; fragment: string }
  /** `file` is the name of a lint. */
  | { site: "clippy"; file: string; fragment: string };

/** Base URLs to use instead of docs.rs and doc.rust-lang.org. */
export interface Mirrors {
  docsRsUrl: string;
  stdUrl: string;
}

const CHANNEL = /^(stable|beta|nightly|\d+\.\d+(\.\d+)?)$/;
const DOCS_RS_OWN_PAGES = ["about", "releases"];

/** True for a relative name that stays inside the folder it is joined to, on every system. */
export function staysInside(file: string): boolean {
  return !/[\\\0:]|^\/|(^|\/)\.\.(\/|$)/.test(file);
}

/** The file that a relative link in `file` points to. Undefined if the link leaves the site. */
export function linkedFile(file: string, href: string): string | undefined {
  if (/^([a-z][\w+.-]*:|\/)/i.test(href)) return undefined;
  const linked = posix.join(posix.dirname(file), decodeComponent(href.replace(/[?#].*/, "")));
  return staysInside(linked) ? linked : undefined;
}

function pageFile(segments: string[]): string | undefined {
  const joined = segments.join("/");
  if (!staysInside(joined)) return undefined;
  if (joined === "" || joined.endsWith(".html")) return joined;
  return /\.\w+$/.test(joined) ? undefined : posix.join(joined, "index.html");
}

function toolchainAddress(segments: string[], fragment: string): Address | undefined {
  const version = CHANNEL.test(segments[0] ?? "") ? segments.shift() : undefined;
  const file = pageFile(segments);
  if (!file || file.startsWith("nightly-rustc/")) return undefined;
  if (file === "error-index.html" && /^E\d+$/.test(fragment)) {
    return toolchainAddress([version ?? "stable", "error_codes", `${fragment}.html`], "");
  }
  return { site: "toolchain", version: version ?? "stable", file, fragment };
}

function checkedRelease(name: string, version: string, file: string | undefined, fragment: string) {
  const isSound = isCrateName(name) && /^(?!\.+$)[\w.+*,<>=^~ -]+$/.test(version) && file && staysInside(file);
  return isSound ? releaseAddress(name, version, file, fragment) : undefined;
}

function crateAddress(segments: string[], fragment: string): Address | undefined {
  if (segments[0] === "crate") {
    const [, name = "", version, ...rest] = segments;
    return checkedRelease(name, version || "latest", fileOfDocsRsPath(rest.join("/")), fragment);
  }
  const [name = "", version, ...rest] = segments;
  if (!isCrateName(name) || DOCS_RS_OWN_PAGES.includes(name)) return undefined;
  const target = isTriple(rest[0] ?? "") ? rest.shift() : undefined;
  const file = pageFile(rest);
  if (file === undefined || /[/\\]|^\.+$/.test(version ?? "")) return undefined;
  return { site: "crate", name, version: version || "latest", ...(target && { target }), file, fragment };
}

/** Returns undefined for a URL that is not documentation we can show. An empty `file` means a crate's root. */
export function parseUrl(text: string, mirrors?: Mirrors): Address | undefined {
  if (!URL.canParse(text)) return undefined;
  const url = new URL(text);
  const fragment = url.hash.slice(1);
  if (["diagnostic", "preview"].some((site) => text.startsWith(`${BUFFER_SCHEME}${site}/`)))
    return parseBufferName(text);
  if (text.startsWith(BUFFER_SCHEME)) return parseReleaseName(text);
  if (url.protocol === "file:") return fileAddress(url, fragment);
  const lint = /^https?:\/\/rust-lang\.github\.io\/rust-clippy\/[^#]*#\/?([a-z]\w*)$/.exec(text)?.[1];
  if (lint) return { site: "clippy", file: lint, fragment: "" };
  const bare = `${url.origin}${url.pathname}/`.replace(/\/\/$/, "/");
  const under = (...bases: (string | undefined)[]) => {
    const base = bases.find((each) => each && bare.replace(/^http:/, "https:").startsWith(`${secure(each)}/`));
    return base === undefined
      ? undefined
      : secure(bare)
          .slice(secure(base).length + 1, -1)
          .split("/")
          .map(decodeComponent);
  };
  // The longer base wins, since both mirrors may be on one host.
  const inStd = under(mirrors?.stdUrl, RUST_DOCS);
  const inCrates = under(mirrors?.docsRsUrl, DOCS_RS);
  if (inStd && (!inCrates || inStd.length <= inCrates.length)) return toolchainAddress(inStd, fragment);
  return inCrates && crateAddress(inCrates, fragment);
}

function secure(url: string): string {
  return url.replace(/^http:/, "https:");
}

function fileAddress(url: URL, fragment: string): Address | undefined {
  try {
    const file = fileURLToPath(url.pathname.endsWith("/") ? new URL("index.html", url) : url);
    return file.endsWith(".html") && !file.includes("\0") ? { site: "folder", file, fragment } : undefined;
  } catch {
    return undefined;
  }
}

export function withFragment(url: string, fragment: string): string {
  return fragment ? `${url}#${fragment}` : url;
}

/**
 * Escapes characters that are special in a buffer name: Neovim expands `$` in a tag's file, and `#` starts a fragment.
 */
function escapeName(text: string): string {
  return text.replace(/[%$#`]/g, (char) => `%${char.charCodeAt(0).toString(16).toUpperCase()}`);
}

/** A file's path as it appears in a buffer name: with no leading slash, or `/server/share/…` on a network share. */
function namedPath(file: string): string {
  const { host, pathname } = pathToFileURL(file);
  return decodeComponent(host ? `/${host}${pathname}` : pathname.slice(1));
}

/**
 * The buffer name for an address. It omits `.html`, which would set the buffer's filetype. A module's `index.html`
 * becomes `mod.NAME`, so that the buffer name ends in the module's name, as it does for other items.
 */
export function bufferName(address: Address): string {
  if (address.site === "clippy" || address.site === "diagnostic" || address.site === "preview")
    return `${BUFFER_SCHEME}${address.site}/${address.file}`;
  if (address.site === "release")
    return `${BUFFER_SCHEME}${address.name}@${escapeVersion(address.version)}/crate/${escapeName(address.file)}`;
  const file = address.site === "folder" ? namedPath(address.file) : address.file;
  const site =
    address.site === "folder" ? "file" : `${address.site === "crate" ? address.name : "std"}@${address.version}`;
  const folder = address.site === "crate" ? targetFolder(address.target) : "";
  const page = file.replace(/([^/]+)\/index\.html$/, "$1/mod.$1").replace(/\.html$/, "");
  return `${BUFFER_SCHEME}${site}/${folder}${escapeName(page)}`;
}

function escapeVersion(version: string): string {
  return version.replace(/[^\w.+-]/g, (char) => (char === "*" ? "%2A" : encodeURIComponent(char)));
}

/** The URL to link to: the page on docs.rs, or its buffer name if docs.rs has no such page or the crate is private. */
export function releasePageUrl(address: ReleaseAddress, isPrivate: boolean): string {
  const path = isPrivate ? undefined : docsRsPathOf(address.file)?.replace(/[ %#?]/g, encodeURIComponent);
  const url =
    path === undefined
      ? bufferName(address)
      : `${DOCS_RS}/crate/${address.name}/${escapeVersion(address.version)}${path}`;
  return withFragment(url, address.fragment);
}

/** Parses `rust-docs://NAME@VERSION/crate/…`. No library can be called `crate`, so no rustdoc page has such a name. */
function parseReleaseName(text: string): Address | undefined {
  const [, name = "", version = "", file = "", fragment = ""] =
    /^rust-docs:\/\/([\w-]+)@([^/]+)\/crate\/([^#]+)(?:#(.*))?$/.exec(text) ?? [];
  return checkedRelease(name, decodeComponent(version), decodeComponent(file), fragment);
}

/** The reverse of `bufferName`. Returns undefined for the other `rust-docs://` names, which hold an item's path. */
export function parseBufferName(name: string): Address | undefined {
  if (/^[^@]+@[^/]+\/crate\//.test(name)) return parseReleaseName(name);
  const [, site, version, rest, fragment = ""] =
    /^rust-docs:\/\/([\w-]+)(?:@([\w.+-]+))?\/([^#]+)(?:#(.*))?$/.exec(name) ?? [];
  if (!site || !rest) return undefined;
  if ((site === "clippy" || site === "diagnostic" || site === "preview") && !version)
    return { site, file: rest, fragment };
  const page = decodeComponent(rest).replace(/\.html$/, "");
  const file = `${page.replace(/(^|\/)([^/]+)\/mod\.\2$/, "$1$2/index")}.html`;
  if (!version) {
    const escaped = file.replace(/[%#?]/g, encodeURIComponent);
    const url = escaped.startsWith("/") ? `file:/${escaped}` : `file:///${escaped}`;
    return site === "file" && URL.canParse(url) ? fileAddress(new URL(url), fragment) : undefined;
  }
  if (!staysInside(file) || /^\.+$/.test(version)) return undefined;
  if (site === "std") return { site: "toolchain", version, file, fragment };
  const [first = ""] = file.split("/");
  const target = isTriple(first) ? first : DEFAULT_TARGET;
  return { site: "crate", name: site, version, target, file: file.slice(targetFolder(target).length), fragment };
}
