// Turns rust-analyzer's answers into addresses. It computes its URLs without checking them, so many are broken.

import { readHover } from "../../../code/hover.ts";
import type { Searchable } from "../../../index/doc-index.ts";
import { libraryOf } from "../../../io/cargo/naming.ts";
import type { Project, ProjectCrate } from "../../../io/cargo/project.ts";
import { type Address, parseUrl } from "../../../model/address.ts";
import { crateKey, STD_CRATES } from "../../../model/entry.ts";
import { DocsError, failedWith } from "../../../model/errors.ts";
import { MEMBER_KINDS, memberOfAnchor } from "../../../model/kind.ts";
import { findByFile, findDefinition } from "../../../types/definitions.ts";
import type { ItemPath } from "../../../types/lookup.ts";
import { lookup } from "../../../types/lookup.ts";
import { addressOf, addressOfRow } from "../../catalog/entries.ts";
import { readAddress } from "../../catalog/sites/reading.ts";
import { defaultSource, loadSource, resolveSource } from "../../catalog/sources.ts";
import type { Context } from "../../context.ts";
import { anchorIn, verifyAddress } from "../anchors.ts";
import { entriesOf } from "../choices.ts";
import { resolveIn } from "../paths/in-scope.ts";
import type { Resolution } from "../resolution.ts";

/** The project's crate that an address is about, and the file within that crate's docs. */
function crateInUrl(
  project: Project,
  url: URL,
  given: Address | undefined,
): { crate: ProjectCrate; file: string } | undefined {
  if (given?.site === "crate") {
    const locked = project.crates.find(
      ({ name, version }) => crateKey(name) === crateKey(given.name) && version === given.version,
    );
    const crate = locked ?? project.find(given.name) ?? project.find(given.file.split("/")[0] ?? "");
    return crate && { crate, file: given.file };
  }
  // On a crate's own site the library's folder may repeat the site's, as in `/rand/rand/trait.Rng.html`.
  const segments = url.pathname.split("/");
  const from = given ? segments.lastIndexOf("doc") + 1 : 0;
  const first = segments.findIndex((segment, at) => at >= from && project.find(segment));
  const start = !given && project.find(segments[first + 1] ?? "") ? first + 1 : first;
  const crate = project.find(segments[start] ?? "");
  return crate && { crate, file: segments.slice(start).join("/") };
}

/**
 * The page of a transitive dependency's item in the direct dependency that inlines it, as clap inlines clap_builder.
 */
async function inFacade(
  context: Context,
  project: Project,
  crate: ProjectCrate,
  file: string,
): Promise<Address | undefined> {
  const facade = project.crates.find(
    (each) => each.role === "direct" && libraryOf(crate).startsWith(`${libraryOf(each)}_`),
  );
  const [scope] = facade ? await loadSource(context, facade.alias ?? facade.name).catch(() => []) : [];
  const found = scope && findByFile(scope.index, file);
  return found && addressOf(context, found.index.entry(found.row).url);
}

/**
 * Repairs rust-analyzer's URL. It is based on the crate's `html_root_url`, which may be stale or on any host, or else
 * on docs.rs even for a local crate.
 */
async function addressOfAnalyzerUrl(context: Context, text: string): Promise<Address> {
  const given = parseUrl(text, context.library.settings);
  const isStd = given?.site === "toolchain" || /\/share\/doc\/rust[^/]*\/html\//.test(text);
  const project = isStd || !URL.canParse(text) ? undefined : await context.project();
  const named = project && crateInUrl(project, new URL(text), given);
  if (!named && given?.site === "crate" && project?.isPrivateName(given.name)) {
    const { rootUrl } = (await resolveSource(context, given.name)).info;
    if (!rootUrl)
      throw new DocsError("missing", {
        subject: given.name,
        cause: "{subject} is this workspace's own, and has no docs",
      });
    return addressOf(context, new URL(`../${given.file}${new URL(text).hash}`, rootUrl).href);
  }
  if (!project || !named || (!given && !/\.html$/.test(named.file))) return addressOf(context, text);
  const { crate, file } = named;
  const facade = crate.role === "transitive" ? await inFacade(context, project, crate, file) : undefined;
  const address = facade ?? ({ site: "crate", name: crate.name, version: crate.version, file } as const);
  return { ...address, fragment: new URL(text).hash.slice(1) };
}

