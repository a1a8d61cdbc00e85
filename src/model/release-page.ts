// The pages about one release of a crate that we generate, rather than read from rustdoc's HTML.

import { DocsError } from "./errors.ts";
import { withoutBuildMetadata } from "./source.ts";

export const CRATE_PARTS = ["overview", "readme", "changelog", "features", "examples"] as const;
export type CratePart = (typeof CRATE_PARTS)[number];

/** The prefix of a `file` that names a path in the crate's package, as on docs.rs. */
export const IN_PACKAGE = "source/";

export interface ReleaseAddress {
  site: "release";
  name: string;
  /** May be a version requirement until the page is opened. */
  version: string;
  /** The first segment selects the kind of page: a part such as `features`, or `source` followed by a path. */
  file: string;
  fragment: string;
}

export function releaseAddress(name: string, version: string, file: string, fragment = ""): ReleaseAddress {
  return { site: "release", name, version, file, fragment };
}

/**
 * A suffix for the version of a crate that is not from crates.io, so that reopening its buffer never asks crates.io.
 */
export const PRIVATE_MARK = "+local";

export function addressedVersion(version: string, isPrivate: boolean): string {
  return isPrivate ? withoutBuildMetadata(version) + PRIVATE_MARK : version;
}

export function checkedPart(text: string): CratePart {
  const part = CRATE_PARTS.find((each) => each === text.toLowerCase());
  if (!part)
    throw new DocsError("usage", {
      subject: text,
      cause: '"{subject}" is not a part of a crate',
      advice: `use ${CRATE_PARTS.join(", ")}`,
    });
  return part;
}

export function isPicture(path: string): boolean {
  return /\.(png|jpe?g|gif|svg|webp|avif|ico|pdf|mp4|webm)$/i.test(path);
}

/** The `file` for what follows `/crate/NAME/VERSION/` on docs.rs. Undefined for a page that only a browser can show. */
export function fileOfDocsRsPath(path: string): string | undefined {
  if (path === "" || path === "features") return path || "overview";
  if (path === `${IN_PACKAGE}examples`) return "examples";
  return path.startsWith(IN_PACKAGE) && !isPicture(path) ? path : undefined;
}

/** The reverse of `fileOfDocsRsPath`. Undefined if docs.rs has no such page. */
export function docsRsPathOf(file: string): string | undefined {
  if (file === "overview") return "";
  if (file === "examples") return `/${IN_PACKAGE}examples/`;
  return file === "features" || file.startsWith(IN_PACKAGE) ? `/${file}` : undefined;
}
