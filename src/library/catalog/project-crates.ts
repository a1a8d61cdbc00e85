// The project's crates, and where the docs of its local ones are.

import { existsSync } from "node:fs";
import { dirname, join } from "node:path";
import type { BuiltDocs } from "../../io/cargo/doc/folders.ts";
import type { FileScope } from "../../io/cargo/file-scope.ts";
import { libraryOf } from "../../io/cargo/naming.ts";
import type { Project, ProjectCrate } from "../../io/cargo/project.ts";
import { isFetchedCopy } from "../../io/cargo/registry.ts";
import { manifestFolders, readPackage } from "../../io/cargo/workspace.ts";
import { namesIn } from "../../io/files/folder-tree.ts";
import { crateKey } from "../../model/entry.ts";
import { DocsError, type MessageParts } from "../../model/errors.ts";
import type { Context } from "../context.ts";

export async function requireProject(context: Context): Promise<Project> {
  const project = await context.project();
  if (!project)
    throw new DocsError("missing", { subject: context.folder, cause: "there is no Cargo.toml in or above {subject}" });
  return project;
}

/** The project's crate with this name, unless `requirement` asks for another version. */
export async function crateInProject(
  context: Context,
  name: string,
  requirement: string | undefined,
): Promise<ProjectCrate | undefined> {
  // While the manifest is unreadable, a bare name may be a private crate's, and must not be sent anywhere.
  const project = await (requirement === undefined ? context.project() : context.projectIfSound());
  if (requirement === undefined) return project?.find(name) ?? project?.findCargoTarget(name);
  const { satisfies } = await import("../../io/cargo/requirement.ts");
  const isNamed = (crate: ProjectCrate) =>
    [crate.name, crate.alias ?? "", crate.isLocal ? libraryOf(crate) : ""].some(
      (each) => crateKey(each) === crateKey(name),
    );
  return [
    ...(project?.crates ?? []),
    ...(project?.declarations.map(({ crate }) => crate) ?? []),
    project?.findCargoTarget(name) ?? [],
  ]
    .flat()
    .find(
      (crate) =>
        isNamed(crate) && (crate.version === requirement || (crate.isLocal && satisfies(crate.version, requirement))),
    );
}

export function librariesIn(root: string): string[] {
  return namesIn(root).filter((name) => existsSync(join(root, name, "all.html")));
}

function whyUnbuilt(project: Project, crate: ProjectCrate): MessageParts {
  const { name, version, cargoTarget } = crate;
  const about = (cause: string, advice?: string) => ({ subject: name, cause, advice });
  const [other] = project.docs.candidates(crate);
  if (other) {
    const folder = join(other.root, other.library);
    return about(`${folder} holds version ${other.version}, not {subject} ${version}`, "run :RustDocs build");
  }
  if (!cargoTarget || cargoTarget.isDocumented)
    return about(`{subject} {has} no docs in ${project.docFolder} yet`, "run :RustDocs build or `cargo doc`");
  const { kind } = cargoTarget;
  if (kind === "lib") return about("{subject} {has} no docs: {its} Cargo.toml says `doc = false`");
  return kind === "bin" || kind === "example"
    ? about(`the ${kind} {subject} {has} no docs yet`, `run \`cargo doc -p ${crate.manifest?.name} --${kind} ${name}\``)
    : about(`{subject} {is a} ${kind} target of this workspace, and Cargo makes no docs for those`);
}

/** The pages of a crate that is not on crates.io. If there are none, the error says how to build them. */
export function builtDocs(project: Project, crate: ProjectCrate): BuiltDocs {
  const docs = project.docs.of(crate);
  if (!docs) throw new DocsError("missing", whyUnbuilt(project, crate));
  return docs;
}

/** The pages that `cargo doc` made of exactly this release, which can replace those of docs.rs. */
export function builtCopyOf(project: Project, crate: ProjectCrate): BuiltDocs | undefined {
  return project.docs.of(crate);
}

/**
 * The package, target and dependencies of a file. In a dependency's own files, the versions are still the project's.
 * Pass `known` to avoid reading the workspace again for each of its members.
 */
export async function fileScope(context: Context, file: string, known?: Project): Promise<FileScope | undefined> {
  const [folder] = manifestFolders(dirname(file));
  if (!folder) return undefined;
  const { scopeOfFile } = await import("../../io/cargo/file-scope.ts");
  const copy = isFetchedCopy(folder) ? readPackage(folder) : undefined;
  const current = copy && (await context.projectIfSound());
  const used = current?.crates.find(
    ({ name, version, locked }) => locked?.source && name === copy?.name && version === copy.version,
  );
  if (current && copy && used) return scopeOfFile(current, used, copy, file);
  const project = known?.members.some((member) => member.folder === folder) ? known : await context.projectAt(folder);
  const owner = project.crates.find(({ manifest }) => manifest?.folder === folder);
  return owner?.manifest && scopeOfFile(project, owner, owner.manifest, file);
}
