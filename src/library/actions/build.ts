import type { Diagnostic, DocOutcome } from "../../io/cargo/doc/build.ts";
import type { BuiltDocs } from "../../io/cargo/doc/folders.ts";
import { rememberBuilds } from "../../io/cargo/doc/record.ts";
import type { Declaration, Project } from "../../io/cargo/project.ts";
import { isFetchedCopy } from "../../io/cargo/registry.ts";
import { DocsError } from "../../model/errors.ts";
import type { RequestOptions } from "../../model/task.ts";
import { requireProject } from "../catalog/project-crates.ts";
import type { Context } from "../context.ts";

/** The private dependencies that `cargo doc` skipped, or whose output folder another crate of the same name shares. */
function leftOut(project: Project, built: BuiltDocs[]): Declaration[] {
  const wanted = project.declarations.filter(({ crate }) => {
    const isBuilt = built.some(({ name, version }) => name === crate.name && version === crate.version);
    return crate.isLocal && (project.docs.rivalsOf(crate).length > 0 || (crate.role === "direct" && !isBuilt));
  });
  return [...new Map(wanted.map((each) => [`${each.crate.name} ${each.crate.version}`, each])).values()];
}

/** Turns a dependency's failure into a warning. The workspace built without it, so it may be for another platform. */
function asWarning({ crate }: Declaration, outcome: DocOutcome): DocOutcome {
  const [first] = outcome.diagnostics;
  const warning: Diagnostic = {
    ...first,
    type: "W",
    text: `${crate.name} got no docs: ${first?.text ?? "cargo failed"}`,
  };
  return { ...outcome, succeeded: true, diagnostics: outcome.succeeded ? [] : [warning] };
}

async function runAll(context: Context, project: Project, options: RequestOptions): Promise<DocOutcome[]> {
  const { documentWithoutPublic } = await import("../../io/cargo/doc/without-public.ts");
  const { prepareSideRun, workspaceRuns } = await import("../../io/cargo/doc/runs.ts");
  const { offline } = context.library.settings;
  const outcomes: DocOutcome[] = [];
  for (const run of workspaceRuns(project))
    outcomes.push(await documentWithoutPublic(project, run, [], offline, options));
  if (outcomes.some(({ succeeded }) => !succeeded)) return outcomes;
  // Cargo may just have written the lock file.
  const locked = await requireProject(context);
  const done = () => outcomes.flatMap(({ built }) => built);
  for (const declaration of leftOut(locked, done())) {
    const outcome = await documentWithoutPublic(locked, prepareSideRun(locked, declaration), done(), offline, options);
    outcomes.push(asWarning(declaration, outcome));
  }
  return outcomes;
}

/** Runs `cargo doc` for the workspace and its private dependencies. The indexes detect the new output by themselves. */
export async function buildDocs(context: Context): Promise<{ succeeded: boolean; diagnostics: Diagnostic[] }> {
  const project = await requireProject(context);
  if (isFetchedCopy(project.folder))
    throw new DocsError("usage", {
      subject: project.name,
      cause: "this is Cargo's copy of {subject}",
      advice: "build from a file of your own project",
    });
  const { tasks, cache } = context.library;
  const outcomes = await tasks.run("cargo doc", context.options, (options) => runAll(context, project, options));
  await rememberBuilds(
    cache,
    project.root,
    outcomes.flatMap(({ built }) => built),
  );
  // Cargo reports the same error once when checking and once when documenting, so drop the duplicates.
  const distinct = new Map(
    outcomes.flatMap(({ diagnostics }) => diagnostics).map((each) => [JSON.stringify(each), each]),
  );
  const diagnostics = [...distinct.values()].sort((a, b) => a.type.localeCompare(b.type));
  return { succeeded: outcomes.every(({ succeeded }) => succeeded), diagnostics };
}
