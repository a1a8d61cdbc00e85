import { activate, resolveFeatures } from "../../../io/cargo/feature-resolver.ts";
import { featureComments } from "../../../io/cargo/package/feature-comments.ts";
import { printable } from "../../../model/text.ts";
import type { Context } from "../../context.ts";
import { type FoundPackage, heldPackage } from "./packages.ts";

export interface Feature {
  name: string;
  enables: string[];
  /** Whether `default` turns it on, directly or indirectly. */
  default: boolean;
  /** Whether it is on in this project. Absent if the project does not use this release, or if that cannot be known. */
  enabled?: boolean;
  doc?: string;
}

/** A package's features: `default` first, then in the manifest's order. It sends no request. */
export async function featuresOf(context: Context, { package: own, project, used }: FoundPackage): Promise<Feature[]> {
  const comments = featureComments(own.authorsManifest);
  const defaults = activate(own.manifest, ["default"]).features;
  const resolved =
    project &&
    used &&
    (await resolveFeatures(project, used, own.manifest, async (crate) => {
      const held = await heldPackage(context, crate.name, crate.version, crate).catch(() => undefined);
      return held?.manifest;
    }));
  const places = new Map([...comments.keys()].map((name, at) => [name, at]));
  const placeOf = (name: string) => (name === "default" ? -1 : (places.get(name) ?? places.size));
  return Object.entries(own.features)
    .sort(([a], [b]) => placeOf(a) - placeOf(b))
    .map(([name, enables]) => {
      const isImplicit = !Object.hasOwn(own.manifest.features, name);
      return {
        name,
        enables,
        default: defaults.has(name),
        enabled: resolved?.enabled.has(name) || (resolved?.isComplete ? false : undefined),
        doc: printable(comments.get(isImplicit ? `dep:${name}` : name) ?? "") || undefined,
      };
    });
}
