import type { ProjectCrate } from "../../io/cargo/project.ts";
import { crateKey } from "../../model/entry.ts";
import { partsOf } from "../../model/errors.ts";
import type { Context } from "../context.ts";

export interface SourceChoice {
  /** If it includes a version, the user is not asked for one. */
  source: string;
  label: string;
  detail: string;
}

function crateChoice({ name, version, alias, role, isLocal }: ProjectCrate): SourceChoice {
  const detail = role === "member" ? "workspace" : isLocal ? "local dependency" : "dependency";
  return {
    source: `${name}@${version}`,
    label: `${name} ${version}`,
    detail: alias ? `${detail}, as ${alias}` : detail,
  };
}

/** The rows of the source picker. `own` are the user's project and crates, and `others` are always offered. */
export async function sourceChoices(
  context: Context,
  pinned: string[],
): Promise<{ own: SourceChoice[]; others: SourceChoice[] }> {
  const project = await context.project().catch((error) => context.library.notices.tell(partsOf(error)));
  const crates = project?.crates.filter(({ role }) => role !== "transitive") ?? [];
  const isListed = (source: string) => crates.some(({ name }) => crateKey(name) === crateKey(source));
  const own = [
    ...(context.isInProject
      ? [{ source: "project", label: "This project", detail: "std, the workspace and its dependencies" }]
      : []),
    { source: "std", label: "std", detail: "the standard library" },
    ...crates.map(crateChoice),
    ...pinned.filter((source) => !isListed(source)).map((source) => ({ source, label: source, detail: "pinned" })),
  ];
  const downloads = context.library.downloads
    .list()
    .map(({ name, version }) => ({ source: `${name}@${version}`, label: `${name} ${version}`, detail: "downloaded" }));
  const others = [
    { source: "errors", label: "errors", detail: "the compiler's error codes" },
    { source: "books", label: "books", detail: "the Book, the Reference, the Nomicon and the rest" },
    ...downloads.filter(({ source }) => !own.some((choice) => choice.source === source)),
  ];
  return { own, others };
}
