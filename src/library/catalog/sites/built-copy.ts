import type { BuiltDocs } from "../../../io/cargo/doc/folders.ts";
import { crateKey } from "../../../model/entry.ts";
import { failedWith } from "../../../model/errors.ts";
import type { Context } from "../../context.ts";
import { builtCopyOf } from "../project-crates.ts";

/** The project's own build of a dependency's docs, for when docs.rs is out of reach. It says that it was taken. */
export async function takeBuiltCopy(context: Context, name: string, version: string): Promise<BuiltDocs | undefined> {
  const project = await context.projectIfSound();
  const crate = project?.crates.find(
    (each) => !each.isLocal && crateKey(each.name) === crateKey(name) && each.version === version,
  );
  const built = project && crate && builtCopyOf(project, crate);
  const cause = context.library.settings.offline ? "the offline setting is on" : "docs.rs cannot be reached";
  if (built) context.library.facts.tell(`${crate.name} ${version}: read from target/doc, since ${cause}`);
  return built;
}

/** Throws `error`, unless that is the network's and there is such a copy. */
export async function builtCopyInstead(
  context: Context,
  name: string,
  version: string,
  error: unknown,
): Promise<BuiltDocs> {
  const built = failedWith(error, "network") && (await takeBuiltCopy(context, name, version));
  if (!built) throw error;
  return built;
}
