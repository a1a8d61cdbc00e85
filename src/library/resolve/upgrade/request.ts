// Works out which two releases to compare, from the user's arguments or the current buffer.

import { type Address, parseBufferName } from "../../../model/address.ts";
import { type DiffRequest, diffAddress, diffAt } from "../../../model/diff-page.ts";
import { STD_CRATES } from "../../../model/entry.ts";
import { DocsError, failedWith } from "../../../model/errors.ts";
import { outdatedAddress } from "../../../model/outdated-page.ts";
import type { ReleaseAddress } from "../../../model/release-page.ts";
import { isCrateName, isExactVersion, OTHER_TOOLCHAIN_CRATES, parseSource } from "../../../model/source.ts";
import { compareText } from "../../../model/text.ts";
import { addressOfRow, entriesAt } from "../../catalog/entries.ts";
import { crateInProject } from "../../catalog/project-crates.ts";
import type { Context } from "../../context.ts";
import { crateHere, type Whereabouts } from "../crate-page.ts";
import type { Difference } from "./difference.ts";

const FORM = "NAME[@FROM] [TO], as in syn@1 2";

function isVersion(word: string): boolean {
  return /^(latest$|[=^~<>]*\d)/.test(word);
}

function checkedVersion(name: string, text: string): string {
  const version = text.replace(/^v(?=\d)|^=(?=\d+\.\d+\.\d+)/, "");
  if (parseSource(`${name}@${version}`).type !== "crate")
    throw new DocsError("usage", { subject: text, cause: '"{subject}" is not a version' });
  return version === "*" || version === "newest" ? "latest" : version;
}

/** FROM defaults to the locked version. A requirement that the locked version meets also means that version. */
export async function resolveDiff(context: Context, named: string, to = "latest"): Promise<DiffRequest> {
  const [name = "", written, ...rest] = named.split("@");
  if (!isCrateName(name) || rest.length > 0)
    throw new DocsError("usage", { subject: named, cause: '"{subject}" is not a crate', advice: `write ${FORM}` });
  if ([...STD_CRATES, ...OTHER_TOOLCHAIN_CRATES].includes(name))
    throw new DocsError("usage", {
      subject: name,
      cause: "{subject} comes with the toolchain",
      advice: "only crates of crates.io can be compared",
    });
  const from = written === undefined ? undefined : checkedVersion(name, written);
  const toVersion = checkedVersion(name, to.startsWith(`${name}@`) ? to.slice(name.length + 1) : to);
  let crate = await crateInProject(context, name, from);
  if (!crate && from && from !== "latest" && !isExactVersion(from) && context.isInProject) {
    const { satisfies } = await import("../../../io/cargo/requirement.ts");
    const own = (await context.projectIfSound())?.find(name);
    if (own?.locked && !own.isLocal && satisfies(own.version, from)) crate = own;
  }
  if (crate?.isLocal)
    throw new DocsError("usage", {
      subject: crate.name,
      cause: "{subject} is not from crates.io, so it has no releases to compare",
      advice: "name a published crate",
    });
  const version = crate?.version ?? from;
  if (!version) {
    const cause = context.isInProject
      ? "this project does not use {subject}"
      : "there is no project here to give a version";
    throw new DocsError("usage", { subject: name, cause, advice: `say which to start from, as in ${name}@1.2.3` });
  }
  return { name: crate?.name ?? name, from: version, to: toVersion };
}

export async function resolveOutdated(context: Context): Promise<ReleaseAddress> {
  const [member] = (await context.project())?.members ?? [];
  if (!member) throw new DocsError("usage", { cause: "there is no Cargo project here", advice: "run this in one" });
  return outdatedAddress(member);
}

/**
 * Resolves the arguments of `:RustDocs diff`. With no name, it compares the current crate, so a lone version is TO.
 * With no arguments in the project's own code, it compares every dependency.
 */
export async function resolveDiffWords(context: Context, words: string[], here: Whereabouts): Promise<ReleaseAddress> {
  if (words.length > 2) throw new DocsError("usage", { cause: `write :RustDocs diff ${FORM}` });
  const [first, second] = words;
  if (first && !isVersion(first)) return diffAddress(await resolveDiff(context, first, second));
  const atHand = await crateHere(context, here).catch((error) =>
    failedWith(error, "usage") ? undefined : Promise.reject(error),
  );
  const name = atHand?.replace(/@.*/, "");
  const members = first ? [] : ((await context.project())?.crates.filter(({ role }) => role === "member") ?? []);
  if (members.some((member) => name === undefined || member.manifest?.name === name)) return resolveOutdated(context);
  if (!atHand) throw new DocsError("usage", { cause: "name a crate, as in :RustDocs diff serde" });
  return diffAddress(
    await (second ? resolveDiff(context, `${name}@${first}`, second) : resolveDiff(context, atHand, first)),
  );
}

export async function difference(context: Context, request: DiffRequest): Promise<Difference> {
  return (await import("./difference.ts")).findDifference(context, request);
}

/** The comparison that a buffer shows. */
export function diffOfBuffer(buffer: string): DiffRequest {
  const address = parseBufferName(buffer);
  const request = address?.site === "release" ? diffAt(address) : undefined;
  if (!request)
    throw new DocsError("usage", { cause: "this page is not a comparison", advice: "open one with :RustDocs diff" });
  return request;
}

async function subjectAt(context: Context, address: Address) {
  if (address.site !== "crate")
    throw new DocsError("usage", { cause: "only the pages of a crate on docs.rs have other versions" });
  const { item, member = item } = await entriesAt(context, address);
  return {
    name: address.name,
    version: item.index.header.version,
    row: item.index.canonicalRow(member.row),
    index: item.index,
  };
}

/** A request to compare the item or member at an address with another version, from the older to the newer. */
export async function resolveItemDiff(context: Context, address: Address, other: string): Promise<DiffRequest> {
  const { name, version, index, row } = await subjectAt(context, address);
  const { releasesOf } = await import("../../catalog/diff-releases.ts");
  const releases = await releasesOf(context, { name, from: version, to: checkedVersion(name, other) });
  const { default: semver } = await import("semver");
  const order = (a: string, b: string) =>
    semver.valid(a) && semver.valid(b) ? semver.compare(a, b) : compareText(a, b);
  const [from = "", to = ""] = releases.map((release) => release.version).sort(order);
  const path = index.path(row);
  return { name, from, to, path: path.includes("::") ? path : undefined };
}

/** The same item or member in another version, wherever it has moved. */
export async function resolveInVersion(context: Context, address: Address, other: string): Promise<Address> {
  const { name, version, index, row } = await subjectAt(context, address);
  const { compareReleases } = await import("./difference.ts");
  const { successorOf } = await import("../../../compare/subject.ts");
  const wanted = { name, from: version, to: checkedVersion(name, other) };
  const { comparison, request } = await compareReleases(context, wanted, false);
  const { old, next } = comparison.pairing;
  const same = old.index.rowsNamed(index.name(row)).find((each) => old.index.entry(each).url === index.entry(row).url);
  const successor = same === undefined ? undefined : successorOf(comparison, old.index.canonicalRow(same));
  if (successor === undefined)
    throw new DocsError("missing", { subject: `${name} ${request.to}`, cause: `{subject} has no ${index.path(row)}` });
  return addressOfRow(context, { index: next.index, row: successor });
}
