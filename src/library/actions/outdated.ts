// The front ends' entry points for outdated dependencies. The implementation is loaded on first use.

import { parseBufferName } from "../../model/address.ts";
import { DocsError } from "../../model/errors.ts";
import { withoutBuildMetadata } from "../../model/source.ts";
import type { Context } from "../context.ts";
import type { OpenedPage } from "../pages/pages.ts";
import { difference, diffOfBuffer } from "../resolve/upgrade/request.ts";
import type { Dependency, Survey } from "../resolve/upgrade/survey.ts";
import { inFileOrder, type TouchedLine, touchedLines } from "../resolve/upgrade/touched-lines.ts";

async function surveyOf(context: Context, mayRestart: boolean): Promise<Survey> {
  return (await import("../resolve/upgrade/survey.ts")).surveyOf(context, mayRestart);
}

/** Waits until every dependency has been compared. */
export async function outdatedDependencies(context: Context): Promise<Dependency[]> {
  const survey = await surveyOf(context, true);
  await survey.done;
  return survey.dependencies;
}

/** Waits for the next version of the dependencies page after `draft`. With no draft, returns the current page. */
export async function outdatedPageAfter(context: Context, draft = -1): Promise<OpenedPage> {
  return { ...(await (await import("../pages/diff/outdated.ts")).outdatedAfter(context, draft)), line: 1 };
}

export function isOutdatedPage(buffer: string): boolean {
  const address = parseBufferName(buffer);
  return address?.site === "release" && address.file === "outdated";
}

/** The project's lines that need work for the upgrades on a page. */
export async function linesOfPage(context: Context, buffer: string): Promise<TouchedLine[]> {
  if (isOutdatedPage(buffer))
    return inFileOrder((await surveyOf(context, false)).dependencies.flatMap(({ lines = [] }) => lines));
  const { changes, isSearched, searchFailure, request } = await difference(context, diffOfBuffer(buffer));
  if (isSearched) return touchedLines(changes);
  throw new DocsError("missing", searchFailure ?? { subject: request.name, cause: "no project here uses {subject}" });
}

/** The Cargo arguments that upgrade a dependency, and the folder to run them in. `row` is `NAME@LOCKED`. */
export async function upgradeOf(context: Context, row: string): Promise<{ args: string[]; folder: string }> {
  const { dependencies, code } = await surveyOf(context, false);
  const dependency = dependencies.find(({ name, locked }) => `${name}@${locked}` === row);
  if (!dependency?.latest)
    throw new DocsError("missing", { subject: row, cause: "the releases of {subject} are not known" });
  const { name, locked, compatible, latest, declarations } = dependency;
  if (latest === locked) throw new DocsError("missing", { subject: name, cause: "{subject} is up to date" });
  const { project } = code;
  const own = declarations.find(({ declared }) => !declared.isInherited);
  const { addArguments } = await import("../../io/cargo/features.ts");
  if (latest !== compatible && own)
    return { args: addArguments(project, own, { version: withoutBuildMetadata(latest) }), folder: own.member.folder };
  // `cargo add` cannot change a version that the members inherit from the workspace.
  if (compatible === locked)
    throw new DocsError("usage", {
      subject: name,
      cause: "{subject}'s version is in [workspace.dependencies]",
      advice: `set it to ${latest} there`,
    });
  const isAlone = project.crates.filter((crate) => crate.name === name).length === 1;
  return { args: ["update", "-p", isAlone ? name : `${name}@${locked}`], folder: project.root };
}
