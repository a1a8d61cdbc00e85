// The project's crates, and where the docs of its local ones are.

import { existsSync } from "node:fs";
import { join } from "node:path";
import { libraryOf, likelyLibrary } from "../../io/cargo/naming.ts";
import type { Project, ProjectCrate } from "../../io/cargo/project.ts";
import { namesIn } from "../../io/files/folder-tree.ts";
import { crateKey } from "../../model/entry.ts";
import { DocsError } from "../../model/errors.ts";
import type { Context } from "../context.ts";

export async function requireProject(context: Context): Promise<Project> {
  const project = await context.project();
  if (!project) throw new DocsError("missing", `there is no Cargo.toml in or above ${context.folder}`);
  return project;
}

/** The project's crate that a name means, unless a version is asked for that is not the project's. */
export async function crateInProject(
  context: Context,
  name: string,
  requirement: string | undefined,
): Promise<ProjectCrate | undefined> {
  // While the manifest is unreadable, a bare name may be a private crate's, and must not be sent anywhere.
  const project = await (requirement === undefined ? context.project() : context.projectIfSound());
  if (requirement === undefined) return project?.find(name);
  const { satisfies } = await import("../../io/cargo/requirement.ts");
  const isNamed = (crate: ProjectCrate) =>
    [crate.name, crate.alias ?? ""].some((each) => crateKey(each) === crateKey(name));
  return project?.crates.find(
    (crate) =>
      isNamed(crate) && (crate.version === requirement || (crate.isLocal && satisfies(crate.version, requirement))),
  );
}

export function librariesIn(root: string): string[] {
  return namesIn(root).filter((name) => existsSync(join(root, name, "all.html")));
}

/** The folder in `target/doc` of a crate that is not on crates.io. */
export function builtLibrary(project: Project, crate: ProjectCrate): string {
  const built = librariesIn(project.docFolder);
  const library =
    built.find((name) => name === libraryOf(crate)) ??
    built.find((name) => !crate.manifest && name === likelyLibrary(crate.name));
  if (library) return library;
  throw new DocsError(
    "missing",
    `${crate.name} has no docs in ${project.docFolder} yet; run :RustDocs build or \`cargo doc\``,
  );
}
