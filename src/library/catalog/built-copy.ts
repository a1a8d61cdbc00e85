import type { BuiltDocs } from "../../io/cargo/doc-folders.ts";
import { crateKey } from "../../model/entry.ts";
import { failedWith } from "../../model/errors.ts";
import type { Context } from "../context.ts";
import { builtCopyOf } from "./project-crates.ts";

/** The project's own build of a dependency's docs, where `error` says that docs.rs is out of reach. Else it throws that. */
export async function builtCopyInstead(
  context: Context,
  name: string,
  version: string,
  error: unknown,
): Promise<BuiltDocs> {
  const project = failedWith(error, "network") ? await context.projectIfSound() : undefined;
  const crate = project?.crates.find(
    (each) => !each.isLocal && crateKey(each.name) === crateKey(name) && each.version === version,
  );
  const built = project && crate && builtCopyOf(project, crate);
  if (!built) throw error;
  const cause = context.library.settings.offline ? "the offline setting is on" : "docs.rs cannot be reached";
  context.library.facts.tell(`${crate.name} ${version}: read from target/doc, since ${cause}`);
  return built;
}
