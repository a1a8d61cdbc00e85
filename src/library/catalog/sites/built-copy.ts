import type { BuiltDocs } from "../../../io/cargo/doc/folders.ts";
import { NoDocs, UnknownRelease } from "../../../io/web/docs-rs-pages.ts";
import { crateKey } from "../../../model/entry.ts";
import { failedWith } from "../../../model/errors.ts";
import type { Context } from "../../context.ts";
import { builtCopyOf } from "../project-crates.ts";

/** The project's own build of a dependency's docs, for when docs.rs cannot give them. It says that it was taken. */
export async function takeBuiltCopy(
  context: Context,
  name: string,
  version: string,
  cause = context.library.settings.offline ? "the offline setting is on" : "docs.rs cannot be reached",
): Promise<BuiltDocs | undefined> {
  const project = await context.projectIfSound();
  const crate = project?.crates.find(
    (each) => !each.isLocal && crateKey(each.name) === crateKey(name) && each.version === version,
  );
  const built = project && crate && builtCopyOf(project, crate);
  if (built)
    context.library.notices.tell({
      subject: `${crate.name} ${version}`,
      cause: `{subject}: read from target/doc, since ${cause}`,
    });
  return built;
}

/** Throws `error`, unless there is such a copy and docs.rs is out of reach or has not built the release. */
export async function builtCopyInstead(
  context: Context,
  name: string,
  version: string,
  error: unknown,
): Promise<BuiltDocs> {
  const isUnbuilt = error instanceof NoDocs || error instanceof UnknownRelease;
  const built =
    (isUnbuilt || failedWith(error, "network")) &&
    (await takeBuiltCopy(context, name, version, isUnbuilt ? "docs.rs has not built it" : undefined));
  if (!built) throw error;
  return built;
}
