import { likelyLibrary } from "../../io/cargo/naming.ts";
import { isSameVersion, type Release } from "../../io/web/docs-rs.ts";
import { crateKey } from "../../model/entry.ts";
import { failedWith } from "../../model/errors.ts";
import { isExactVersion } from "../../model/source.ts";
import type { Context } from "../context.ts";

/** The release to show for a crate and a version requirement. It says so when that is not what was asked for. */
export async function resolveRelease(context: Context, name: string, requirement = "latest"): Promise<Release> {
  const { docsRs, downloads, settings } = context.library;
  const wanted = ["*", "newest"].includes(requirement) ? "latest" : requirement;
  const kept = downloads.list(name);
  const exact = kept.find(({ version }) => isSameVersion(version, wanted));
  if (exact) return exact;
  let release: Release;
  try {
    release = await docsRs.release(name, wanted, context.effort, ({ version }) => {
      if (!settings.offline) context.notice(`docs.rs cannot be reached; showing ${name} ${version}, as found earlier`);
    });
  } catch (error) {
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

/** The package on crates.io whose library is probably called this, as `md-5` is for `md5`. */
export async function packageOfLibrary(context: Context, library: string): Promise<string | undefined> {
  const found = await context.library.cratesIo.search(library, context.effort.signal).catch(() => []);
  return found.find(({ name }) => crateKey(name) !== crateKey(library) && likelyLibrary(name) === library)?.name;
}
