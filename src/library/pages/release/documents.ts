// The README, the changelog, and the other files of a package that they link to.

import { crc32 } from "node:zlib";
import { DocsError } from "../../../model/errors.ts";
import { IN_PACKAGE } from "../../../model/release-page.ts";
import { withoutBuildMetadata } from "../../../model/source.ts";
import { inSlices } from "../../../model/steps.ts";
import { printable } from "../../../model/text.ts";
import { Span } from "../../../render/span.ts";
import { type FoundPackage, findPackage } from "../../catalog/packages/packages.ts";
import type { Context } from "../../context.ts";
import type { WritePage, WrittenPage } from "../written.ts";
import { markReleases, withReleaseHeadings } from "./changelog.ts";
import { apiUrl, finishPage, startPage, words, writeAbsence } from "./frame.ts";
import { forgeOf, packageLinks } from "./package-links.ts";
import { writeUntrusted } from "./untrusted-markdown.ts";

/** Renders `text`, the package's file at `path`, as the page `file`. */
async function markdownPage(context: Context, found: FoundPackage, file: string, path: string, text: string) {
  const out = startPage(found, file);
  const key = `${out.page.url} ${found.package.manifest.folder} ${apiUrl(found)} ${crc32(text)}`;
  const known = context.options.isFresh ? undefined : context.library.pages.get(key);
  if (known) return { ...finishPage(found, file, out), page: known.page };
  await inSlices(writeUntrusted(out, text, packageLinks(found, path), 2));
  const written = finishPage(found, file, out);
  context.library.pages.set(key, written);
  return written;
}

function absencePage(found: FoundPackage, file: string, what: string, more?: Span): WrittenPage {
  const out = startPage(found, file);
  writeAbsence(out, found, what, more);
  return finishPage(found, file, out);
}

async function readmePage(context: Context, found: FoundPackage): Promise<WrittenPage> {
  const { readme, files } = found.package;
  const text = readme && files.read(readme);
  return readme && text?.trim()
    ? markdownPage(context, found, "readme", readme, text)
    : absencePage(found, "readme", "README");
}

/** The changelog opens at the heading of the release that is being viewed. */
async function changelogPage(context: Context, found: FoundPackage): Promise<WrittenPage> {
  const { name, version, changelog, files } = found.package;
  const text = changelog && files.read(changelog);
  if (!changelog || !text?.trim()) {
    const forge = forgeOf(found);
    const notes = forge && `${forge}${forge.includes("//gitlab.com/") ? "/-" : ""}/releases`;
    return absencePage(found, "changelog", "changelog", notes ? words(notes, notes) : undefined);
  }
  let written = await markdownPage(context, found, "changelog", changelog, text);
  if (markReleases(written.page.headings, name).size === 0)
    written = await markdownPage(context, found, "changelog", changelog, withReleaseHeadings(text, name));
  const releases = markReleases(written.page.headings, name);
  for (const [release, { line }] of releases) written.page.anchors[`v${release}`] = line;
  return { ...written, line: releases.get(withoutBuildMetadata(version).toLowerCase())?.line };
}

export const writeReadme: WritePage = async (context, { name, version }) =>
  readmePage(context, await findPackage(context, name, version));

export const writeChangelog: WritePage = async (context, { name, version }) =>
  changelogPage(context, await findPackage(context, name, version));

export const writePackageFile: WritePage = async (context, { name, version, file }) => {
  const found = await findPackage(context, name, version);
  const own = found.package;
  const path = file.slice(IN_PACKAGE.length);
  if (path === own.readme) return readmePage(context, found);
  if (path === own.changelog) return changelogPage(context, found);
  const text = own.files.read(path);
  if (text === undefined)
    throw new DocsError("missing", {
      subject: path,
      cause: `the package of ${own.name} ${own.version} has no file {subject}`,
    });
  if (text.includes("\0")) throw new DocsError("missing", { subject: path, cause: "{subject} is not text" });
  if (/\.(md|markdown)$/i.test(path)) return markdownPage(context, found, file, path, text);
  const out = startPage(found, file);
  const language = path.endsWith(".rs") ? "rust" : /\.toml(\.orig)?$/.test(path) ? "toml" : "text";
  out.fence(language, Span.of(printable(text).trimEnd()));
  return finishPage(found, file, out);
};
