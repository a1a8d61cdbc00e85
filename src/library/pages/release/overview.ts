import semver from "semver";
import { byPreference } from "../../../io/cargo/requirement.ts";
import { compilerVersion } from "../../../io/toolchain/toolchain.ts";
import type { CrateVersion } from "../../../io/web/crates-io.ts";
import { releasePageUrl } from "../../../model/address.ts";
import { diffAddress } from "../../../model/diff-page.ts";
import { throwIfCancelled } from "../../../model/errors.ts";
import { IN_PACKAGE, releaseAddress } from "../../../model/release-page.ts";
import { stringOf, stringsOf } from "../../../model/table.ts";
import { Span } from "../../../render/span.ts";
import type { PageWriter } from "../../../render/writer.ts";
import { type FoundPackage, findPackage } from "../../catalog/packages/packages.ts";
import type { Context } from "../../context.ts";
import type { WritePage } from "../written.ts";
import { writeDependencies } from "./dependencies.ts";
import { apiUrl, code, finishPage, listItem, startPage, urlOfPart, webField, words } from "./frame.ts";

/** The longest wait for crates.io's list of versions, since the rest of the page is already available. */
const VERSIONS_PATIENCE_MS = 2500;
const VERSIONS_AGE_MS = 60 * 60 * 1000;

/** Empty if the versions are unavailable. */
async function publishedVersions({ library, options }: Context, found: FoundPackage): Promise<CrateVersion[]> {
  if (found.isPrivate) return [];
  const signal = AbortSignal.timeout(VERSIONS_PATIENCE_MS);
  const ageMs = options.isFresh ? 0 : VERSIONS_AGE_MS;
  const versions = await library.cratesIo.versions(found.package.name, signal, ageMs).catch(() => []);
  throwIfCancelled(options.signal);
  return versions;
}

function writeVersions(out: PageWriter, { package: own, project, used }: FoundPackage, versions: CrateVersion[]): void {
  const linked = (version: string, file = "overview", text = version) =>
    words(text, releasePageUrl(releaseAddress(own.name, version, file), false));
  const listed = versions.find(({ version }) => version === own.version);
  const state =
    listed && `${listed.date && `, published ${listed.date}`}, ${listed.isYanked ? "**yanked**" : "not yanked"}`;
  listItem(out, "Version: ", words(own.version), state ?? "");
  const locked = project?.crates.filter((each) => each.name === own.name && each.locked && !each.isLocal) ?? [];
  const lockedLinks = locked.map(({ version }) => (version === own.version ? words(version) : linked(version)));
  if (used?.isLocal) listItem(out, "From: ", code(used.manifest?.folder ?? used.locked?.source ?? ""));
  else if (locked.length > 0) listItem(out, "Locked in this project: ", Span.join(lockedLinks, ", "));
  const [latest] = versions.filter(({ isYanked }) => !isYanked).sort(byPreference);
  if (latest?.version === own.version) listItem(out, "Latest: ", words(latest.version), ", this one");
  else if (latest) {
    const changes =
      own.hasLibrary && !used?.isLocal && diffAddress({ name: own.name, from: own.version, to: latest.version });
    const ways = [
      linked(latest.version, "changelog", "its changelog"),
      changes ? words("what changed in the API", releasePageUrl(changes, false)) : new Span(),
    ];
    listItem(out, "Latest: ", linked(latest.version), " (", Span.join(ways, ", "), ")");
  }
}

async function toolchainWarning(context: Context, least: string | undefined): Promise<string | undefined> {
  const needed = least && semver.coerce(least);
  const toolchain = needed ? await context.toolchain() : undefined;
  const own = toolchain && compilerVersion(toolchain);
  return needed && own && semver.lt(own, needed)
    ? `this release needs Rust ${needed}, and your toolchain is ${own}, which is older.`
    : undefined;
}

function writeManifestFields(out: PageWriter, found: FoundPackage): void {
  const own = found.package;
  const field = (label: string, value: Span) => value.text && listItem(out, `${label}: `, value);
  const text = (key: string) => stringOf(own.field(key)) ?? "";
  const licenceFile = text("license-file");
  const licenceUrl = own.files.has(licenceFile) ? urlOfPart(found, IN_PACKAGE + licenceFile) : undefined;
  field("Licence", text("license") ? words(text("license")) : code(licenceFile, licenceUrl));
  field("Minimum Rust", words(text("rust-version")));
  field("Edition", words(text("edition")));
  field("Repository", words(text("repository"), webField(found, "repository")));
  if (text("homepage") !== text("repository")) field("Homepage", words(text("homepage"), webField(found, "homepage")));
  field("Keywords", words(stringsOf(own.field("keywords")).join(", ")));
  field(
    "Binaries",
    Span.join(
      own.binaries.map((name) => code(name)),
      ", ",
    ),
  );
  if (apiUrl(found)) return;
  field("API", Span.of(own.hasLibrary ? "not built yet; run `:RustDocs build`" : "none, since it has no library"));
}

export const writeOverview: WritePage = async (context, { name, version }) => {
  const found = await findPackage(context, name, version);
  const own = found.package;
  const [versions, tooOld] = await Promise.all([
    publishedVersions(context, found),
    toolchainWarning(context, stringOf(own.field("rust-version"))),
  ]);
  const out = startPage(found, "overview");
  out.paragraph(words(stringOf(own.field("description")) ?? ""));
  const isYanked = versions.some((each) => each.version === own.version && each.isYanked);
  if (isYanked) out.paragraph(Span.of("**Warning:** this release is yanked."));
  if (tooOld) out.paragraph(Span.of(`**Warning:** ${tooOld}`));
  writeVersions(out, found, versions);
  writeManifestFields(out, found);
  writeDependencies(out, found);
  return finishPage(found, "overview", out);
};
