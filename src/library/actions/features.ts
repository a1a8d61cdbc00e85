// A crate's features as rows, and the Cargo command that a row of a page offers.

import { parseBufferName } from "../../model/address.ts";
import { DocsError } from "../../model/errors.ts";
import type { ReleaseAddress } from "../../model/release-page.ts";
import { withoutBuildMetadata } from "../../model/source.ts";
import type { Feature } from "../catalog/packages/features.ts";
import type { Context } from "../context.ts";
import { isOutdatedPage, upgradeOf } from "./outdated.ts";

export async function listFeatures(context: Context, { name, version }: ReleaseAddress): Promise<Feature[]> {
  const { findPackage } = await import("../catalog/packages/packages.ts");
  const { featuresOf } = await import("../catalog/packages/features.ts");
  return featuresOf(context, await findPackage(context, name, version));
}

interface CargoCommand {
  args: string[];
  /** As a user would type it. */
  line: string;
  /** The package that it changes. There is none outside a project. */
  folder?: string;
}

/** The command for a row of a page: a feature of a crate, or a dependency that is outdated. */
export async function cargoCommandFor(context: Context, buffer: string, row: string): Promise<CargoCommand> {
  if (!isOutdatedPage(buffer)) return featureAddition(context, buffer, row);
  const upgrade = await upgradeOf(context, row);
  return { ...upgrade, line: (await import("../../io/cargo/features.ts")).cargoLine(upgrade.args) };
}

async function featureAddition(context: Context, buffer: string, feature: string): Promise<CargoCommand> {
  const address = parseBufferName(buffer);
  if (address?.site !== "release") throw new DocsError("usage", "this is not a crate's own page");
  const { findPackage } = await import("../catalog/packages/packages.ts");
  const { addArguments, cargoLine } = await import("../../io/cargo/features.ts");
  const { isFetchedCopy } = await import("../../io/cargo/registry.ts");
  const { package: own, isPrivate, project, used } = await findPackage(context, address.name, address.version);
  // The name is from an untrusted manifest, and the line may be pasted into a shell.
  if (!Object.hasOwn(own.features, feature) || !/^\w[\w+.-]*$/.test(feature))
    throw new DocsError("missing", `Cargo would take no such feature of ${own.name}`);
  const declaration = project?.declarations.find(
    ({ crate }) => crate.name === used?.name && crate.version === used.version && crate.isLocal === isPrivate,
  );
  if (isPrivate && !declaration)
    throw new DocsError("missing", `no member depends on ${own.name} directly; build with \`--features ${feature}\``);
  const args =
    project && declaration
      ? addArguments(project, declaration, { features: [feature] })
      : ["add", `${own.name}@${withoutBuildMetadata(own.version)}`, "--features", feature];
  const folder = declaration?.member.folder ?? project?.folder;
  return { args, line: cargoLine(args), folder: folder && !isFetchedCopy(folder) ? folder : undefined };
}

/** Runs only the very line that the user agreed to. */
export async function runCargoCommand(context: Context, buffer: string, row: string, agreed: string): Promise<void> {
  const { args, line, folder } = await cargoCommandFor(context, buffer, row);
  if (!folder || line !== agreed) throw new DocsError("usage", "the project has changed meanwhile; try again");
  const { runCargo } = await import("../../io/cargo/cargo-program.ts");
  const { tasks, settings } = context.library;
  await tasks.run(`cargo ${args[0]}`, context.effort, ({ signal }) =>
    runCargo([...args, ...(settings.offline ? ["--offline"] : [])], folder, signal),
  );
}
