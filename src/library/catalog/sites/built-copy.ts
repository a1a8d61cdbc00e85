import type { BuiltDocs } from "../../../io/cargo/doc/folders.ts";
import { NoDocs, UnknownRelease } from "../../../io/web/docs-rs-pages.ts";
import { crateKey } from "../../../model/entry.ts";
import { failedWith } from "../../../model/errors.ts";
import type { Context } from "../../context.ts";
import { builtCopyOf } from "../project-crates.ts";

/** Falls back to a dependency's docs in `target/doc` when docs.rs cannot serve them, and tells the user so. */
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

/**
 * Falls back to `target/doc` if `error` means that docs.rs is unreachable or has not built the release. Otherwise, or
 * if there is no such copy, it throws `error`.
 */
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
