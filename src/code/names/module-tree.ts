// A module is identified by its body node: the root of a file, or the braces of an inline `mod`.

import { basename, dirname, join, resolve, sep } from "node:path";
import { addTo } from "../../model/maps.ts";
import { type Analysis, type CodeCrate, type CodeFile, memoize } from "../analysis.ts";
import { childAfter, childOf, rootOf, type Syntax } from "../syntax.ts";
import { attributeNamed, declarationsIn, nameNodeOf } from "./declarations.ts";

export function isModuleBody(node: Syntax): boolean {
  return !node.parent || (node.kind === "DeclarationList" && node.parent.kind === "ModItem");
}

export function moduleAround(node: Syntax): Syntax {
  let body = node;
  while (body.parent && !isModuleBody(body)) body = body.parent;
  return body;
}

export function fileOf(analysis: Analysis, node: Syntax): CodeFile | undefined {
  return analysis.files.get(rootOf(node));
}

export function parentModule(analysis: Analysis, body: Syntax): Syntax | undefined {
  const declaration = body.parent ?? analysis.files.get(body)?.declaration;
  return declaration && moduleAround(declaration);
}

function load(analysis: Analysis, file: CodeFile): Syntax | undefined {
  const { read, parse } = analysis.surroundings;
  const text = read(file.path);
  const root = text === undefined ? undefined : parse(file.path, text);
  if (root && !analysis.files.has(root)) analysis.files.set(root, file);
  return root;
}

export const rootModule = memoize(
  (analysis, crate: CodeCrate) => load(analysis, { path: crate.rootFile, crate }),
  undefined,
);

function pathAttribute(declaration: Syntax | undefined): string | undefined {
  return declaration && childAfter(attributeNamed(declaration, "path"), "=")?.text.replace(/^r?#*"|"#*$/g, "");
}

/** The folder that holds the files of a module's children. */
function folderOf(analysis: Analysis, body: Syntax): string {
  if (body.parent) return placeOf(analysis, body.parent);
  const { path = "", declaration, crate } = analysis.files.get(body) ?? {};
  const ownsFolder = path === crate?.rootFile || basename(path) === "mod.rs" || pathAttribute(declaration);
  return ownsFolder ? dirname(path) : path.replace(/\.rs$/, "");
}

/** A module's `#[path]`, resolved, or else the path of the module's folder. */
function placeOf(analysis: Analysis, declaration: Syntax): string {
  const outer = moduleAround(declaration);
  const given = pathAttribute(declaration);
  if (given === undefined) return join(folderOf(analysis, outer), nameNodeOf(declaration)?.text ?? "");
  return resolve(outer.parent ? folderOf(analysis, outer) : dirname(fileOf(analysis, outer)?.path ?? ""), given);
}

/** The candidate files of a `mod` item. An inline module has none. */
function filesOfModule(analysis: Analysis, declaration: Syntax): CodeFile[] {
  const crate = fileOf(analysis, declaration)?.crate;
  if (!declaration.parent || childOf(declaration, "DeclarationList") || !crate?.rootFile) return [];
  const place = placeOf(analysis, declaration);
  const paths = pathAttribute(declaration) ? [place] : [`${place}.rs`, join(place, "mod.rs")];
  return paths.map((path) => ({ path, crate, declaration }));
}

/** `declaration` is a `mod` item, or the root of a crate. */
export const bodyOfModule = memoize((analysis, declaration: Syntax): Syntax | undefined => {
  const inline = declaration.parent ? childOf(declaration, "DeclarationList") : declaration;
  return filesOfModule(analysis, declaration).reduce((body, file) => body ?? load(analysis, file), inline);
}, undefined);

const EXPORTS_MORE_THAN_ITEMS = /\bpub(\([^)]*\))?\s+(use|extern)\b|\btrait\s|^ {0,4}\w[\w:]*!\s*[{\w]|^\w[\w:]*!/m;
const DECLARED_NAME =
  /\b(?:struct|enum|union|type|fn|const|static|mod|macro)\s+(?:mut\s+)?(?:r#)?(?=(\p{XID_Continue}+))/gu;

/** For each name, the plain modules (see `isPlainModule`) that may declare it. */
export const plainModulesByName = memoize((_, __: undefined) => new Map<string, Syntax[]>(), new Map());

/**
 * Whether a module's file has no trait, re-export or macro among its items. To resolve a name through a glob import of
 * such a module, we parse it only if its text declares that name.
 */
export const isPlainModule = memoize((analysis, declaration: Syntax): boolean => {
  const [text] = filesOfModule(analysis, declaration).flatMap(({ path }) => analysis.surroundings.read(path) ?? []);
  if (text === undefined || EXPORTS_MORE_THAN_ITEMS.test(text)) return false;
  for (const name of new Set([...text.matchAll(DECLARED_NAME)].map(([, each = ""]) => each)))
    addTo(plainModulesByName(analysis, undefined), name, declaration);
  return true;
}, false);

/** The modules of a crate, from its root down through the `mod` items that `follows` accepts. */
function modulesUnder(analysis: Analysis, crate: CodeCrate, follows: (declaration: Syntax) => boolean): Syntax[] {
  const root = rootModule(analysis, crate);
  const bodies = new Set(root ? [root] : []);
  for (const body of bodies) {
    for (const declaration of declarationsIn(analysis, body).modules.filter(follows)) {
      const child = bodyOfModule(analysis, declaration);
      if (child) bodies.add(child);
    }
  }
  return [...bodies];
}

export const allModules = memoize((analysis, crate: CodeCrate) => modulesUnder(analysis, crate, () => true), []);

/** Parses a file as a module of its crate. Tries first to read only the modules between the root and the file. */
export function openFile(analysis: Analysis, crate: CodeCrate, path: string): Syntax | undefined {
  const leadsThere = (declaration: Syntax) => {
    const place = placeOf(analysis, declaration);
    return path === `${place}.rs` || path.startsWith(place + sep) || pathAttribute(declaration) !== undefined;
  };
  const isThere = (body: Syntax) => analysis.files.get(body)?.path === path;
  if (path === crate.rootFile) return rootModule(analysis, crate);
  return (
    modulesUnder(analysis, crate, leadsThere).find(isThere) ??
    allModules(analysis, crate).find(isThere) ??
    load(analysis, { path, crate })
  );
}
