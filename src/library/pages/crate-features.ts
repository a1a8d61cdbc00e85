// A dependency's Cargo features, and which of them the project turns on.

import { requestedFeatures, withImplied, withOptionalDependencies } from "../../io/cargo/features.ts";
import type { Project, ProjectCrate } from "../../io/cargo/project.ts";
import type { FeatureTable } from "../../io/web/crates-io.ts";
import { SharedWork } from "../../io/work/shared-work.ts";
import type { Context } from "../context.ts";

/** The longest wait for crates.io to list a crate's features. */
const FEATURE_LOOKUP_MS = 2500;

export interface CrateFeatures {
  table: FeatureTable;
  /** The features that the build turns on, or may turn on. The others are certainly off. */
  enabled: Set<string>;
}

const lookups = new SharedWork<FeatureTable | undefined>();

function fromCratesIo({ library }: Context, name: string, version: string): Promise<FeatureTable | undefined> {
  const key = `${library.settings.cratesIoUrl} ${name} ${version}`;
  return lookups.run(key, {}, () =>
    library.cratesIo.features(name, version, AbortSignal.timeout(FEATURE_LOOKUP_MS)).catch(() => undefined),
  );
}

/** Undefined if the features are unknown. Asks crates.io only about a public crate that Cargo has not unpacked. */
export async function featuresInProject(
  context: Context,
  project: Project,
  crate: ProjectCrate,
  version = crate.version,
): Promise<CrateFeatures | undefined> {
  const requested = requestedFeatures(project, crate);
  if (!requested) return undefined;
  const manifest = crate.manifest ?? project.fetchedManifest(crate.name, version);
  const listed = manifest?.features ?? (crate.isLocal ? undefined : await fromCratesIo(context, crate.name, version));
  const table = listed && withOptionalDependencies(listed, manifest);
  return table && { table, enabled: withImplied(requested, table) };
}
