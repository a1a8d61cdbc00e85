// What every page of a crate starts with, and the links between them.

import { pathToFileURL } from "node:url";
import { DOCS_RS, releasePageUrl } from "../../../model/address.ts";
import { CRATE_PARTS, type CratePart, IN_PACKAGE } from "../../../model/release-page.ts";
import { oneLine } from "../../../model/text.ts";
import { codeSpan, literal, Span } from "../../../render/span.ts";
import { PageWriter } from "../../../render/writer.ts";
import { addressIn, type FoundPackage } from "../../catalog/packages/packages.ts";
import type { WrittenPage } from "../written.ts";

const LABELS: Record<CratePart, string> = {
  overview: "Overview",
  readme: "README",
  changelog: "Changelog",
  features: "Features",
  examples: "Examples",
};

export const words = (text: string, url?: string) => literal(Span.of(oneLine(text), url));
export const code = (text: string, url?: string) => codeSpan(Span.of(oneLine(text), url));

export function urlOfPart(found: FoundPackage, file: string, fragment = ""): string {
  const { package: own, isPrivate } = found;
  // docs.rs has no page for the README or the changelog, so link to their files in its source browser.
  const path = isPrivate
    ? undefined
    : file === "readme"
      ? own.readme
      : file === "changelog"
        ? own.changelog
        : undefined;
  return releasePageUrl(addressIn(found, path ? IN_PACKAGE + path : file, fragment), isPrivate);
}

/** The URL of the crate's API docs. A private crate has none until they are built. */
export function apiUrl({ package: own, isPrivate, project, used }: FoundPackage): string | undefined {
  if (!isPrivate)
    return own.hasLibrary && /^\w+$/.test(own.manifest.library)
      ? `${DOCS_RS}/${own.name}/${own.version}/${own.manifest.library}/index.html`
      : undefined;
  const built = used && project?.docs.of(used);
  return built && pathToFileURL(`${built.root}/${built.library}/index.html`).href;
}

export function startPage(found: FoundPackage, file: string): PageWriter {
  const { name, version } = found.package;
  const part = CRATE_PARTS.find((each) => each === file);
  const subject = part ? LABELS[part] : file.slice(IN_PACKAGE.length);
  const title = oneLine(part === "overview" ? `${name} ${version}` : `${name} ${version}: ${subject}`);
  const out = new PageWriter(urlOfPart(found, file), title);
  Object.assign(out.page, { crate: name, version });
  out.heading(1, words(title));
  const api = apiUrl(found);
  const parts = CRATE_PARTS.map((each) =>
    each === part ? Span.of(`**${LABELS[each]}**`) : Span.of(LABELS[each], urlOfPart(found, each)),
  );
  out.paragraph(Span.join([...parts, Span.of(api ? "API" : "", api)], " · "));
  return out;
}

export function finishPage(found: FoundPackage, file: string, out: PageWriter): WrittenPage {
  return { address: addressIn(found, file), page: out.finish() };
}

export function listItem(out: PageWriter, ...parts: (Span | string)[]): void {
  out.line(parts.reduce<Span>((line, part) => line.add(part), Span.of("- ")));
}

/** A field of the manifest, if it is an address on the web. */
export function webField({ package: own }: FoundPackage, key: string): string | undefined {
  const text = own.field(key);
  return typeof text === "string" && /^https?:\/\//i.test(text) && URL.canParse(text) ? new URL(text).href : undefined;
}

/** Says that the package lacks something, and where else to look. */
export function writeAbsence(out: PageWriter, found: FoundPackage, what: string, more?: Span): void {
  const repository = webField(found, "repository");
  out.paragraph(Span.of(`This package has no ${what}.${repository ? " Its repository may:" : ""}`));
  if (repository) listItem(out, words(repository, repository));
  if (more) listItem(out, more);
}
