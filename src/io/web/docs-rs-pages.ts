import { DocsError, type MessageParts } from "../../model/errors.ts";
import { isTriple } from "../../model/target.ts";
import { oneLine } from "../../model/text.ts";

// Reads what docs.rs reports only in its HTML. It avoids markup.ts, whose table of entities is slow to load.

/** True for rustdoc's pages and redirect stubs, and false for a captive portal's page. */
export function isRustdoc(html: string): boolean {
  return /<section id=["']main(-content)?["']|<title>Redirection<\/title>/.test(html);
}

/** The release that docs.rs's top bar names on a page. It can differ from the one that was asked for. */
export function servedRelease(html: string): { name: string; version: string } | undefined {
  const json = /<script[^<>]* id="crate-metadata"[^<>]*>([^<]*)/.exec(html)?.[1] ?? "";
  const [name, version] = [/"name":\s*"([\w-]+)"/.exec(json)?.[1], /"version":\s*"([\w.+-]+)"/.exec(json)?.[1]];
  return name && version ? { name, version } : undefined;
}

/** docs.rs does not know a release. This includes a published one that is waiting for its first build. */
export class UnknownRelease extends DocsError {}

/** docs.rs knows no release at all of a crate, so its name may be misspelt, or be a module's. */
export class UnknownCrate extends UnknownRelease {}

/** A release that docs.rs knows, and has no docs for. */
export class NoDocs extends DocsError {
  constructor(
    readonly version: string,
    parts: MessageParts,
    offer?: string,
  ) {
    super("missing", parts, offer);
  }
}

/** The error for a 404 that means a missing crate or version. It is undefined if only a page is missing. */
export function missingRelease(html: string, name: string, requirement: string): DocsError | undefined {
  if (/no such crate|crate does not exist/.test(html)) {
    const advice = "check the spelling, or search crates.io for it";
    return new UnknownCrate("missing", { subject: name, cause: "docs.rs has no crate named {subject}", advice });
  }
  if (!/no such version|version does not exist/.test(html)) return undefined;
  if (requirement === "latest") {
    const cause = "every release of {subject} is yanked or still being built";
    return new UnknownRelease("missing", { subject: name, cause, advice: "name an exact version" });
  }
  const [subject, offer] = [`version ${requirement} of ${name}`, `${name}@latest`];
  return new UnknownRelease("missing", { subject, cause: "docs.rs has no {subject}", advice: `try ${offer}` }, offer);
}

/** The warning and info boxes of a crate page. Its list of releases and its README can contain the same phrases. */
function noticeBoxes(html: string): { text: string; html: string }[] {
  const main = html.slice(Math.max(0, html.search(/\sid=["']main["']/)));
  const boxes = main.matchAll(/<div class=["'](?:warning|info)["'][^<>]*>(.{0,4000}?)<\/div>/gs);
  return [...boxes].map(([, inner = ""]) => ({ html: inner, text: oneLine(inner.replace(/<[^<>]*>/g, " ")) }));
}

/** Reads why a release has no docs from its crate page, where docs.rs redirects in that case. */
export function whyNoDocs(html: string, name: string, version: string): NoDocs | undefined {
  const subject = `${name} ${version}`;
  const boxes = noticeBoxes(html);
  const lastLink = boxes.find(({ text }) => text.includes("last successful build"))?.html ?? "";
  const lastBuilt = /href="[^"]*\/(\d+\.\d+\.\d+[\w.+%-]*)\/?"/.exec(lastLink.replace(/&#(43|x2b);/gi, "+"))?.[1];
  const offer = lastBuilt && `${name}@${lastBuilt.replace(/%2B/i, "+")}`;
  const instead = offer ? `the last version that built is ${offer}` : "build its docs with `cargo doc`";
  const meanwhile = offer ? `, or read ${offer}` : "";
  const noDocs = (cause: string, advice: string) => new NoDocs(version, { subject, cause, advice }, offer);
  for (const { text } of boxes) {
    if (text.includes("is not a library"))
      return new NoDocs(version, { subject, cause: "{subject} {is a} binary, not a library, so {it has} no API docs" });
    if (text.includes("Build is in progress"))
      return noDocs("docs.rs is still building {subject}", `try again in a few minutes${meanwhile}`);
    if (text.includes("failed to build")) return noDocs("docs.rs failed to build {subject}", instead);
    if (/have any documentation|has been yanked/.test(text))
      return noDocs("{subject} {has} no docs on docs.rs", instead);
  }
  return undefined;
}

export interface Platforms {
  built: string[];
  defaultTarget?: string;
}

/**
 * Reads the menu of platforms on a page of the default target. The default is the entry whose link has no triple, or
 * else the current entry.
 */
export function platformsIn(html: string): Platforms {
  const menu = /<ul[^<>]* id="platforms"[^<>]*>(.*?)<\/ul>/s.exec(html)?.[1] ?? "";
  const links = [...menu.matchAll(/<a ([^<>]*)>\s*([\w.-]+)\s*<\/a>/g)]
    .map(([, attributes = "", triple = ""]) => ({ attributes, triple }))
    .filter(({ triple }) => isTriple(triple));
  const found =
    links.find(({ attributes, triple }) => !attributes.includes(`/${triple}/`)) ??
    links.find(({ attributes }) => /class="[^"]*\bcurrent\b/.test(attributes));
  return { built: links.map(({ triple }) => triple), defaultTarget: found?.triple };
}
