// Where the package of a release comes from: the project, Cargo's folders, a download, the cache, or crates.io.

import { dirname, join } from "node:path";
import { LRUCache } from "lru-cache";
import { CargoSettings } from "../../../io/cargo/config.ts";
import {
  checkedOutPackage,
  hasChecksum,
  openCopy,
  type RegistryCopy,
  readArchiveFile,
  registryCopies,
  unlessDamaged,
} from "../../../io/cargo/package/copies.ts";
import { PackageArchive } from "../../../io/cargo/package/files.ts";
import { Package } from "../../../io/cargo/package/package.ts";
import type { Project, ProjectCrate } from "../../../io/cargo/project.ts";
import { CRATES_IO_HOST } from "../../../io/cargo/registry.ts";
import { byPreference, satisfies } from "../../../io/cargo/requirement.ts";
import { findWorkspace } from "../../../io/cargo/workspace.ts";
import { stampOf } from "../../../io/files/folder-tree.ts";
import { writeAtomically } from "../../../io/store/atomic-file.ts";
import type { Download } from "../../../io/store/downloads.ts";
import { isSameVersion } from "../../../io/web/docs-rs-client.ts";
import { crateKey, STD_CRATES } from "../../../model/entry.ts";
import { DocsError, diskProblem, failedWith } from "../../../model/errors.ts";
import { LIMITS } from "../../../model/limits.ts";
import type { ReleaseAddress } from "../../../model/release-page.ts";
import { addressedVersion, PRIVATE_MARK, releaseAddress } from "../../../model/release-page.ts";
import { isExactVersion, OTHER_TOOLCHAIN_CRATES, withoutBuildMetadata } from "../../../model/source.ts";
import type { Context } from "../../context.ts";
import { crateInProject } from "../project-crates.ts";

/** A package, and its relation to the user's project. */
export interface FoundPackage {
  package: Package;
  /** It is not from crates.io, so its name is never sent anywhere. */
  isPrivate: boolean;
  project?: Project;
  /** The project's crate, if the project uses exactly this release. */
  used?: ProjectCrate;
}

/** Recently opened packages, since every page of a crate needs the same one. */
const opened = new LRUCache<string, Package>({
  max: 16,
  maxSize: LIMITS.unpackedPackageBytes,
  sizeCalculation: ({ files }) => 1 + (files instanceof PackageArchive ? files.byteLength : 0),
});

const cacheKey = (name: string, version: string) => `package ${crateKey(name)}@${withoutBuildMetadata(version)}`;
const keptFile = ({ zip }: Download) => join(dirname(zip), "package.crate");

async function remembering(key: string, open: () => Promise<Package | undefined>): Promise<Package | undefined> {
  const found = opened.get(key) ?? (await open());
  if (found?.files instanceof PackageArchive) opened.set(key, found);
  return found;
}

/** A private registry may have another crate of the same name, so only the right registry's folders count. */
function copiesOf(context: Context, name: string, crate?: ProjectCrate): Omit<RegistryCopy, "host">[] {
  const index = crate?.locked?.source?.replace(/^\w+\+/, "") ?? "";
  const hosts = crate?.isLocal
    ? [URL.canParse(index) ? new URL(index).hostname : undefined]
    : [CRATES_IO_HOST, new CargoSettings(context.folder).mirrorHost];
  const isLocked = (copy: RegistryCopy) => copy.version === crate?.version && hasChecksum(copy, crate.locked?.checksum);
  const downloads = crate?.isLocal ? [] : context.library.downloads.list(name);
  return [
    ...registryCopies(name).filter((copy) => hosts.includes(copy.host) || isLocked(copy)),
    ...downloads.map((download) => ({ ...download, path: keptFile(download) })).filter(({ path }) => stampOf(path)),
  ];
}

