// A crate's features as rows, and the Cargo command that a page offers.

import type { Declaration } from "../../io/cargo/project.ts";
import { type Address, parseBufferName } from "../../model/address.ts";
import { DocsError } from "../../model/errors.ts";
import { definitionAt } from "../../model/page.ts";
import { PRIVATE_MARK, type ReleaseAddress } from "../../model/release-page.ts";
import { withoutBuildMetadata } from "../../model/source.ts";
import type { Feature } from "../catalog/packages/features.ts";
import type { Context } from "../context.ts";
import { openAddress } from "../pages/pages.ts";
import { isOutdatedPage, upgradeOf } from "./outdated.ts";

export async function listFeatures(context: Context, { name, version }: ReleaseAddress): Promise<Feature[]> {
  const { findPackage } = await import("../catalog/packages/packages.ts");
  const { featuresOf } = await import("../catalog/packages/features.ts");
  return featuresOf(context, await findPackage(context, name, version));
}

interface CargoCommand {
  args: string[];
  /** The command as a user would type it. */
  line: string;
  /** The folder of the package that the command changes. Absent outside a project. */
  folder?: string;
}

/** The place on a page where a command was requested. `row` is the name of the feature or dependency on that line. */
export interface CargoPlace {
  buffer: string;
  row?: string;
  line?: number;
}

/** The command that a place offers: to add a crate, enable a feature or upgrade a dependency. */
export async function cargoCommandFor(context: Context, { buffer, row, line = 1 }: CargoPlace): Promise<CargoCommand> {
  const address = parseBufferName(buffer);
  if (address?.site === "crate") return addition(context, address, await lackingFeaturesAt(context, address, line));
  if (address?.site !== "release") throw new DocsError("usage", { cause: "this is not a crate's own page" });
  if (address.file === "overview") return addition(context, address, []);
  if (!row)
    throw new DocsError("usage", { cause: `put the cursor on a ${isOutdatedPage(buffer) ? "dependency" : "feature"}` });
  if (!isOutdatedPage(buffer)) {
    if ((await listFeatures(context, address)).some(({ name }) => name === row))
      return addition(context, address, [row]);
    throw new DocsError("missing", { subject: address.name, cause: "Cargo would take no such feature of {subject}" });
  }
  const upgrade = await upgradeOf(context, row);
  return { ...upgrade, line: (await import("../../io/cargo/features.ts")).cargoLine(upgrade.args) };
}

/** The features in the warning on the member at `line`, or else in the warning on the page's item. */
async function lackingFeaturesAt(context: Context, address: Address, line: number): Promise<string[]> {
  const { page } = await openAddress(context, address);
  const ownerOf = (at: number) => definitionAt(page, at)?.line;
  const warnings = page.lackingFeatures ?? [];
  const warning = [ownerOf(line), undefined].flatMap((owner) =>
    warnings.filter((each) => ownerOf(each.line) === owner),
  )[0];
  if (!warning) throw new DocsError("usage", { cause: "put the cursor on a member that warns of a feature" });
  return warning.features;
}

/** Builds a `cargo add` command. Names are checked, since they come from untrusted pages and may end up in a shell. */
async function addition(
  context: Context,
  { name, version }: { name: string; version: string },
  features: string[],
): Promise<CargoCommand> {
  const { addArguments, cargoLine } = await import("../../io/cargo/features.ts");
  const { isFetchedCopy } = await import("../../io/cargo/registry.ts");
  const project = await context.projectIfSound();
  const isPrivate = version.endsWith(PRIVATE_MARK);
  const named = project?.declarations.filter(({ crate }) => crate.name === name && crate.isLocal === isPrivate) ?? [];
  const isOwn = ({ member }: Declaration) => member.folder === project?.folder;
  const fitting = named.filter(({ crate }) => isPrivate || !crate.locked || crate.version === version);
  const declaration = fitting.find(isOwn) ?? fitting[0];
  if (features.some((feature) => !/^\w[\w+.-]*$/.test(feature)))
    throw new DocsError("missing", { subject: name, cause: "Cargo would take no such feature of {subject}" });
  if (features.length === 0 && (isPrivate || fitting.some(isOwn)))
    throw new DocsError("usage", {
      subject: name,
      cause: `{subject} is already ${isPrivate ? "part of this project" : "a dependency"}`,
    });
  if (isPrivate && !declaration)
    throw new DocsError("missing", {
      subject: name,
      cause: "no member depends on {subject} directly",
      advice: `build with \`--features ${features}\``,
    });
  const isChange = project && declaration && features.length > 0;
  const args = isChange
    ? addArguments(project, declaration, { features })
    : [
        "add",
        `${name}@${withoutBuildMetadata(version)}`,
        ...(features.length > 0 ? ["--features", features.join(",")] : []),
      ];
  const folder = isChange ? declaration.member.folder : project?.folder;
  return { args, line: cargoLine(args), folder: folder && !isFetchedCopy(folder) ? folder : undefined };
}

/** Runs the command only if it is still exactly the line that the user agreed to. */
export async function runCargoCommand(context: Context, place: CargoPlace, agreed: string): Promise<void> {
  const { args, line, folder } = await cargoCommandFor(context, place);
  if (!folder || line !== agreed)
    throw new DocsError("usage", { cause: "the project has changed meanwhile", advice: "try again" });
  const { runCargo } = await import("../../io/cargo/cargo-program.ts");
  const { tasks, settings } = context.library;
  await tasks.run(`cargo ${args[0]}`, context.options, ({ signal }) =>
    runCargo([...args, ...(settings.offline ? ["--offline"] : [])], folder, signal),
  );
}
