// Whether `:RustDocs build` would give a page to one of the project's items that has none.

import { nameNodeOf, ownerNodeOf } from "../../../code/names/declarations.ts";
import { attributeTextOf, isPublic } from "../../../code/names/exports.ts";
import type { Syntax } from "../../../code/syntax.ts";
import { modifiedAt } from "../../../io/files/folder-tree.ts";
import { readTextFile } from "../../../io/files/toml-file.ts";
import { fileScope } from "../../catalog/project-crates.ts";
import type { Context } from "../../context.ts";
import type { CodeLocation } from "../resolution.ts";

/** Whether rustdoc skips the item even in a binary: it is in a function's body, in test code, or hidden. */
function isLeftOut(node: Syntax | undefined): boolean {
  if (!node) return false;
  const isInBody = node.kind === "Block" && node.parent?.kind === "FunctionItem";
  return isInBody || /\b(cfg\(test\)|doc\(hidden\))|#\[test\]/.test(attributeTextOf(node)) || isLeftOut(node.parent);
}

/** A `pub` item of a private module counts, since it may be re-exported. */
function mayBeExported(node: Syntax): boolean {
  if (!node.parent || /\bmacro_export\b/.test(attributeTextOf(node))) return true;
  const owner = ownerNodeOf(node);
  if (!owner || owner.kind === "ImplItem") return isPublic(node);
  return mayBeExported(owner) && (isPublic(node) || !/^(Struct|Union)Item$/.test(owner.kind));
}

/** If `node` is absent, only the text of the item's line is used. */
export async function wouldGetPage(
  context: Context,
  { file, line }: Pick<CodeLocation, "file" | "line">,
  node?: Syntax,
): Promise<boolean> {
  const scope = await fileScope(context, file).catch(() => undefined);
  // `cargo doc` leaves out tests, benchmarks, examples and build scripts.
  if (!scope?.crate.isLocal || scope.cargoTarget?.isDocumented === false || isLeftOut(node)) return false;
  const { crate, cargoTarget } = scope;
  const builtAt =
    (await context.projectIfSound())?.docs.builtAt({ ...crate, cargoTarget: cargoTarget ?? crate.cargoTarget }) ?? 0;
  const saved = readTextFile(file)?.split("\n")[line - 1] ?? "";
  const isSaved = !node || saved.includes(nameNodeOf(node)?.text ?? "");
  if (isSaved && builtAt > modifiedAt(file)) return false;
  // A binary's docs have its private items.
  return cargoTarget?.kind === "bin" || (node ? mayBeExported(node) : /^\s*pub\s/.test(saved));
}
