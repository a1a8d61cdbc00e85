import { isFetchedCopy } from "../../io/cargo/registry.ts";
import type { Address } from "../../model/address.ts";
import { parseGate } from "../../model/entry.ts";
import type { FeatureAdvice } from "../../render/rustdoc-page.ts";
import { rowOfPage } from "../catalog/entries.ts";
import { releaseKey } from "../catalog/indexing/plans.ts";
import type { Context } from "../context.ts";

type CrateAddress = Extract<Address, { site: "crate" }>;

/** A function that warns about disabled features. Undefined unless the user declared the crate, and can change that. */
async function warningsFor(
  context: Context,
  { name, version }: CrateAddress,
  gating: string[],
): Promise<FeatureAdvice["warn"]> {
  const project = await context.projectIfSound();
  const declaration = project?.declarations.find(
    ({ crate }) => !crate.isLocal && crate.name === name && (!crate.locked || crate.version === version),
  );
  if (!project || !declaration || isFetchedCopy(project.folder)) return undefined;
  const { featuresInProject } = await import("./crate-features.ts");
  const { addCommand, requestedFeatures } = await import("../../io/cargo/features.ts");
  // Skip the crate's feature table, which may cost a request, if the manifest already enables all these features.
  const requested = requestedFeatures(project, declaration.crate);
  if (gating.every((feature) => requested?.has(feature))) return undefined;
  const features = await featuresInProject(context, project, declaration.crate, version);
  if (!features) return undefined;
  // A re-exported item keeps the notice of the crate that defines it, whose features are not this crate's.
  const isOff = (feature: string) =>
    Object.hasOwn(features.table, feature) && !features.enabled.has(feature) && /^[\w+.-]+$/.test(feature);
  return (gate) => {
    const lacking = gate.flatMap((choices) => (choices.every(isOff) ? choices.slice(0, 1) : []));
    if (lacking.length === 0) return undefined;
    const names = lacking.map((feature) => `\`${feature}\``).join(" and ");
    const subject = lacking.length > 1 ? `the features ${names} are` : `the feature ${names} is`;
    const markdown = `**Warning:** ${subject} not enabled in this project. To enable ${lacking.length > 1 ? "them" : "it"}: \`${addCommand(project, declaration, lacking)}\``;
    return { markdown, features: lacking };
  };
}

/** The features that the page's notices name. The labels in a module's list of items do not count. */
function featuresNoticedIn(html: string): string[] {
  return [...html.matchAll(/<div class=["']stab portability["']>(.*?)<\/div>/gs)]
    .filter(([notice]) => notice.includes("crate feature"))
    .flatMap(([notice]) => [...notice.matchAll(/<code>([^<]+)</g)].map(([, feature = ""]) => feature));
}

/** What a page of a crate should say about Cargo features, given the reader's project. */
export async function featureAdvice(context: Context, address: Address, html: string): Promise<FeatureAdvice> {
  if (address.site !== "crate") return {};
  const index = context.library.indexes.peek(releaseKey(address.name, address.version, address.target));
  const row = index && rowOfPage(index, address.file);
  const known = index && row !== undefined ? parseGate(index.text(index.columns.features[row])) : [];
  const gating = [...known.flat(), ...featuresNoticedIn(html)];
  return { known, warn: gating.length > 0 ? await warningsFor(context, address, gating) : undefined };
}
