// Variables and generic parameters: the names that only a part of one item can see.

import { addTo } from "../../model/maps.ts";
import { type Analysis, memoize } from "../analysis.ts";
import { childAfter, childOf, childrenOf, lastWhere, partsOf, type Syntax } from "../syntax.ts";

/** The pattern of a `let`, parameter, loop or match arm. */
export function patternOf(node: Syntax): Syntax | undefined {
  return partsOf(node).find(({ kind }) => !["let", "mut", "for", "LoopLabel", ":"].includes(kind));
}

/** Whether a pattern node binds a variable. By Rust's naming lints, a capitalised name such as `None` does not. */
export function isBinding({ kind, text, parent }: Syntax): boolean {
  if (kind !== "BoundIdentifier") return kind === "SelfPattern" || kind === "SelfParameter";
  return !/^\p{Lu}/u.test(text) || (parent !== undefined && cannotFail(parent));
}

/** Whether the pattern directly under this node must be irrefutable, as in `let A = …;`. */
function cannotFail(node: Syntax): boolean {
  if (/^(Mut|Ref)Pattern$|^(Parameter|ForExpression)$/.test(node.kind)) return true;
  if (node.kind === "TuplePattern") return node.children[0]?.kind === "(" && !!node.parent && cannotFail(node.parent);
  return node.kind === "LetDeclaration" && childOf(node, ";") !== undefined && !childOf(node, "else");
}

function bindingsOf(pattern: Syntax | undefined): Syntax[] {
  if (!pattern || pattern.kind === "ScopedIdentifier") return [];
  return isBinding(pattern) ? [pattern] : pattern.children.flatMap(bindingsOf);
}

/** The bindings of each name in a scope, each with the offset after which it is visible. */
type Variables = Map<string, { binding: Syntax; after: number }[]>;

function letsOf(condition: Syntax): Syntax[] {
  if (condition.kind === "LetDeclaration") return [condition];
  return ["LetChain", "Guard"].includes(condition.kind) ? condition.children.flatMap(letsOf) : [];
}

function bindersAt(scope: Syntax, child: Syntax): Syntax[] {
  if (child.kind === "AttributeItem") return childrenOf(child, "LetDeclaration");
  if (child.kind === "ParamList" && scope.kind !== "FunctionType") return partsOf(child);
  const isOwn =
    scope.kind === "MatchArm"
      ? child === patternOf(scope)
      : scope.kind === "ForExpression" && child === childAfter(scope, "in");
  return isOwn ? [scope] : letsOf(child);
}

const variablesOf = memoize((_, scope: Syntax) => {
  const variables: Variables = new Map();
  for (const child of scope.children) {
    for (const binder of bindersAt(scope, child)) {
      for (const binding of bindingsOf(binder.kind === "SelfParameter" ? binder : patternOf(binder)))
        addTo(variables, binding.kind === "BoundIdentifier" ? binding.text : "self", { binding, after: child.to });
    }
  }
  return variables;
}, new Map());

const SCOPES = /^(Block|SourceFile|\w*MacroArguments|FunctionItem|MatchArm|LetChain|(Closure|If|While|For)Expression)$/;

/** The binding of `name` that `scope` declares and that is visible from its child `from`. */
export function variableIn(analysis: Analysis, scope: Syntax, from: Syntax, name: string): Syntax | undefined {
  if (!SCOPES.test(scope.kind) || (scope.kind === "IfExpression" && from === childAfter(scope, "else")))
    return undefined;
  return lastWhere(variablesOf(analysis, scope).get(name) ?? [], ({ after }) => after <= from.from)?.binding;
}

export interface TypeParameter {
  name: Syntax;
  bounds?: Syntax;
  default?: Syntax;
}

function readParameter(node: Syntax): TypeParameter | undefined {
  const [first] = node.children;
  if (node.kind === "TypeIdentifier") return { name: node };
  const inner = node.kind === "OptionalTypeParameter" && first && readParameter(first);
  if (inner) return { ...inner, default: childAfter(node, "=") };
  const name = childOf(node, "BoundIdentifier") ?? (first?.kind === "TypeIdentifier" ? first : undefined);
  return name && { name, bounds: childOf(node, "TraitBounds"), default: childAfter(node, "=") };
}

/** Type and const parameters, in order. */
export const typeParametersOf = memoize(
  (_, declaration: Syntax | undefined) =>
    partsOf(childOf(declaration, "TypeParamList")).flatMap((node) => readParameter(node) ?? []),
  [],
);
