// What an upgrade does to the lines of Cargo.toml, and which features the project has on.

import { join } from "node:path";
import type { Change } from "../../../compare/change.ts";
import type { FeatureTables } from "../../../compare/features.ts";
import { withImplied } from "../../../io/cargo/features.ts";
import type { Declaration, Project } from "../../../io/cargo/project.ts";
import { crateKey } from "../../../model/entry.ts";
import type { LineVerdict } from "../../../model/usage.ts";
import { seriesOf } from "../../../types/definitions.ts";
import { savedText } from "./project-code.ts";
import type { FeaturesOn } from "./upgrade.ts";

/** Includes the features that a member's own features turn on, since some build enables them. */
export function featuresOn(declarations: Declaration[], { before, after }: FeatureTables): FeaturesOn {
  const requested = declarations.flatMap(({ member, declared }) => [
    ...declared.features,
    ...(declared.hasDefaultFeatures ? ["default"] : []),
    ...Object.values(member.features)
      .flat()
      .flatMap((entry) => (entry.split(/\??\//)[0] === declared.key ? entry.split("/").slice(1) : [])),
  ]);
  return { before: withImplied(new Set(requested), before), after: withImplied(new Set(requested), after) };
}

export interface ManifestPlace {
  file: string;
  text: string;
  offset: number;
  verdict: LineVerdict;
}

/** The position in Cargo.toml where a dependency is declared, or where `feature` is requested of it. */
async function placeOf(project: Project, { member, declared }: Declaration, feature?: string) {
  for (const folder of declared.isInherited ? [member.folder, project.root] : [member.folder]) {
    const file = join(folder, "Cargo.toml");
    const text = (await savedText(file)).replace(/#.*/g, (comment) => " ".repeat(comment.length));
    const key = declared.key.replace(/[^\w-]/g, "");
    const start = text.search(new RegExp(`(?<=^[ \\t]*|dependencies\\.)"?${key}"?\\s*[=.\\]]`, "m"));
    const asked =
      feature && declared.features.includes(feature) && start >= 0 ? text.indexOf(`"${feature}"`, start) : -1;
    const forwarded = ["/", "?/"].map((mark) => text.indexOf(`"${declared.key}${mark}${feature}"`));
    const offset = (feature ? [asked, ...forwarded] : [start]).find((each) => each >= 0);
    if (offset !== undefined) return { file, text, offset };
  }
  return undefined;
}

/** `own` are the declarations of the crate that is being upgraded. */
export async function manifestPlaces(project: Project, own: Declaration[], change: Change): Promise<ManifestPlace[]> {
  const name = change.path.slice(change.path.indexOf("/") + 1);
  const isFeature = change.kind === "feature";
  // If the project stays on the old version of a shared dependency, its types no longer match the upgraded crate's.
  const isLeftBehind = ({ crate }: Declaration) =>
    crateKey(crate.name) === crateKey(name) && seriesOf({ release: `/${crate.version}` }) === change.before;
  const places = await Promise.all(
    (isFeature ? own : project.declarations.filter(isLeftBehind)).map((each) =>
      placeOf(project, each, isFeature ? name : undefined),
    ),
  );
  const verdict = !isFeature ? "may-break" : change.change === "removed" ? "breaks" : "compiles";
  return places.flatMap((place) => (place ? { ...place, verdict } : []));
}
