// Finds a resolved item's row in an index, or else its definition in the code.

import type { Analysis } from "../../../code/analysis.ts";
import { selfTypeAt } from "../../../code/inference/written.ts";
import { itemDeclaredBy, nameNodeOf, ownerNodeOf } from "../../../code/names/declarations.ts";
import { isPublic } from "../../../code/names/exports.ts";
import { fileOf, rootModule } from "../../../code/names/module-tree.ts";
import { inside } from "../../../code/names/scopes.ts";
import { rootOf } from "../../../code/syntax.ts";
import type { DocIndex, RowRef } from "../../../index/doc-index.ts";
import { libraryOf } from "../../../io/cargo/naming.ts";
import { crateKey } from "../../../model/entry.ts";
import { failedWith } from "../../../model/errors.ts";
import { findDefinition } from "../../../types/definitions.ts";
import type { Item } from "../../../types/item.ts";
import { itemOf } from "../../../types/type.ts";
import { loadSource } from "../../catalog/sources.ts";
import type { Context } from "../../context.ts";
import type { CodeLocation } from "../resolution.ts";
import { type CodeReader, sourceOf } from "./code-reader.ts";

/** The row of an item of the project: the row whose public path resolves, in the code, to the same declaration. */
function rowOfOwnItem(analysis: Analysis, item: Item, index: DocIndex): RowRef | undefined {
  const crate = item.node && fileOf(analysis, item.node)?.crate;
  const body = crate && rootModule(analysis, crate);
  const root = body && itemDeclaredBy(analysis, body);
  if (item.docs) return item.docs.index === index ? item.docs : undefined;
  if (!item.node || !root) return undefined;
  const ownerNode = ownerNodeOf(item.node);
  if (ownerNode) {
    const self = ownerNode.kind === "ImplItem" ? selfTypeAt(analysis, ownerNode) : undefined;
    const owner = self ? itemOf(self) : itemDeclaredBy(analysis, ownerNode);
    const page = owner && rowOfOwnItem(analysis, owner, index);
    const row =
      page &&
      [...index.children(page.row)].find((each) => index.name(each) === item.name && index.kind(each) === item.kind);
    return row === undefined ? undefined : { index, row };
  }
  const { home } = analysis.surroundings;
  if (home?.isSource) {
    const modules: string[] = [];
    for (let node = item.node.parent; node; node = node.parent)
      if (node.kind === "ModItem") modules.unshift(nameNodeOf(node)?.text ?? "");
    const path = [...home.segments, ...modules, item.name].join("::");
    return isPublic(item.node) ? findDefinition(index, path, [item.kind], false) : undefined;
  }
  const leadsToItem = (row: number) =>
    index
      .segments(row)
      .slice(1)
      .reduce((owners, name) => owners.flatMap((owner) => inside(analysis, owner, name).items), [root])
      .includes(item);
  const row = index
    .rowsNamed(item === root ? index.header.library : item.name)
    .find((each) => index.kind(each) === item.kind && leadsToItem(each));
  return row === undefined ? undefined : { index, row: index.canonicalRow(index.aliasOf(row)) };
}

/** The row of one of the project's items, if its crate's docs are built. */
export async function builtRowOf(
  context: Context,
  reader: CodeReader,
  analysis: Analysis,
  item: Item,
): Promise<RowRef | undefined> {
  const { home } = analysis.surroundings;
  if (home?.isSource) return rowOfOwnItem(analysis, item, home.index);
  const crate = item.node && fileOf(analysis, item.node)?.crate;
  const owner = crate && reader.packages.get(crate);
  const [built] = owner
    ? await loadSource(context, sourceOf(owner)).catch((error) =>
        failedWith(error, "cancelled") ? Promise.reject(error) : [],
      )
    : [];
  const isItsOwn =
    owner && built && crateKey(built.index.header.library) === crateKey(owner.cargoTarget?.name ?? libraryOf(owner));
  return isItsOwn ? rowOfOwnItem(analysis, item, built.index) : undefined;
}

export function definitionOf(analysis: Analysis, { node }: Item): CodeLocation | undefined {
  const file = node && fileOf(analysis, node)?.path;
  if (!node || !file) return undefined;
  return {
    file,
    line: rootOf(node)
      .text.slice(0, nameNodeOf(node)?.from ?? 0)
      .split("\n").length,
    isRecovered: false,
  };
}
