// Fixes links in `target/doc`. A link to another crate points to a sibling folder, which may be empty or duplicate
// docs.rs.

import type { Project, ProjectCrate } from "../../../io/cargo/project.ts";
import { pathKey } from "../../../io/toolchain/path-rules.ts";
import { DOCS_RS, linkedFile } from "../../../model/address.ts";
import type { Context } from "../../context.ts";

/** The library that a doc page or a source page belongs to. */
export function libraryOfFile(file: string): string {
  return /^(?:src\/)?([^/]+)\//.exec(file)?.[1] ?? "";
}

export async function projectOfDocs(context: Context, root: string): Promise<Project | undefined> {
  const project = await context.projectIfSound();
  return project?.docs.roots().some((each) => pathKey(each) === pathKey(root)) ? project : undefined;
}

/** Rewrites a local page's links to public crates, so that they point to docs.rs at the locked versions. */
export async function withPublicLinks(context: Context, root: string, file: string, html: string): Promise<string> {
  const project = await projectOfDocs(context, root);
  const own = libraryOfFile(file);
  const owner = project?.docs.crateIn(root, own);
  if (!project || !owner) return html;
  const crates = new Map<string, ProjectCrate | undefined>([[own, undefined]]);
  return html.replace(/(?<=<a [^<>]*?href=")\.\.\/[^"#]+/g, (href) => {
    const linked = linkedFile(file, href) ?? "";
    const library = libraryOfFile(linked);
    if (library && !crates.has(library)) crates.set(library, project.docs.linkedFrom(owner, library));
    const crate = crates.get(library);
    return crate && !crate.isLocal ? `${DOCS_RS}/${crate.name}/${crate.version}/${encodeURI(linked)}` : href;
  });
}