async function onlyItem(context: Context, scope: Searchable[], path: ItemPath): Promise<Address | undefined> {
  const resolution = await resolveIn(context, scope, path);
  return resolution?.type === "address" ? resolution.address : undefined;
}

/** Finds a member from the hover's text. rust-analyzer gives URLs only for impls on a struct, an enum or a union. */
async function findHovered(context: Context, markdown: string): Promise<Address | undefined> {
  const hovered = readHover(markdown);
  const crate = hovered?.container[0] ?? "";
  if (!hovered || !(STD_CRATES.includes(crate) || (await context.projectIfSound())?.find(crate))) return undefined;
  const { container, name, selfType, trait } = hovered;
  const scope = await loadSource(context, crate);
  const indexes = scope.map(({ index }) => index);
  const traitPath = [...container, trait].join("::");
  const [traitRef] = trait ? indexes.flatMap((index) => findDefinition(index, traitPath, ["trait"]) ?? []) : [];
  if (traitRef) return onlyItem(context, scope, { segments: [...traitRef.index.segments(traitRef.row), name] });
  const [std] = indexes.filter((index) => index.isStd);
  if (!STD_CRATES.includes(crate)) return onlyItem(context, scope, { segments: [...container, name] });
  // All integer types share one module, and only the examples in the hover tell which of them is meant.
  const fit = (owner: string) =>
    (owner === selfType ? 2000 : container.includes(owner) ? 1000 : 0) +
    markdown.split(new RegExp(`(?<![a-z])${owner}\\b`)).length;
  const onPrimitives = (std?.rowsNamed(name) ?? []).flatMap((row) => {
    const owner = std?.parent(row);
    return std && owner !== undefined && std.kind(owner) === "primitive"
      ? [{ index: std, row, fit: fit(std.name(owner)) }]
      : [];
  });
  const [best] = /^[A-Z]/.test(container.at(-1) ?? "") ? [] : onPrimitives.sort((a, b) => b.fit - a.fit);
  return best ? addressOfRow(context, best) : onlyItem(context, scope, { segments: [...container, name] });
}

/** Looks for a member among the traits, since a type's page omits what another crate's extension trait adds. */
async function amongTraits(context: Context, name: string): Promise<Resolution | undefined> {
  const scope = await loadSource(context, defaultSource(context));
  const found = lookup(scope, { segments: [name], kinds: MEMBER_KINDS }).filter(
    ({ index, row }) => index.kind(index.parent(row) ?? row) === "trait",
  );
  return found.length > 0 ? { type: "candidates", title: name, entries: entriesOf(found) } : undefined;
}

/** Repairs a URL from rust-analyzer. It resolves only if both its page and its anchor exist. */
export async function resolveAnalyzerUrl(context: Context, url: string): Promise<Resolution> {
  const address = await addressOfAnalyzerUrl(context, url);
  try {
    return { type: "address", address: await verifyAddress(context, address) };
  } catch (error) {
    const name = failedWith(error, "missing") && memberOfAnchor(address.fragment)?.name;
    return (name && (await amongTraits(context, name).catch(() => undefined))) || Promise.reject(error);
  }
}

export async function findAnalyzerAnswer(
  context: Context,
  docsUrl: string | undefined,
  hover = "",
): Promise<Address | undefined> {
  if (!docsUrl) return findHovered(context, hover);
  try {
    const address = await verifyAddress(context, await addressOfAnalyzerUrl(context, docsUrl));
    // For a trait's method, rust-analyzer links to the first impl on the page, so refuse if there are several.
    const html = readHover(hover)?.trait && address.fragment && (await readAddress(context, address)).html;
    return html && anchorIn(html, `${address.fragment}-1`) ? undefined : address;
  } catch (error) {
    if (!failedWith(error, "missing", "usage")) throw error;
    return findHovered(context, hover);
  }
}