/** The package, if it is on this machine. */
export async function heldPackage(
  context: Context,
  name: string,
  version: string,
  crate?: ProjectCrate,
): Promise<Package | undefined> {
  if (crate?.manifest) return Package.inWorkspace(crate.manifest, findWorkspace(crate.manifest.folder));
  const isFromGit = crate?.locked?.source?.startsWith("git+");
  for (const copy of isFromGit ? [] : copiesOf(context, name, crate)) {
    const found =
      isSameVersion(copy.version, version) &&
      (await remembering(`${copy.path} ${stampOf(copy.path)}`, () => openCopy(copy)));
    if (found) return found;
  }
  const project = crate && (await context.projectIfSound());
  const vendored = project?.vendoredManifest(name, version);
  const lying =
    (crate?.locked && checkedOutPackage(crate.locked)) ??
    (vendored && (await openCopy({ name, version, path: vendored.folder })));
  if (lying || crate?.isLocal) return lying;
  const { cache, settings } = context.library;
  return remembering(`${settings.cacheDir} ${cacheKey(name, version)}`, () =>
    unlessDamaged(async () => {
      const packed = cache.get(cacheKey(name, version));
      return packed && Package.unpack(packed, name, version);
    }),
  );
}

/** crates.io's download route needs the name exactly as published, and the version with its build metadata. */
async function fetchArchive(context: Context, name: string, version: string): Promise<Buffer> {
  const { cratesIo, tasks } = context.library;
  return tasks.run(`the package of ${name} ${version}`, context.options, async (options) => {
    const asWritten = await cratesIo.package(name, version, LIMITS.packageBytes, options);
    if (asWritten) return asWritten;
    const refused = { subject: `${name} ${version}`, cause: "crates.io gave no package for {subject}, and {because}" };
    const alsoFailed = (error: unknown) =>
      Promise.reject(
        failedWith(error, "network") ? new DocsError("network", { ...refused, because: [error.parts] }) : error,
      );
    const versions = await cratesIo.versions(name, options.signal, 0).catch(alsoFailed);
    const whole = versions.find((each) => isSameVersion(each.version, version))?.version;
    if (!whole) throw new DocsError("missing", { subject: `${name} ${version}`, cause: "crates.io has no {subject}" });
    const found = await cratesIo.search(name, options.signal).catch(alsoFailed);
    const spelling = found.find((each) => crateKey(each.name) === crateKey(name))?.name ?? name;
    const isOther = spelling !== name || whole !== version;
    const packed = isOther ? await cratesIo.package(spelling, whole, LIMITS.packageBytes, options) : undefined;
    if (!packed)
      throw new DocsError("missing", {
        subject: `${name} ${version}`,
        cause: "crates.io has no package for {subject}",
      });
    return packed;
  });
}

async function exactPackage(context: Context, name: string, version: string, crate?: ProjectCrate): Promise<Package> {
  const held = await heldPackage(context, name, version, crate);
  if (held) return held;
  const packed = await fetchArchive(context, name, version).catch((error) => {
    const isDownloaded = context.library.downloads.list(name).some((each) => each.version === version);
    if (!isDownloaded || !failedWith(error, "network")) throw error;
    throw new DocsError("network", {
      subject: `${name} ${version}`,
      cause: "the download of {subject} has only its docs",
      advice: "download it again when online",
    });
  });
  const fetched = await Package.unpack(packed, name, version);
  await context.library.cache.put(cacheKey(name, version), packed);
  return fetched;
}

async function bestPublished(context: Context, name: string, requirement: string): Promise<string> {
  const { signal, isFresh } = context.options;
  const versions = await context.library.cratesIo.versions(name, signal, isFresh ? 0 : undefined);
  const fitting = versions.filter(({ version }) => satisfies(version, requirement)).sort(byPreference);
  const best = fitting.find(({ isYanked }) => !isYanked) ?? fitting[0];
  if (!best)
    throw new DocsError("missing", {
      subject: name,
      cause: `crates.io has no release of {subject} that meets ${requirement}`,
    });
  return best.version;
}

