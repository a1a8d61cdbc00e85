// The pages that are written here about one release of a crate, rather than read from rustdoc's HTML.

import { DocsError } from "./errors.ts";
import { withoutBuildMetadata } from "./source.ts";

export const CRATE_PARTS = ["overview", "readme", "changelog", "features", "examples"] as const;
export type CratePart = (typeof CRATE_PARTS)[number];

/** What a `file` starts with if the rest is a path in the package, as on docs.rs. */
export const IN_PACKAGE = "source/";

export interface ReleaseAddress {
  site: "release";
  name: string;
  /** It may be a requirement, until the page is opened. */
  version: string;
  /** Its first segment says what writes the page: a part such as `features`, or `source` before a path. */
  file: string;
  fragment: string;
}

export function releaseAddress(name: string, version: string, file: string, fragment = ""): ReleaseAddress {
  return { site: "release", name, version, file, fragment };
}

/** Ends the version of a crate that is not from crates.io, so that an old buffer's name is never looked up there. */
export const PRIVATE_MARK = "+local";

export function addressedVersion(version: string, isPrivate: boolean): string {
  return isPrivate ? withoutBuildMetadata(version) + PRIVATE_MARK : version;
}

export function checkedPart(text: string): CratePart {
  const part = CRATE_PARTS.find((each) => each === text.toLowerCase());
  if (!part) throw new DocsError("usage", `"${text}" is not a part of a crate; use ${CRATE_PARTS.join(", ")}`);
  return part;
}

export function isPicture(path: string): boolean {
  return /\.(png|jpe?g|gif|svg|webp|avif|ico|pdf|mp4|webm)$/i.test(path);
}

/** The page for what follows `/crate/NAME/VERSION/` on docs.rs. Folders and pictures are for a browser. */
export function fileOfDocsRsPath(path: string): string | undefined {
  if (path === "" || path === "features") return path || "overview";
  if (path === `${IN_PACKAGE}examples`) return "examples";
  return path.startsWith(IN_PACKAGE) && !isPicture(path) ? path : undefined;
}

/** The reverse of `fileOfDocsRsPath`. Nothing means that docs.rs has no such page. */
export function docsRsPathOf(file: string): string | undefined {
  if (file === "overview") return "";
  if (file === "examples") return `/${IN_PACKAGE}examples/`;
  return file === "features" || file.startsWith(IN_PACKAGE) ? `/${file}` : undefined;
}
