// What a name in a file of Rust means.

import { MACRO_KINDS } from "../model/kind.ts";
import type { Item } from "../types/item.ts";
import type { Analysis } from "./analysis.ts";
import { type AttributeMeaning, inAttribute } from "./attribute-meaning.ts";
import { callAround, calledBy, possibleMethods } from "./inference/calls.ts";
import { typeOf } from "./inference/expressions.ts";
import { traitOfImpl } from "./inference/impls.ts";
import { fieldOf, methodOf } from "./inference/members.ts";
import { resolveSegment } from "./inference/paths.ts";
import { structOrVariantOf } from "./inference/patterns.ts";
import { lastNameOf } from "./inference/written.ts";
import { argumentsOf, isTokenGroup, LOOSE_ARGUMENTS } from "./macro-arguments.ts";
import { isFollowedBy } from "./names/attributes.ts";
import { itemDeclaredBy, nameNodeOf, ownerNodeOf } from "./names/declarations.ts";
import { inPrelude } from "./names/documented.ts";
import { isBinding } from "./names/locals.ts";
import { type Found, followImport, inside } from "./names/scopes.ts";
import { enclosing, lastWhere, type Syntax } from "./syntax.ts";
import { isSegment, readUseTree, segmentsOf } from "./use-tree.ts";

export type Meaning =
  /** The likeliest item is first. With `isCertain`, it is the one that the compiler would choose. */
  | { type: "items"; items: Item[]; isCertain: boolean }
  | { type: "local" }
  | Exclude<AttributeMeaning, { type: "found" }>
  | { type: "unknown" };

const LOCAL: Meaning = { type: "local" };

function meaningOfFound({ items, local, isDoubtful }: Found): Meaning {
  if (local) return LOCAL;
  return items.length > 0 ? { type: "items", items, isCertain: !isDoubtful } : { type: "unknown" };
}

function inImport(analysis: Analysis, declaration: Syntax, node: Syntax): Meaning {
  const leaves = readUseTree(declaration);
  const whole = leaves.find((leaf) => leaf.node === node || leaf.node === node.parent);
  const { segments = [] } = leaves.find((leaf) => leaf.segments.includes(node)) ?? whole ?? {};
  const { items } = followImport(analysis, segments.slice(0, segments.indexOf(node) + 1 || undefined));
  const isModuleWanted = isFollowedBy(node, "::") || node.kind === "self";
  const rank = ({ kind }: Item) =>
    isModuleWanted && kind === "mod" ? -1 : MACRO_KINDS.includes(kind) ? 2 : kind === "primitive" ? 1 : 0;
  return meaningOfFound({ items: items.toSorted((a, b) => rank(a) - rank(b)) });
}

function ofMember(analysis: Analysis, access: Syntax, node: Syntax): Meaning {
  const call = callAround(access);
  const receiver = typeOf(analysis, access.children[0]);
  // A method call whose parentheses are not typed yet looks like a field.
  const member = call
    ? calledBy(analysis, call)
    : (fieldOf(analysis, receiver, node) ?? methodOf(analysis, receiver, node));
  if (!member || member.isCertain || !call)
    return meaningOfFound({ items: member ? [member.item] : [], isDoubtful: !member?.isCertain });
  return meaningOfFound({
    items: [...new Set([member.item, ...possibleMethods(analysis, call, node)])],
    isDoubtful: true,
  });
}

function ofDeclaration(analysis: Analysis, declaration: Syntax, name: string): Meaning {
  const owner = ownerNodeOf(declaration);
  const trait = owner?.kind === "ImplItem" && traitOfImpl(analysis, owner);
  const required = trait ? inside(analysis, trait, name).items : [];
  const own = itemDeclaredBy(analysis, declaration);
  return meaningOfFound({ items: required.length > 0 || !own ? required : [own] });
}

