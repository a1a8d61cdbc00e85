import type { Project, ProjectCrate } from "../../io/cargo/project.ts";
import type { Address } from "../../model/address.ts";
import { type FeatureGate, parseGate } from "../../model/entry.ts";
import { itemOfFile } from "../../model/kind.ts";
import type { FeatureAdvice } from "../../render/rustdoc-page.ts";
import { releaseKey } from "../catalog/indexing/plans.ts";
import type { Context } from "../context.ts";

/** A page does not wait longer than this for crates.io to list a crate's features. */
const FEATURE_LOOKUP_MS = 2500;

async function enabledFeatures(
  context: Context,
  project: Project,
  crate: ProjectCrate,
  version: string,
): Promise<Set<string> | undefined> {
  const { requestedFeatures, withImplied } = await import("../../io/cargo/features.ts");
  const { registryManifest } = await import("../../io/cargo/registry.ts");
  const requested = requestedFeatures(project, crate);
  if (!requested || requested.size === 0) return requested;
  const fromCratesIo = () =>
    context.library.cratesIo.features(crate.name, version, AbortSignal.timeout(FEATURE_LOOKUP_MS));
  const table = registryManifest(crate.name, version)?.features ?? (await fromCratesIo().catch(() => undefined));
  return table && withImplied(requested, table);
}

function addCommand(project: Project, crate: ProjectCrate, features: string[]): string {
  const declarations = project.members.flatMap((member) =>
    member.dependencies.filter(({ name }) => name === crate.name).map((declared) => ({ member, declared })),
  );
  const { member, declared } = declarations[0] ?? {};
  const flags = [
    ...(declared && declared.key !== crate.name ? [`--rename ${declared.key}`] : []),
    ...(member && member.folder !== project.folder ? [`-p ${member.name}`] : []),
    ...(declared && declared.table !== "dependencies" ? [`--${declared.table.split("-")[0]}`] : []),
  ];
  return [`cargo add ${crate.name} --features ${features.join(",")}`, ...flags].join(" ");
}

/** What a page of a crate should say about Cargo features, given the reader's project. */
export async function featureAdvice(context: Context, address: Address, html: string): Promise<FeatureAdvice> {
  if (address.site !== "crate") return {};
  const index = context.library.indexes.peek(releaseKey(address.name, address.version));
  const row = index
    ?.rowsNamed(itemOfFile(address.file)?.path.split("::").at(-1) ?? "")
    .find((each) => index.page(each) === address.file && index.parent(each) === undefined);
  const known = index && row !== undefined ? parseGate(index.text(index.columns.features[row])) : [];
  const project = await context.projectIfSound();
  const crate = project?.crates.find(
    ({ name, version, role, isLocal, locked }) =>
      role === "direct" && !isLocal && name === address.name && (!locked || version === address.version),
  );
  const isGated = known.length > 0 || html.includes("crate feature");
  const enabled =
    project && crate && isGated ? await enabledFeatures(context, project, crate, address.version) : undefined;
  if (!project || !crate || !enabled) return { known };
  const warn = (gate: FeatureGate) => {
    const lacking = gate.flatMap((group) =>
      group.some((name) => enabled.has(name) || !/^[\w+.-]+$/.test(name)) ? [] : group.slice(0, 1),
    );
    if (lacking.length === 0) return undefined;
    const names = lacking.map((name) => `\`${name}\``).join(" and ");
    return `**Warning:** the feature ${names} is not enabled in this project. To enable it: \`${addCommand(project, crate, lacking)}\``;
  };
  return { known, warn };
}
