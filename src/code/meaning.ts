// What a name in a file of Rust means.

import { helpersOf } from "../index/derive-helpers.ts";
import { MACRO_KINDS } from "../model/kind.ts";
import type { Item } from "../types/item.ts";
import type { Analysis } from "./analysis.ts";
import { callAround, calledBy, possibleMethods } from "./inference/calls.ts";
import { typeOf } from "./inference/expressions.ts";
import { traitOfImpl } from "./inference/impls.ts";
import { fieldOf, methodOf } from "./inference/members.ts";
import { resolveSegment } from "./inference/paths.ts";
import { makerOf } from "./inference/patterns.ts";
import { lastNameOf } from "./inference/written.ts";
import { argumentsOf, isTokenGroup, LOOSE_ARGUMENTS, macroName } from "./macro-arguments.ts";
import { derivesOf, isFollowedBy, listAround, pathEndingAt } from "./names/attributes.ts";
import { itemDeclaredBy, nameNodeOf, ownerNodeOf } from "./names/declarations.ts";
import { inPrelude } from "./names/documented.ts";
import { isBinding } from "./names/locals.ts";
import { type Found, followImport, inside, lookUp } from "./names/scopes.ts";
import { enclosing, lastWhere, type Syntax } from "./syntax.ts";
import { isSegment, readUseTree, segmentsOf } from "./use-tree.ts";

export type Meaning =
  /** The likeliest first. If it is certain, the first is what the compiler would take. */
  | { type: "items"; items: Item[]; isCertain: boolean }
  | { type: "local" }
  /** One that no crate defines, so it is the language's own or nobody's. */
  | { type: "attribute"; name: string }
  | { type: "lint" | "feature"; name: string }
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

function deriveAt(analysis: Analysis, token: Syntax): Item[] {
  const path = pathEndingAt(token);
  const found = path.length > 1 ? followImport(analysis, path) : lookUp(analysis, token, ["derive"]);
  return found.items.filter(({ kind }) => kind === "derive");
}

/** The derives of the item around an attribute that declare it as their helper. */
function derivesHelpedBy(analysis: Analysis, attribute: Syntax, name: string): Item[] {
  const item = enclosing(attribute, "AttributeItem")?.children.at(-1);
  const derives = item ? derivesOf(analysis, item).flatMap((token) => deriveAt(analysis, token)) : [];
  return derives.filter(({ docs }) => docs && helpersOf(docs.index, docs.row).includes(name));
}

function inAttribute(analysis: Analysis, attribute: Syntax, node: Syntax): Meaning {
  const list = listAround(node);
  const path = pathEndingAt(node).map(({ text }) => text);
  if (macroName(attribute) === "" && node.kind !== "unsafe" && !list) return { type: "attribute", name: node.text };
  if (list === "derive")
    return meaningOfFound(
      isFollowedBy(node, "::") ? followImport(analysis, pathEndingAt(node)) : { items: deriveAt(analysis, node) },
    );
  if (/^(allow|warn|deny|forbid|expect)$/.test(list)) {
    const siblings = node.parent?.children ?? [];
    const rest = isFollowedBy(node, "::") ? [siblings[siblings.indexOf(node) + 2]?.text] : [];
    return { type: "lint", name: [...path, ...rest].join("::") };
  }
  if (list === "feature") return { type: "feature", name: node.text };
  // A word within the brackets is explained where its attribute is.
  let outermost = node;
  while (outermost.parent && listAround(outermost) !== "cfg_attr" && outermost.parent !== attribute)
    outermost = outermost.parent;
  const isConditional = outermost.parent !== attribute;
  const name = isConditional
    ? isTokenGroup(outermost)
      ? listAround(outermost.children[0] ?? node)
      : outermost.text
    : macroName(attribute);
  const helped = derivesHelpedBy(analysis, attribute, name);
  if (helped.length > 0) return meaningOfFound({ items: helped });
  const written = attribute.children[0];
  const segment = list ? lastNameOf(written) : node;
  const found = segment && !isConditional ? resolveSegment(analysis, segment) : { items: [] };
  if (found.items.length > 0) return meaningOfFound(found);
  return {
    type: "attribute",
    name:
      written && !isConditional
        ? segmentsOf(written)
            .map(({ text }) => text)
            .join("::")
        : name,
  };
}

function ofMember(analysis: Analysis, access: Syntax, node: Syntax): Meaning {
  const call = callAround(access);
  const receiver = typeOf(analysis, access.children[0]);
  // A method whose brackets are not written yet looks like a field.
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
  if (
    /^[a-z]/.test(node.kind) &&
    !/^(super|crate)$/.test(node.kind) &&
    !(node.kind === "self" && outer.kind.includes("Use"))
  )
    return meaningOfFound({ items: inPrelude(analysis, node.text).filter(({ kind }) => kind === "keyword") });
  const around = enclosing(node, "UseDeclaration", "ExternCrateDeclaration", "MetaItem");
  if (around) return (around.kind === "MetaItem" ? inAttribute : inImport)(analysis, around, node);
  if (nameNodeOf(outer) === node) return ofDeclaration(analysis, outer, node.text);
  if (outer.kind === "FieldExpression" && node.kind === "FieldIdentifier") return ofMember(analysis, outer, node);
  if (node.kind === "FieldIdentifier") {
    const maker = makerOf(analysis, outer.parent?.parent);
    return meaningOfFound({
      items: maker ? inside(analysis, maker, node.text).items.filter(({ kind }) => kind === "field") : [],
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

/** A node, or for a macro's tokens the tree that they make. */
export function opened(analysis: Analysis, node: Syntax): Syntax {
  const isArguments = isTokenGroup(node) && node.parent?.kind.startsWith("Macro");
  const isMatcher = node.parent?.kind === "MacroRule" && node.parent.children[0] === node;
  return isArguments && !isMatcher ? argumentsOf(analysis.surroundings.parser, node) : node;
}

/** The token at an offset. There is none in a comment. */
export function tokenAt(analysis: Analysis, root: Syntax, offset: number): Syntax | undefined {
  let node: Syntax | undefined = root;
  while (node && node.children.length > 0) {
    const child: Syntax | undefined = lastWhere(node.children, ({ from }) => from <= offset);
    node = child && offset < child.to ? opened(analysis, child) : undefined;
  }
  return node?.parent && node;
}

/** A path that a comment quotes at an offset, read in the module around it. */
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
  if (!last || !/^\p{Lu}|::/u.test(path)) return { type: "unknown" };
  const found = followImport(analysis, segments);
  return meaningOfFound(found.items.length > 0 ? found : resolveSegment(analysis, last));
}
