import { type Analysis, memoize } from "../analysis.ts";
import { isTokenGroup, macroName } from "../macro-arguments.ts";
import type { Syntax } from "../syntax.ts";
import { attributesOf } from "./declarations.ts";

/** The name of the attribute list that contains a token, such as `derive` or `allow`. */
export function listAround(token: Syntax): string {
  const group = token.parent;
  if (!group?.parent || !isTokenGroup(group)) return "";
  if (group.parent.kind === "MetaItem") return macroName(group.parent);
  return group.parent.children[group.parent.children.indexOf(group) - 1]?.text ?? "";
}

/** The segments of the path that ends at `token`, in a list of unparsed tokens. */
export function pathEndingAt(token: Syntax): Syntax[] {
  const tokens = token.parent?.children ?? [];
  const path = [token];
  for (let at = tokens.indexOf(token); tokens[at - 1]?.kind === "::"; at -= 2) {
    const before = tokens[at - 2];
    if (before?.kind !== "Identifier") break;
    path.unshift(before);
  }
  return path;
}

export function isFollowedBy(token: Syntax, kind: string): boolean {
  const siblings = token.parent?.children ?? [];
  return siblings[siblings.indexOf(token) + 1]?.kind === kind;
}

function derivedIn(node: Syntax): Syntax[] {
  if (node.kind !== "Identifier") return node.children.flatMap(derivedIn);
  return listAround(node) === "derive" && !isFollowedBy(node, "::") ? [node] : [];
}

/** The last segment of each path in an item's `derive` lists, including those within `cfg_attr`. */
export const derivesOf = memoize(
  (_: Analysis, declaration: Syntax) => attributesOf(declaration).flatMap(derivedIn),
  [],
);
