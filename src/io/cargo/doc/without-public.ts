// Documents a run's packages and their private dependencies, and no crate that docs.rs has.
//
// With `--no-deps`, rustdoc links to another crate's types only if its output has a folder of that library's name,
// even an empty one. The index needs those links to tell whose type a name is.

import { existsSync, mkdirSync, utimesSync } from "node:fs";
import { join } from "node:path";
import type { RequestOptions } from "../../../model/task.ts";
import { libraryOf } from "../naming.ts";
import type { Project } from "../project.ts";
import { type DocOutcome, runCargo } from "./build.ts";
import type { BuiltDocs } from "./folders.ts";
import { type Package, reachedFrom, readTree, specOf, TREE_ARGS } from "./graph.ts";
import type { DocRun } from "./runs.ts";

type Cargo = (args: string[]) => Promise<DocOutcome>;

/** Creates each package's folder, and returns whether any was missing. */
function makeFolders(root: string, packages: Package[]): boolean {
  const missing = packages.filter(({ library }) => library && !existsSync(join(root, library)));
  for (const { library } of missing) mkdirSync(join(root, library), { recursive: true });
  return missing.length > 0;
}

/** Backdates `index.html`, since Cargo documents a crate again if that file is older than its dependencies. */
function markOutdated({ root, library }: Pick<BuiltDocs, "root" | "library">): void {
  const page = join(root, library, "index.html");
  if (existsSync(page)) utimesSync(page, 1, 1);
}

/**
 * Cargo removes a crate's folder while it documents that crate, and all folders after a change of toolchain. A crate
 * that was documented while a dependency's folder was missing has no links to it, so it is documented again.
 */
async function documentLinked(document: () => Promise<DocOutcome>, packages: Package[]): Promise<DocOutcome> {
  const outcome = await document();
  const below = (docs: BuiltDocs) =>
    reachedFrom(packages.find((each) => specOf(each) === specOf(docs))?.dependencies ?? []);
  const needsAny = (docs: BuiltDocs, others: BuiltDocs[]) =>
    below(docs).some(({ library }) => others.some((other) => other.root === docs.root && other.library === library));
  const roots = new Set(outcome.built.map(({ root }) => root));
  const lacking = [...roots].filter((root) =>
    makeFolders(root, outcome.built.filter((docs) => docs.root === root).flatMap(below)),
  );
  let pending = outcome.built.filter(
    (docs) => lacking.includes(docs.root) || (outcome.written.includes(docs) && needsAny(docs, outcome.written)),
  );
  let last = outcome;
  try {
    while (last.succeeded && pending.length > 0) {
      const ready = pending.filter((docs) => !needsAny(docs, pending));
      // Two versions of one library can look like a dependency cycle.
      const next = ready.length > 0 ? ready : pending;
      next.forEach(markOutdated);
      last = await document();
      pending = pending.filter((docs) => !next.includes(docs));
    }
  } finally {
    // After a failure, the next build must redo the crates that are left.
    pending.forEach(markOutdated);
  }
  return last;
}

/**
 * Leaves out what Cargo cannot document: a second crate with the same name, and a package that only a procedural macro
 * needs, on which it panics.
 */
function privateDependencies(tops: Package[], isWanted: (each: Package) => boolean): Package[] {
  const reached = reachedFrom(tops, ({ isProcMacro }) => isProcMacro);
  const wanted = reached.filter((each) => tops.includes(each) || (each.isPrivate && isWanted(each)));
  return wanted.filter(
    (each) => !tops.includes(each) && wanted.find(({ library }) => library === each.library) === each,
  );
}

/** `done` is what earlier runs of this build have documented. */
export async function documentWithoutPublic(
  project: Project,
  run: DocRun,
  done: BuiltDocs[],
  isOffline: boolean,
  options: RequestOptions,
): Promise<DocOutcome> {
  const cargo: Cargo = (args) =>
    runCargo([...args, ...run.args, ...(isOffline ? ["--offline"] : [])], run.folder, project.root, options);
  const tree = await cargo([...TREE_ARGS, ...run.packages]);
  if (!tree.succeeded) return tree;
  const tops = readTree(tree.printed);
  const packages = reachedFrom(tops);
  const isUndocumented = ({ name }: Package) =>
    project.crates.some(
      ({ manifest, cargoTarget }) =>
        manifest?.name === name && cargoTarget?.kind === "lib" && !cargoTarget.isDocumented,
    );
  const documented = tops.filter((each) => !isUndocumented(each));
  const dependencies = privateDependencies(
    documented,
    (each) => !isUndocumented(each) && !done.some((docs) => specOf(docs) === specOf(each)),
  );

  const root = join(run.targetDir, run.triple ?? "", "doc");
  if (makeFolders(root, reachedFrom(tops.flatMap((each) => [...each.dependencies])))) {
    const binaries = project.crates.filter(({ cargoTarget }) => cargoTarget?.kind === "bin").map(libraryOf);
    for (const library of [...[...tops, ...dependencies].map((each) => each.library), ...binaries])
      if (library) markOutdated({ root, library });
  }

  const document = (selection: string[]) =>
    documentLinked(
      () => cargo(["doc", "--no-deps", "--message-format=json", "--target-dir", run.targetDir, ...selection]),
      packages,
    );
  if (dependencies.length === 0) return document(run.packages);
  // Selecting the run's own packages too gives the dependencies the right features. `--lib` skips their binaries.
  const libraries = await document([
    "--lib",
    ...[...documented, ...dependencies].flatMap((each) => ["-p", specOf(each)]),
  ]);
  if (!libraries.succeeded) return libraries;
  const own = await document(run.packages);
  return {
    ...own,
    diagnostics: [...libraries.diagnostics, ...own.diagnostics],
    built: [
      ...libraries.built.filter((docs) => !own.built.some(({ library }) => library === docs.library)),
      ...own.built,
    ],
  };
}