function ofName(analysis: Analysis, node: Syntax, outer: Syntax): Meaning {
  // The keywords `crate` and `type` are also attribute keys, as in `#[serde(crate = "…")]`.
  const isKey = isTokenGroup(outer) && isFollowedBy(node, "=") && enclosing(node, "MetaItem") !== undefined;
  if (
    !isKey &&
    /^[a-z]/.test(node.kind) &&
    !/^(super|crate)$/.test(node.kind) &&
    !(node.kind === "self" && outer.kind.includes("Use"))
  )
    return meaningOfFound({ items: inPrelude(analysis, node.text).filter(({ kind }) => kind === "keyword") });
  const around = enclosing(node, "UseDeclaration", "ExternCrateDeclaration", "MetaItem");
  if (around?.kind === "MetaItem") {
    const meaning = inAttribute(analysis, around, node);
    return meaning.type === "found" ? meaningOfFound(meaning.found) : meaning;
  }
  if (around) return inImport(analysis, around, node);
  if (nameNodeOf(outer) === node) return ofDeclaration(analysis, outer, node.text);
  if (outer.kind === "FieldExpression" && node.kind === "FieldIdentifier") return ofMember(analysis, outer, node);
  if (node.kind === "FieldIdentifier") {
    const structOrVariant = structOrVariantOf(analysis, outer.parent?.parent);
    return meaningOfFound({
      items: structOrVariant
        ? inside(analysis, structOrVariant, node.text).items.filter(({ kind }) => kind === "field")
        : [],
    });
  }
  if (outer.kind === "TypeBinding" && outer.children[0] === node) {
    const name = lastNameOf(outer.parent?.parent);
    const [trait] = name ? resolveSegment(analysis, name).items : [];
    return meaningOfFound(trait ? inside(analysis, trait, node.text) : { items: [] });
  }
  // The name of `width = 3` in a format macro.
  const isLabel =
    outer.kind === "AssignmentExpression" && outer.children[0] === node && outer.parent?.kind === "ArrayExpression";
  if (isBinding(node) || isLabel || /^(Lifetime|LoopLabel|Metavariable)$/.test(node.kind)) return LOCAL;
  return isSegment(node) ? meaningOfFound(resolveSegment(analysis, node)) : { type: "unknown" };
}

export function meaningOf(analysis: Analysis, node: Syntax): Meaning {
  const meaning = node.parent ? ofName(analysis, node, node.parent) : LOCAL;
  const isBareWord = node.parent?.kind === "ExpressionStatement" && /^\p{Ll}/u.test(node.text);
  const isUnsure = enclosing(node, "⚠") !== undefined || (isBareWord && enclosing(node, LOOSE_ARGUMENTS) !== undefined);
  return isUnsure && meaning.type === "items" ? { ...meaning, isCertain: false } : meaning;
}

/** For a macro's token group, returns the parsed arguments. Returns any other node unchanged. */
export function withParsedTokens(analysis: Analysis, node: Syntax): Syntax {
  const isArguments = isTokenGroup(node) && node.parent?.kind.startsWith("Macro");
  const isMatcher = node.parent?.kind === "MacroRule" && node.parent.children[0] === node;
  return isArguments && !isMatcher ? argumentsOf(analysis.surroundings.parser, node) : node;
}

/** The token at an offset. Undefined inside a comment. */
export function tokenAt(analysis: Analysis, root: Syntax, offset: number): Syntax | undefined {
  let node: Syntax | undefined = root;
  while (node && node.children.length > 0) {
    const child: Syntax | undefined = lastWhere(node.children, ({ from }) => from <= offset);
    node = child && offset < child.to ? withParsedTokens(analysis, child) : undefined;
  }
  return node?.parent && node;
}

/** Resolves a path quoted in a comment or a message, in the scope at `offset`. */
export function meaningOfQuoted(analysis: Analysis, root: Syntax, offset: number, path: string): Meaning {
  let scope = root;
  for (
    let inner: Syntax | undefined = root;
    inner;
    inner = inner.children.find(({ from, to }) => from <= offset && offset < to)
  )
    scope = inner;
  const { root: tree } = analysis.surroundings.parser.parseTemplate("", [`${path};`]);
  Object.assign(tree, { kind: "Quoted", parent: scope, from: offset, to: offset });
  const written = tree.children[0]?.children[0];
  const segments = written ? segmentsOf(written) : [];
  const last = segments.at(-1);
  if (!last) return { type: "unknown" };
  const found = followImport(analysis, segments);
  return meaningOfFound(found.items.length > 0 ? found : resolveSegment(analysis, last));
}