async function publishedPackage(
  context: Context,
  name: string,
  wanted: string,
  crate?: ProjectCrate,
): Promise<Package> {
  const requirement = ["*", "newest"].includes(wanted) ? "latest" : wanted.replace(/^=(?=\d+\.\d+\.\d+[^,]*$)/, "");
  if (isExactVersion(requirement)) return exactPackage(context, name, requirement, crate);
  try {
    return await exactPackage(context, name, await bestPublished(context, name, requirement));
  } catch (error) {
    if (!failedWith(error, "network")) throw error;
    const { downloads, settings } = context.library;
    const [best] = [copiesOf(context, name), downloads.list(name)].flatMap((all) =>
      all.filter(({ version }) => satisfies(version, requirement)).sort(byPreference),
    );
    if (!best && !settings.offline) throw error;
    if (!best)
      throw new DocsError("network", {
        subject: name,
        cause: "no package of {subject} that fits is on this machine, and the offline setting is on",
      });
    const held = await exactPackage(context, name, best.version);
    if (!settings.offline)
      context.notice(`crates.io cannot be reached; showing ${held.name} ${held.version}, which is on this machine`);
    return held;
  }
}

/** Falls back to any version, since the package's version may have changed after the page's address was made. */
async function privateCrate(context: Context, name: string, version: string): Promise<ProjectCrate> {
  const named = (await context.project())?.crates.filter((crate) => crate.isLocal && crate.name === name) ?? [];
  const crate = named.find((each) => isSameVersion(each.version, version)) ?? named[0];
  if (!crate)
    throw new DocsError("missing", {
      subject: name,
      cause: "{subject} is not a crate of this project",
      advice: "open its page from its own",
    });
  return crate;
}

export function addressIn({ package: own, isPrivate }: FoundPackage, file: string, fragment = ""): ReleaseAddress {
  return releaseAddress(own.name, addressedVersion(own.version, isPrivate), file, fragment);
}

/** With no requirement, it finds the project's version of the crate, or else the latest. */
export async function findPackage(context: Context, name: string, requirement?: string): Promise<FoundPackage> {
  const crate = requirement?.endsWith(PRIVATE_MARK)
    ? await privateCrate(context, name, requirement)
    : await crateInProject(context, name, requirement);
  const project = await context.projectIfSound();
  if (!crate && [...STD_CRATES, ...OTHER_TOOLCHAIN_CRATES].includes(name))
    throw new DocsError("usage", { subject: name, cause: "{subject} comes with the toolchain, and has no package" });
  if (crate?.isLocal) {
    const held = await heldPackage(context, crate.name, crate.version, crate);
    if (!held)
      throw new DocsError("missing", {
        subject: crate.name,
        cause: "Cargo has not fetched {subject} yet",
        advice: "run `cargo fetch`",
      });
    return { package: held, isPrivate: true, project, used: crate };
  }
  const found = await publishedPackage(context, crate?.name ?? name, crate?.version ?? requirement ?? "latest", crate);
  const isThis = ({ name, version, isLocal, locked }: ProjectCrate) =>
    !isLocal && name === found.name && (locked ? version === found.version : satisfies(found.version, version));
  return { package: found, isPrivate: false, project, used: project?.crates.find(isThis) };
}

/** Stores the release's package next to its downloaded docs, unless an undamaged one is there already. */
export async function keepPackage(context: Context, download: Download): Promise<void> {
  const { name, version } = download;
  const path = keptFile(download);
  if (await openCopy({ name, version, path })) return;
  const archives = copiesOf(context, name).filter((copy) => copy.version === version && copy.path.endsWith(".crate"));
  const held = [
    context.library.cache.get(cacheKey(name, version)),
    ...archives.map((copy) => readArchiveFile(copy.path)),
  ];
  let packed: Buffer | undefined;
  for (const each of held)
    if (each && (await unlessDamaged(() => Package.unpack(each, name, version)))) packed ??= each;
  if (!packed) {
    packed = await fetchArchive(context, name, version);
    await Package.unpack(packed, name, version);
  }
  await writeAtomically(path, [packed]).catch((error) => {
    throw new DocsError("disk", { subject: path, cause: `cannot store {subject}: ${diskProblem(error)}` });
  });
}
