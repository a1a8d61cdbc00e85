import semver from "semver";

/** Whether a version meets a requirement as Cargo writes it: commas join, and a bare version means `^`. */
export function satisfies(version: string, requirement: string): boolean {
  if (["latest", "newest"].includes(requirement)) return true;
  const range = requirement.split(",").map((part) => part.trim().replace(/^(?=\d[^*]*$)/, "^"));
  return semver.satisfies(version, range.join(" "));
}

/** Stable versions before pre-releases, and then the highest first. */
export function byPreference(a: { version: string }, b: { version: string }): number {
  if (!semver.valid(a.version) || !semver.valid(b.version)) return 0;
  const isPrerelease = (version: string) => Number(semver.prerelease(version) !== null);
  return isPrerelease(a.version) - isPrerelease(b.version) || semver.rcompare(a.version, b.version);
}
