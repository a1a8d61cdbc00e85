import { childAfter, childOf, type Syntax } from "./syntax.ts";

/** One name that a `use` or `extern crate` brings in. */
export interface UseLeaf {
  /** The nodes of its whole path, without a closing `self`. A leading `::` is one of them. */
  segments: Syntax[];
  /** The name that it binds: `*` for a glob, and `_` for `use Trait as _`. */
  name: string;
  /** The leaf's own node, such as `Read as R` in `use std::io::{self, Read as R}`. */
  node: Syntax;
}

const SEGMENT_KINDS = new Set([
  ...["Identifier", "ScopeIdentifier", "BoundIdentifier", "TypeIdentifier", "Metavariable"],
  ...["self", "super", "crate"],
]);

export function isSegment({ kind }: Syntax): boolean {
  return SEGMENT_KINDS.has(kind);
}

/** The segments of a path. A leading `::` or `<T as Trait>` counts as a segment. */
export function segmentsOf(path: Syntax): Syntax[] {
  if (isSegment(path)) return [path];
  return path.children.flatMap((child, at) => {
    if (child.kind === "GenericType" || child.kind.startsWith("Scoped"))
      return child.kind === "ScopedUseList" ? [] : segmentsOf(child);
    return isSegment(child) || child.kind === "QualifiedScope" || (at === 0 && child.kind === "::") ? [child] : [];
  });
}

function leavesOf(node: Syntax, prefix: Syntax[]): UseLeaf[] {
  if (node.kind === "UseList") return node.children.flatMap((child) => leavesOf(child, prefix));
  const renamed = node.kind === "UseAsClause" ? node.children[0] : undefined;
  if (!renamed && !isSegment(node) && !/^(Scoped|UseWildcard)/.test(node.kind)) return [];
  const segments = [...prefix, ...segmentsOf(renamed ?? node)];
  const list = childOf(node, "UseList");
  if (list) return leavesOf(list, segments);
  if (segments.length > 1 && segments.at(-1)?.kind === "self") segments.pop();
  const name = node.kind === "UseWildcard" ? "*" : (childAfter(node, "as") ?? segments.at(-1))?.text;
  return name ? [{ segments, name, node }] : [];
}

/** `declaration` is a `UseDeclaration` or an `ExternCrateDeclaration`. */
export function readUseTree(declaration: Syntax): UseLeaf[] {
  const crate = declaration.kind === "ExternCrateDeclaration" && childAfter(declaration, "crate");
  if (crate) return [{ segments: [crate], name: (childAfter(declaration, "as") ?? crate).text, node: declaration }];
  const tree = childAfter(declaration, "use");
  return tree ? leavesOf(tree, []) : [];
}
