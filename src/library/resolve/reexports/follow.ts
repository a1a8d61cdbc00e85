// Follows a path through re-exports that rustdoc does not inline, into the crate that documents the item.

import type { DocIndex, Searchable } from "../../../index/doc-index.ts";
import { type Foreign, foreignNamed } from "../../../index/rows/foreign.ts";
import { firstSegment, lastSegment, parentPath, STD_CRATES } from "../../../model/entry.ts";
import { DocsError } from "../../../model/errors.ts";
import { KINDS, type Kind, namesakeKinds } from "../../../model/kind.ts";
import { spellsCrate } from "../../../model/path-text.ts";
import { findDefinition } from "../../../types/definitions.ts";
import type { ItemPath } from "../../../types/lookup.ts";
import type { Context } from "../../context.ts";
import { homeOfModule, loadReexported } from "./other-crate.ts";

/** The followed path, as the crate that documents the item spells it. */
export interface Followed {
  scope: Searchable[];
  path: ItemPath;
}

/** A re-export by which a path leaves a crate, and the segments that remain. */
interface Exit {
  index: DocIndex;
  foreign: Foreign;
  rest: string[];
  isGlob?: boolean;
}

const MOST_HOPS = 8;
/** The kinds of item that can have further segments after them. */
const OWNER_KINDS = namesakeKinds("mod");

const typesFirst = (a: { kind: Kind }, b: { kind: Kind }) => KINDS.indexOf(a.kind) - KINDS.indexOf(b.kind);

function fits({ kind, defined }: Foreign, kinds: readonly Kind[] | undefined): boolean {
  return !kinds || !defined || namesakeKinds(kind).some((each) => kinds.includes(each));
}

/** Walks a path from its crate's root. Returns its row, or the re-exports by which it may leave the crate. */
function walk(index: DocIndex, [root = "", ...segments]: string[], kinds?: readonly Kind[]): number | Exit[] {
  let at = root;
  let row = index.rowsNamed(root).find((each) => index.path(each) === root);
  for (const [position, name] of segments.entries()) {
    const path = `${at}::${name}`;
    const rest = segments.slice(position + 1);
    const wanted = rest.length > 0 ? OWNER_KINDS : kinds;
    row = index
      .rowsNamed(name)
      .find((each) => index.path(each) === path && (wanted?.includes(index.kind(each)) ?? true));
    if (row === undefined) {
      const named = foreignNamed(index, name).filter((each) => each.path === path && fits(each, wanted));
      if (named.length > 0) return named.sort(typesFirst).map((foreign) => ({ index, foreign, rest }));
      const globs = index.header.foreignGlobs.filter((each) => each.path === at);
      return globs.map((foreign) => ({ index, foreign, rest: [name, ...rest], isGlob: true }));
    }
    row = index.aliasOf(row);
    at = index.path(row);
  }
  return row ?? [];
}

/** The paths that a re-exported item may have in its own crate. The `use` line's is public, so it comes first. */
function spellings(index: DocIndex, { written, defined }: Foreign): string[][] {
  const { library } = index.header;
  const paths = [written, defined].filter(Boolean).map((path) => path.split("::"));
  if (index.isStd)
    return paths.flatMap(([first = "", ...rest]) =>
      STD_CRATES.includes(first)
        ? [
            [library, ...rest],
            [first, ...rest],
          ]
        : [],
    );
  return paths.flatMap(([first, ...rest]) => (first === library || !defined ? [[library, ...rest]] : []));
}

/**
 * In a module inlined from another crate, rustdoc shows `pub use task::Poll;` with no crate and no link. So follow the
 * same re-export in the crate that defines the module.
 */
async function followAtHome(
  context: Context,
  { index, foreign, rest }: Exit,
  home: Foreign,
  kinds: ItemPath["kinds"],
  hops: number,
): Promise<Followed | undefined> {
  const scope = (await loadReexported(context, index, home)) ?? [];
  const there = scope[0]?.index;
  if (!there) return undefined;
  const { library } = there.header;
  const namesakes = there.rowsNamed(lastSegment(home.path)).filter((row) => there.kind(row) === "mod");
  for (const module of [...namesakes.map((row) => there.segments(row)), [library]]) {
    const segments = [...module, lastSegment(foreign.path)];
    const end = walk(there, segments, rest.length > 0 ? OWNER_KINDS : kinds);
    if (typeof end === "number") return { scope, path: { segments: [...segments, ...rest], kinds } };
    const exits = end.map((exit) => ({ ...exit, rest: [...exit.rest, ...rest] }));
    const followed = await followFirst(context, exits, kinds, hops + 1);
    if (followed) return followed;
  }
  return undefined;
}

