import { likelyLibrary, mayRenameLibrary } from "../../io/cargo/naming.ts";
import type { ProjectCrate } from "../../io/cargo/project.ts";
import { isSameVersion, type Release, type ReleaseHints } from "../../io/web/docs-rs.ts";
import { NoDocs, UnknownRelease } from "../../io/web/docs-rs-pages.ts";
import { crateKey } from "../../model/entry.ts";
import { DocsError, failedWith } from "../../model/errors.ts";
import { isExactVersion } from "../../model/source.ts";
import { COMMONEST_TARGET } from "../../model/target.ts";
import { isBackground, type RequestOptions } from "../../model/task.ts";
import type { Context } from "../context.ts";
import { preferredTarget, targetToRead } from "./sites/platforms.ts";

/**
 * Asks crates.io why docs.rs lacks a release. docs.rs does not know one until its first build starts, and its `latest`
 * skips one that is still building.
 */
async function explainedByCratesIo(
  context: Context,
  name: string,
  wanted: string,
  error: DocsError,
): Promise<DocsError> {
  const { satisfies } = await import("../../io/cargo/requirement.ts");
  const versions = await context.library.cratesIo.versions(name, context.options.signal, 0).catch(() => []);
  const published = versions.find(
    ({ version, isYanked }) => !isYanked && (wanted === "latest" || satisfies(version, wanted)),
  );
  if (published) {
    const subject = `${name} ${published.version}`;
    const cause = "docs.rs is still building {subject}, or has it in its queue";
    return new NoDocs(published.version, { subject, cause, advice: "try again in a while" }, error.offer);
  }
  const isAllYanked = wanted === "latest" && versions.length > 0;
  return isAllYanked
    ? new DocsError("missing", {
        subject: name,
        cause: "every release of {subject} is yanked",
        advice: "name an exact version",
      })
    : error;
}

/**
 * The release to show for a crate and a version requirement. It shows a notice if that differs from what was asked for.
 */
export async function publishedRelease(
  context: Context,
  name: string,
  requirement = "latest",
  hints: ReleaseHints = {},
): Promise<Release> {
  const { docsRs, downloads, settings } = context.library;
  const wanted = ["*", "newest"].includes(requirement) ? "latest" : requirement;
  const kept = downloads.list(name);
  const exact = kept.find(({ version }) => isSameVersion(version, wanted));
  if (exact) return exact;
  let release: Release;
  try {
    release = await docsRs.release(name, wanted, context.options, {
      ...hints,
      onStale({ version }) {
        if (!settings.offline)
          context.notice(`docs.rs cannot be reached; showing ${name} ${version}, as found earlier`);
      },
    });
  } catch (error) {
    if (error instanceof UnknownRelease) throw await explainedByCratesIo(context, name, wanted, error);
    if (!failedWith(error, "network") || isExactVersion(wanted)) throw error;
    const { byPreference, satisfies } = await import("../../io/cargo/requirement.ts");
    const [best] = kept.filter(({ version }) => satisfies(version, wanted)).sort(byPreference);
    if (!best) throw error;
    if (!settings.offline)
      context.notice(`docs.rs cannot be reached; showing the download of ${best.name} ${best.version}`);
    return best;
  }
  if (isExactVersion(wanted) && !isSameVersion(release.version, wanted)) {
    context.notice(`docs.rs has no ${release.name} ${wanted}; showing ${release.version} instead`);
  }
  if (release.name !== name && name !== crateKey(release.name))
    context.notice(`${name} is published as ${release.name}; showing that`);
  return release;
}

/** How to learn a new release's library name, which the address of its `all.html` contains, with the fewest requests. */
async function libraryHints(context: Context, name: string, version: string, target?: string): Promise<ReleaseHints> {
  const { docsRs, downloads } = context.library;
  if (!isExactVersion(version) || docsRs.knownRelease(name, version)) return {};
  if (downloads.list(name).some((each) => isSameVersion(each.version, version))) return {};
  const library = (await import("../../io/cargo/registry.ts")).registryManifest(name, version)?.library;
  if (library || !isBackground(context.options) || (target ?? COMMONEST_TARGET) !== COMMONEST_TARGET)
    return { library };
  // The JSON names the library, and background work needs the JSON later anyway.
  const findLibrary = (options: RequestOptions) =>
    docsRs.json
      .libraryOf({ name, version }, options)
      .catch((error) => (failedWith(error, "network", "limit") ? undefined : Promise.reject(error)));
  return mayRenameLibrary(name) ? { library: await findLibrary(context.options) } : { findLibrary };
}

/** As `publishedRelease`, for the user's preferred target. `likely` is a guess at the library's name. */
export async function resolveRelease(
  context: Context,
  name: string,
  requirement = "latest",
  likely?: string,
): Promise<Release> {
  const wanted = await preferredTarget(context);
  const { library = likely, findLibrary } = await libraryHints(context, name, requirement, wanted);
  const release = await publishedRelease(context, name, requirement, { library, findLibrary, target: wanted });
  const target = await targetToRead(context, release, wanted, `${release.library}/all.html`);
  return target ? { ...release, target } : release;
}

/** Searches crates.io for the package that probably has this library, such as `md-5` for `md5`. */
export async function packageOfLibrary(context: Context, library: string): Promise<string | undefined> {
  const found = await context.library.cratesIo.search(library, context.options.signal).catch(() => []);
  return found.find(({ name }) => crateKey(name) !== crateKey(library) && likelyLibrary(name) === library)?.name;
}

/** Guesses that `written` is the library's name if it is neither the package's name nor an alias. */
export function libraryGuess(written: string, crate: ProjectCrate | undefined): string | undefined {
  return crate && written !== crate.alias && crateKey(written) !== crateKey(crate.name) ? written : undefined;
}
