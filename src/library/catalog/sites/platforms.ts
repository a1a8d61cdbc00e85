// Which platform's docs are read from docs.rs.

import type { Download } from "../../../io/store/downloads.ts";
import type { Build } from "../../../io/web/docs-rs-json.ts";
import type { TargetStatus } from "../../../io/web/docs-rs-targets.ts";
import { failedWith } from "../../../model/errors.ts";
import { COMMONEST_TARGET, DEFAULT_TARGET, STANDARD_TARGETS } from "../../../model/target.ts";
import type { Context } from "../../context.ts";

/** The target that the user chose, else the project's `build.target`. Undefined means each crate's default target. */
export async function preferredTarget(context: Context): Promise<string | undefined> {
  const target = context.library.target ?? (await context.projectIfSound())?.buildTarget;
  return target === DEFAULT_TARGET ? undefined : target;
}

/** An archive has a folder for each target except the default one, and does not record which that is. */
async function statusInDownload(
  context: Context,
  download: Download,
  target: string,
): Promise<TargetStatus | undefined> {
  const { downloads, docsRs } = context.library;
  if ((await downloads.open(download)).has(`${target}/${download.library}/index.html`)) return "other";
  const known = docsRs.targets.status(download.name, download.version, target);
  return known === "other" ? "absent" : known;
}

/**
 * Returns `wanted` if the release has separate docs for it, and undefined if the default target's docs apply.
 * `file` is the page that is needed next.
 */
export async function targetToRead(
  context: Context,
  { name, version }: Build,
  wanted: string | undefined,
  file: string,
): Promise<string | undefined> {
  if (!wanted || wanted === DEFAULT_TARGET) return undefined;
  const { docsRs, downloads, notices, target: chosen } = context.library;
  const download = downloads.list(name).find((each) => each.version === version);
  const status = download
    ? await statusInDownload(context, download, wanted)
    : await docsRs.targetStatus(name, version, wanted, file, context.options).catch((error) => {
        if (!failedWith(error, "network") || !docsRs.hasFile(name, version, file)) throw error;
      });
  if (status === "other") return wanted;
  // Stay quiet about the project's own target, which is only a preference, and about the commonest one, which nearly
  // every link names.
  const isExpected = wanted === chosen || (wanted !== COMMONEST_TARGET && wanted !== (await preferredTarget(context)));
  if (status !== "default" && isExpected) {
    const lack = status ? `has no docs for ${wanted}` : `has no docs at hand that are known to be for ${wanted}`;
    notices.tell({ subject: `${name} ${version}`, cause: `{subject} ${lack}`, fallback: "showing the default target" });
  }
  return undefined;
}

export interface TargetChoice {
  target: string;
  detail: string;
}

/** The targets that a release has docs for. With no release, the targets that docs.rs usually builds. */
export async function targetChoices(context: Context, build: Build | undefined): Promise<TargetChoice[]> {
  const { docsRs, target: chosen } = context.library;
  const listed =
    build &&
    (await docsRs.targets.list(build.name, build.version, context.options).catch((error) => {
      if (!failedWith(error, "network")) throw error;
      context.notice(`docs.rs did not list the targets of ${build.name}; offering the usual ones`);
    }));
  const ofProject = (await context.projectIfSound())?.buildTarget;
  const targets = listed?.built ?? [...STANDARD_TARGETS, ...[chosen, ofProject].flatMap((each) => each ?? [])];
  return [...new Set([...targets, DEFAULT_TARGET])].map((target) => {
    const details = [
      target === (chosen ?? ofProject ?? DEFAULT_TARGET) && "current",
      target === listed?.defaultTarget && `default of ${build?.name}`,
      target === ofProject && "build.target",
      target === DEFAULT_TARGET && "each crate's own",
    ];
    return { target, detail: details.filter(Boolean).join(", ") };
  });
}
