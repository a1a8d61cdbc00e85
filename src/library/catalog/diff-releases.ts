// The two releases of a comparison, with their indexes and feature tables.

import type { FeatureTables } from "../../compare/features.ts";
import type { DocIndex } from "../../index/doc-index.ts";
import { isSameVersion, type Release } from "../../io/web/docs-rs-client.ts";
import type { DiffRequest } from "../../model/diff-page.ts";
import { crateKey } from "../../model/entry.ts";
import { DocsError, failedWith, unlessCancelled } from "../../model/errors.ts";
import { isExactVersion } from "../../model/source.ts";
import type { Context } from "../context.ts";
import { releasePlan } from "./indexing/plans.ts";
import { resolveRelease } from "./releases.ts";

/** Throws if docs.rs would serve a later release than `wanted`, since that would compare the wrong version. */
export async function exactRelease(context: Context, name: string, wanted: string): Promise<Release> {
  const { docsRs, downloads } = context.library;
  if (isExactVersion(wanted) && !downloads.list(name).some(({ version }) => isSameVersion(version, wanted))) {
    const served = await docsRs.release(name, wanted, context.options).catch(() => undefined);
    if (served && !isSameVersion(served.version, wanted))
      throw new DocsError("missing", {
        subject: `${served.name} ${wanted}`,
        cause: "docs.rs has no {subject}",
        advice: `the nearest is ${served.version}`,
      });
  }
  return resolveRelease(context, name, wanted);
}

export async function releasesOf(context: Context, { name, from, to }: DiffRequest): Promise<[Release, Release]> {
  const older = await exactRelease(context, name, from);
  const newer = await exactRelease(context, older.name, to);
  if (!isSameVersion(older.version, newer.version)) return [older, newer];
  const release = `${older.name} ${older.version}`;
  throw to === "latest"
    ? new DocsError("usage", {
        subject: release,
        cause: "{subject} is the latest release",
        advice: "name another version to compare it with",
      })
    : new DocsError("usage", {
        subject: release,
        cause: "both versions are {subject}",
        advice: "name two that differ",
      });
}

export async function indexOfRelease(context: Context, release: Release): Promise<DocIndex> {
  const index = await context.library.indexes.get(releasePlan(context.library, release), context.options);
  if (!index.header.isCarriedOver) return index;
  throw new DocsError("network", {
    subject: `${release.name} ${release.version}`,
    cause: "{subject} must be indexed again to be compared",
    advice: "go online",
  });
}

/**
 * Both tables come from the same kind of source, since only a package shows which optional dependencies are features.
 */
async function fetchTables(context: Context, releases: Release[]): Promise<FeatureTables> {
  const { findPackage } = await import("./packages/packages.ts");
  const { withOptionalDependencies } = await import("../../io/cargo/features.ts");
  try {
    const [older, newer] = await Promise.all(
      releases.map(async ({ name, version }) => (await findPackage(context, name, version)).package),
    );
    const editionOf = (own: typeof older) => Number(own?.field("edition")) || 2015;
    return {
      before: older?.features ?? {},
      after: newer?.features ?? {},
      editions: [editionOf(older), editionOf(newer)],
    };
  } catch (error) {
    if (!failedWith(error, "missing", "limit", "damaged")) throw error;
    const [before = {}, after = {}] = await Promise.all(
      releases.map(async ({ name, version }) =>
        withOptionalDependencies(await context.library.cratesIo.features(name, version, context.options.signal)),
      ),
    );
    return { before, after };
  }
}

/** The feature tables of both releases, or undefined if they cannot be fetched now. */
export function featureTablesOf(context: Context, older: Release, newer: Release): Promise<FeatureTables | undefined> {
  const key = `features and editions ${crateKey(older.name)} ${older.version} ${newer.version}`;
  return context.library.cache
    .remember(key, Infinity, () => fetchTables(context, [older, newer]))
    .catch(unlessCancelled);
}
