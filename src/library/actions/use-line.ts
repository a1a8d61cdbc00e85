import { appendImport, definesType, joinImport, type TextEdit, topLevelImports } from "../../code/imports.ts";
import { RustParser } from "../../code/syntax.ts";
import type { RowRef } from "../../index/doc-index.ts";
import { bufferName, DOCS_RS } from "../../model/address.ts";
import { crateKey, STD_CRATES } from "../../model/entry.ts";
import { DocsError, unlessCancelled } from "../../model/errors.ts";
import { itemOfFile, MACRO_KINDS, memberOfAnchor } from "../../model/kind.ts";
import { definitionAt } from "../../model/page.ts";
import { releaseAddress } from "../../model/release-page.ts";
import { inScopeEverywhere, shortestPath } from "../../types/import-path.ts";
import { lookup } from "../../types/lookup.ts";
import { addressOf, entriesAt } from "../catalog/entries.ts";
import { fileScope } from "../catalog/project-crates.ts";
import type { Context } from "../context.ts";
import { type OpenedPage, openAddress } from "../pages/pages.ts";

type Position = Pick<OpenedPage, "address" | "page" | "line">;

/** An edit that keeps the first `after` lines, and replaces the next `replaced` lines with `lines`. */
export interface UseEdit {
  after: number;
  replaced: number;
  lines: string[];
  message: string;
  /** Set if the file's package does not depend on the crate. `overview` is the buffer name of the page that adds it. */
  lacking?: { name: string; overview: string; folder: string };
}

const KEYWORDS = new Set(
  "as async await box dyn enum fn for gen if impl in let loop match mod move ref return static struct trait try type use where while yield".split(
    " ",
  ),
);

/** The path as the project's code spells it: with the dependency's alias, or with `crate` for its own items. */
async function spelledPath(context: Context, ref: RowRef, file = ""): Promise<string[]> {
  const [library = "", ...rest] = shortestPath(ref);
  const { crate: name, version } = ref.index.header;
  const project = ref.index.isStd ? undefined : await context.projectIfSound();
  const same =
    project?.crates.filter((each) => crateKey(each.name) === crateKey(name) || each.manifest?.library === library) ??
    [];
  const crate = same.find((each) => each.version === version) ?? same[0];
  const own = crate?.manifest && crate.manifest === project?.members[0] ? crate.manifest : undefined;
  // A package's binaries, tests and examples are crates of their own, and use its library by name.
  const isInLibrary =
    own !== undefined &&
    file.startsWith(own.codeFolder) &&
    !/[/\\](main\.rs$|bin[/\\])/.test(file.slice(own.codeFolder.length));
  return [
    isInLibrary ? "crate" : (crate?.alias ?? library),
    ...rest.map((segment) => (KEYWORDS.has(segment) ? `r#${segment}` : segment)),
  ];
}

/** The path of the member at this line of a page, or else of the page's item. */
export async function pathAt(context: Context, { address, page, line }: Position): Promise<string> {
  if (!itemOfFile(address.file.replaceAll("\\", "/")))
    throw new DocsError("missing", { cause: "this page is not about an item" });
  const { item } = await entriesAt(context, address);
  const member = memberOfAnchor(definitionAt(page, line)?.anchor ?? "");
  return [
    ...(await spelledPath(context, item)),
    ...(member?.variant ? [member.variant] : []),
    ...(member ? [member.name] : []),
  ].join("::");
}

/** The item to import for a line of a page: the trait for a trait's method, and otherwise the page's item. */
async function importableAt(context: Context, { address, page, line }: Position): Promise<RowRef> {
  const trait = definitionAt(page, line)?.trait;
  const home = trait ? (await openAddress(context, addressOf(context, trait))).address : address;
  return (await entriesAt(context, { ...home, fragment: "" })).item;
}

/** Converts an edit to the fewest whole lines, so that Neovim's marks on the other lines survive. */
function inLines(lines: string[], { from, to, text }: TextEdit): Pick<UseEdit, "after" | "replaced" | "lines"> {
  const old = lines.join("\n");
  const edited = (old.slice(0, from) + text + old.slice(to)).split("\n");
  let [head, tail] = [0, 0];
  while (head < lines.length && lines[head] === edited[head]) head++;
  while (head + tail < lines.length && lines.at(-1 - tail) === edited.at(-1 - tail)) tail++;
  return { after: head, replaced: lines.length - head - tail, lines: edited.slice(head, edited.length - tail) };
}

async function lackingDependency(context: Context, { index }: RowRef, file: string): Promise<UseEdit["lacking"]> {
  const { crate: name, version, siteUrl } = index.header;
  const scope = siteUrl.startsWith(DOCS_RS) && file ? await fileScope(context, file).catch(unlessCancelled) : undefined;
  const isThisCrate = (crate: { name: string }) => crateKey(crate.name) === crateKey(name);
  if (!scope?.crate.isLocal || [scope.crate, ...scope.dependencies.values()].some(isThisCrate)) return undefined;
  return { name, overview: bufferName(releaseAddress(name, version, "overview")), folder: scope.manifest.folder };
}

export async function useEditFor(
  context: Context,
  position: Position,
  file: string,
  lines: string[],
): Promise<UseEdit> {
  const ref = await importableAt(context, position);
  const { index, row } = ref;
  const path = await spelledPath(context, ref, file);
  const name = index.name(row);
  const lacking = await lackingDependency(context, ref, file);
  const but = lacking ? `, but ${lacking.name} is not a dependency` : "";
  const unchanged = (why: string) => ({ after: 0, replaced: 0, lines: [], message: why + but, lacking });
  const isSame = (other: RowRef) => other.index.canonicalRow(other.row) === index.canonicalRow(row);
  if (path.length === 1 || (index.isStd && inScopeEverywhere(index, name).some(isSame)))
    return unchanged(`${name} is in scope without a use line`);

  const text = lines.join("\n");
  const tree = (await RustParser.load()).parse(text);
  const leadsHere = ([first = "", ...rest]: string[]) => {
    const root = first === path[0] && !STD_CRATES.includes(first) ? index.header.library : first;
    return lookup([{ index }], { segments: [root, ...rest] }).some((found) => found.isAbsolute && isSame(found));
  };
  const own = topLevelImports(tree);
  if (own.some((each) => leadsHere(each.name === "*" ? [...each.path, name] : each.path)))
    return unchanged(`${name} is already imported`);
  const clash = own.find((each) => each.name === name);
  if (clash && index.kind(row) !== "trait")
    throw new DocsError("usage", {
      subject: name,
      cause: `{subject} is already imported from ${clash.path.join("::")}`,
      advice: "rename one of them",
    });

  const isDefined = definesType(tree, name) && !MACRO_KINDS.includes(index.kind(row));
  if (isDefined && index.kind(row) !== "trait")
    throw new DocsError("usage", {
      subject: name,
      cause: "this file has a {subject} of its own",
      advice: `write ${path.join("::")} in full`,
    });

  const [module, added] = [path.slice(0, -1), `${path.at(-1)}${clash || isDefined ? " as _" : ""}`];
  const statement = `use ${[...module, added].join("::")}`;
  const joined = joinImport(text, own, module, added);
  return {
    ...inLines(lines, joined ?? appendImport(text, tree, `${statement};`)),
    message: joined ? `added ${added} to the use of ${module.join("::")}${but}` : `added ${statement}${but || ";"}`,
    lacking,
  };
}
