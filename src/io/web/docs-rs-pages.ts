import { DocsError } from "../../model/errors.ts";
import { oneLine } from "../../model/text.ts";

// What docs.rs says only in its HTML. It does without markup.ts, whose table of entities is slow to load.

/** True for rustdoc's pages and redirect stubs, and false for a captive portal's page. */
export function isRustdoc(html: string): boolean {
  return /<section id=["']main(-content)?["']|<title>Redirection<\/title>/.test(html);
}

/** The release that a wrapped page really belongs to, which need not be the one asked for. */
export function servedRelease(html: string): { name: string; version: string } | undefined {
  const json = /<script[^<>]* id="crate-metadata"[^<>]*>([^<]*)/.exec(html)?.[1] ?? "";
  const [name, version] = [/"name":\s*"([\w-]+)"/.exec(json)?.[1], /"version":\s*"([\w.+-]+)"/.exec(json)?.[1]];
  return name && version ? { name, version } : undefined;
}

/** Explains a 404 for a release, unless only one page of it is missing. */
export function missingRelease(html: string, name: string, requirement: string): DocsError | undefined {
  if (/no such crate|crate does not exist/.test(html)) {
    return new DocsError(
      "missing",
      `docs.rs has no crate named ${name}; check the spelling, or search crates.io for it`,
    );
  }
  if (!/no such version|version does not exist/.test(html)) return undefined;
  if (requirement === "latest")
    return new DocsError("missing", `every release of ${name} is yanked; name an exact version`);
  return new DocsError(
    "missing",
    `docs.rs has no version ${requirement} of ${name}; try ${name}@latest`,
    `${name}@latest`,
  );
}

/** Reads why a release has no docs from its crate page, where docs.rs redirects in that case. */
export function whyNoDocs(html: string, name: string, version: string): DocsError | undefined {
  const release = `${name} ${version}`;
  const text = oneLine(html.slice(Math.max(0, html.indexOf('id="main"')), 200_000).replace(/<[^<>]*>/g, ""));
  const lastAt = html.indexOf("last successful build");
  const lastBuilt =
    lastAt < 0 ? undefined : /href="[^"]*\/(\d+\.\d+\.\d+[\w.+%-]*)\/?"/.exec(html.slice(lastAt, lastAt + 500))?.[1];
  const offer = lastBuilt && `${name}@${lastBuilt.replace(/%2B/i, "+")}`;
  const instead = offer ? `the last version that built is ${offer}` : "build its docs with `cargo doc`";
  if (text.includes("is not a library"))
    return new DocsError("missing", `${release} is a binary, not a library, so it has no API docs`);
  if (text.includes("Build is in progress")) {
    return new DocsError(
      "missing",
      `docs.rs is still building ${release}; try again in a few minutes${offer ? `, or read ${offer}` : ""}`,
      offer,
    );
  }
  if (text.includes("failed to build"))
    return new DocsError("missing", `docs.rs failed to build ${release}; ${instead}`, offer);
  if (/have any documentation|has been yanked/.test(text))
    return new DocsError("missing", `${release} has no docs on docs.rs; ${instead}`, offer);
  return undefined;
}
