import type { Diagnostic } from "../../io/cargo/doc-build.ts";
import { requireProject } from "../catalog/project-crates.ts";
import type { Context } from "../context.ts";

/** Runs `cargo doc` for the workspace. The indexes notice its output by themselves. */
export async function buildDocs(context: Context): Promise<{ succeeded: boolean; diagnostics: Diagnostic[] }> {
  const { root } = await requireProject(context);
  const { runCargoDoc } = await import("../../io/cargo/doc-build.ts");
  const { tasks, settings } = context.library;
  return tasks.run("cargo doc", context.effort, (effort) => runCargoDoc(root, settings.offline, effort));
}