async function follow(
  context: Context,
  exit: Exit,
  kinds: ItemPath["kinds"],
  hops: number,
): Promise<Followed | undefined> {
  const { foreign, rest, isGlob } = exit;
  const isVague = !foreign.defined && !isGlob && !STD_CRATES.includes(firstSegment(foreign.written));
  const home = isVague && (await homeOfModule(context, exit.index, parentPath(foreign.path)));
  if (home) return followAtHome(context, exit, home, kinds, hops);
  const scope = (await loadReexported(context, exit.index, foreign)) ?? [];
  const index = scope[0]?.index;
  if (!index) return undefined;
  const ownKinds = foreign.defined ? namesakeKinds(foreign.kind) : rest.length > 0 ? OWNER_KINDS : kinds;
  const ends = spellings(index, foreign).map((segments) => walk(index, segments, ownKinds));
  const row =
    ends.find((end) => typeof end === "number") ??
    (ownKinds && foreign.defined.includes("::") ? findDefinition(index, foreign.defined, ownKinds)?.row : undefined);
  if (row === undefined) {
    const exits = ends.flatMap((end) => (typeof end === "number" ? [] : end));
    return followFirst(
      context,
      exits.map((each) => ({ ...each, rest: [...each.rest, ...rest] })),
      kinds,
      hops + 1,
    );
  }
  const segments = [...index.segments(row), ...rest];
  if (rest.length === 0) return { scope, path: { segments, kinds: kinds ?? [index.kind(row)] } };
  const end = walk(index, segments, kinds);
  const further = typeof end === "number" ? undefined : await followFirst(context, end, kinds, hops + 1);
  const hasName = () => typeof walk(index, [...index.segments(row), rest[0] ?? ""]) === "number";
  return further ?? (!isGlob || hasName() ? { scope, path: { segments, kinds } } : undefined);
}

/**
 * Follows the first exit that works. One glob's crate may fail while another has the name, so errors wait until the
 * end.
 */
async function followFirst(
  context: Context,
  exits: Exit[],
  kinds: ItemPath["kinds"],
  hops: number,
): Promise<Followed | undefined> {
  let failure: DocsError | undefined;
  for (const exit of hops < MOST_HOPS ? exits : []) {
    const { path, written, defined } = exit.foreign;
    const reexport = `{subject} re-exports ${written}${exit.isGlob ? "::*" : ""}`;
    try {
      const followed = await follow(context, exit, kinds, hops);
      if (followed) return followed;
      if (!exit.isGlob && hops === 0)
        failure ??= new DocsError("missing", {
          subject: path,
          cause: `${reexport}, which has no page in the docs at hand`,
          advice: `search for ${lastSegment(defined || written)}`,
        });
    } catch (error) {
      if (!(error instanceof DocsError) || error.kind === "cancelled") throw error;
      const parts = { subject: path, cause: `${reexport}, but {because}`, because: [error.parts] };
      failure ??= hops > 0 ? error : new DocsError(error.kind, parts);
    }
  }
  if (failure) throw failure;
  return undefined;
}

/** The exits for a path that omits its crate, such as `body::Bytes::len`, if it can mean only one re-export. */
function exitsInside(index: DocIndex, { segments, kinds }: ItemPath): Exit[] {
  const exits = segments.flatMap((name, at) => {
    const tail = `::${segments.slice(0, at + 1).join("::")}`;
    const rest = segments.slice(at + 1);
    return foreignNamed(index, name)
      .filter((foreign) => foreign.path.endsWith(tail) && fits(foreign, rest.length > 0 ? OWNER_KINDS : kinds))
      .sort(typesFirst)
      .map((foreign) => ({ index, foreign, rest }));
  });
  return new Set(exits.map(({ foreign }) => foreign.defined || foreign.written)).size === 1 ? exits : [];
}

function exitsOf(scope: Searchable[], path: ItemPath): Exit[] {
  const [first = "", ...rest] = path.segments;
  const named = scope.filter(({ index, alias }) =>
    [index.header.library, index.header.crate, alias ?? ""].some((name) => spellsCrate(first, name)),
  );
  const [only] = scope;
  if (named.length === 0) return only && scope.length === 1 ? exitsInside(only.index, path) : [];
  return named.flatMap(({ index }) => {
    const end = walk(index, [index.header.library, ...rest], path.kinds);
    return typeof end === "number" ? [] : end;
  });
}

/** Follows a path that leaves `scope` by a re-export. Throws if the other crate's docs are unavailable. */
export function followReexports(context: Context, scope: Searchable[], path: ItemPath): Promise<Followed | undefined> {
  return followFirst(context, exitsOf(scope, path), path.kinds, 0);
}

/**
 * The other crates' modules and types whose contents appear under this path, by a re-export of it or by globs in it.
 */
export async function reexportedUnder(context: Context, scope: Searchable[], segments: string[]): Promise<Followed[]> {
  const followed = await followReexports(context, scope, { segments, kinds: OWNER_KINDS });
  if (followed) return [followed];
  const globs = exitsOf(scope, { segments: [...segments, "*"] }).filter(({ rest }) => rest.length === 1);
  const places = await Promise.all(globs.map((exit) => followFirst(context, [{ ...exit, rest: [] }], undefined, 0)));
  return places.flatMap((place) => place ?? []);
}
