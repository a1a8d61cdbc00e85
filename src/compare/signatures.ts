// How a signature differs from its successor, and which code that breaks.

import type { Requirement } from "../model/usage.ts";
import type { Declaration } from "../types/declaration.ts";
import type { Solver } from "../types/solver.ts";
import { isStd, type Predicate, replaced, type Type } from "../types/type.ts";
import { unify } from "../types/unify.ts";
import type { Finding, Harm } from "./change.ts";
import { type Contract, isMet, type Mismatch, mismatchOf } from "./contract.ts";
import { tiesMore } from "./lifetimes.ts";

export interface Circumstances {
  solver: Solver;
  /** The item is a trait that other crates can implement, or a member of such a trait. */
  isImplementable: boolean;
  /** The item is a `#[non_exhaustive]` variant, which other crates can only match, and only with `..`. */
  isOpenEnded?: boolean;
  /** Whether the old and the new release are of the 2024 edition or later, if that is known. */
  captureRules?: [boolean, boolean];
}

const has = ({ declaration }: Contract, word: string) => declaration.qualifiers.includes(word);

function callingConventionOf({ declaration }: Contract): string {
  return declaration.qualifiers.filter((word) => /^"|^variadic$/.test(word) && word !== '"Rust"').join();
}

/** Whether code that gives generic arguments by position, as in `Foo<A, B>`, still gives the right ones. */
function takesSameArguments(solver: Solver, was: Declaration, is: Declaration, { bindings }: Mismatch): boolean {
  const isSame = (before: Type | undefined, after: Type | undefined) =>
    before && after ? unify(solver, after, before, new Map(bindings)) !== "no" : before === after;
  const isFunction = was.keyword === "fn";
  return (
    (isFunction || was.lifetimes.length === is.lifetimes.length) &&
    was.parameters.every((old, at) => {
      const now = is.parameters[at];
      return now && isSame(old.type, now.type) && (!old.default || isSame(old.default, now.default));
    }) &&
    ((isFunction && was.parameters.length === 0) ||
      is.parameters.slice(was.parameters.length).every((each) => each.default))
  );
}

function lifetimeChanges(was: Contract, is: Contract, { solver, captureRules }: Circumstances) {
  // If the editions are unknown, `use<…>` suggests 2024, since only there does `impl Trait` capture every lifetime.
  const lists = [was, is].some(({ output }) => output?.form === "traits" && output.captures);
  const [before, after] = captureRules ?? [lists && !(is.output?.form === "traits" && is.output.captures), lists];
  return [tiesMore(solver, is, was, [after, before]), tiesMore(solver, was, is, [before, after])];
}

function ofFunction(was: Contract, is: Contract, circumstances: Circumstances): Finding | undefined {
  const { solver, isImplementable } = circumstances;
  const [forward, backward] = [mismatchOf(solver, is, was), mismatchOf(solver, was, is)];
  const [isTighter, isLooser] = lifetimeChanges(was, is, circumstances);
  // If a generic parameter replaces a concrete type, a call can no longer infer from that type or coerce to it.
  const own = is.parameters.filter(({ name }) => !is.declaration.outer?.parameters.some((each) => each.name === name));
  const isInferred = own.length > 0 && !backward.head;
  const isOpaque = was.output?.form === "traits" && was.output.keyword === "impl";
  const inputs = new Set([...forward.inputs, ...(isInferred ? backward.inputs : [])]);
  const checks: [Requirement, boolean][] = [
    ["member", forward.head || (!!was.declaration.receiver && !is.declaration.receiver)],
    ["arity", was.inputs.length !== is.inputs.length],
    ...[...inputs].map((at): [Requirement, boolean] => [`input ${at}`, true]),
    ["type arguments", !takesSameArguments(solver, was.declaration, is.declaration, forward)],
    ["bounds", forward.unmet.length > 0 || (isInferred && backward.inputs.length > 0)],
    ["result", forward.output || (isInferred && !isOpaque && backward.output)],
    ["unsafe", has(is, "unsafe") && !has(was, "unsafe")],
    ["const", has(was, "const") && !has(is, "const")],
  ];
  const changed = checks.flatMap(([requirement, isSo]) => (isSo ? requirement : []));
  const harms: Harm[] = changed.length > 0 ? [{ role: "calls", outcome: changed }] : [];
  if (isTighter) harms.push({ role: "calls", outcome: isTighter === "more" ? "may-break" : [] });
  if (harms.length > 0 || callingConventionOf(was) !== callingConventionOf(is))
    harms.push({ role: "refers", outcome: "may-break" });
  const isReshaped =
    was.inputs.length !== is.inputs.length ||
    was.declaration.parameters.length !== is.declaration.parameters.length ||
    !was.declaration.receiver !== !is.declaration.receiver;
  const isRetyped = backward.output || backward.inputs.length > 0 || (has(was, "unsafe") && !has(is, "unsafe"));
  if (isImplementable && (isReshaped || isRetyped)) harms.push({ role: "defines", outcome: "breaks" });
  else if (
    isImplementable &&
    (isLooser || backward.unmet.length > 0 || callingConventionOf(was) !== callingConventionOf(is))
  )
    harms.push({ role: "defines", outcome: "may-break" });
  const isSame =
    isMet(backward) &&
    !isLooser &&
    !isReshaped &&
    ["const", "unsafe"].every((word) => has(was, word) === has(is, word));
  return harms.length > 0 || !isSame ? { harms } : undefined;
}

/**
 * Whether a predicate is a supertrait or bounds an associated type. Impls must meet these; generic code relies on them.
 */
function isGuarantee({ type }: Predicate): boolean {
  return type.form === "projection" || (type.form === "parameter" && type.name === "Self");
}

/** Compares the contracts of any item that is not a function. */
function ofOther(was: Contract, is: Contract, circumstances: Circumstances): Finding | undefined {
  const { solver, isImplementable } = circumstances;
  const { keyword, outer } = was.declaration;
  const isOfTrait = keyword === "trait" || (keyword === "type" && outer?.keyword === "trait");
  // The solver would give `Self` all the bounds of the new trait, so compare only what each declaration states.
  const said = (each: Contract) => (isOfTrait ? withoutOwnTrait(each) : each);
  const [forward, backward] = [mismatchOf(solver, said(is), said(was)), mismatchOf(solver, said(was), said(is))];
  const [isTighter, isLooser] = lifetimeChanges(was, is, circumstances);
  const harms: Harm[] = [];
  const isRegeneralized = !takesSameArguments(solver, was.declaration, is.declaration, forward);
  if (isRegeneralized) harms.push({ role: "names", outcome: ["type arguments"] });
  if (forward.unmet.some((each) => !isOfTrait || !isGuarantee(each)))
    harms.push({ role: "names", outcome: ["bounds"] });
  const gained = is.inputs.length - was.inputs.length;
  if (gained < 0 || (gained > 0 && !circumstances.isOpenEnded)) harms.push({ role: "constructs", outcome: ["arity"] });
  const inputs = forward.inputs.filter((at) => at < was.inputs.length).map((at): Requirement => `input ${at}`);
  if (inputs.length > 0) harms.push({ role: "names", outcome: inputs });
  const isRetyped = (forward.output && !(isOfTrait && keyword === "type")) || (forward.head && !!outer);
  if (isRetyped) harms.push({ role: "names", outcome: ["result"] });
  if (isRetyped && isImplementable) harms.push({ role: "defines", outcome: "breaks" });
  if (isTighter || isLooser || has(was, "mut") !== has(is, "mut")) harms.push({ role: "names", outcome: "may-break" });
  const role = keyword === "trait" ? "implements" : "defines";
  if (isOfTrait && isImplementable && forward.unmet.some(isGuarantee)) harms.push({ role, outcome: ["bounds"] });
  const isNameable = ({ traits: [trait] }: Predicate) => trait?.item && !isStd(trait, "Sized");
  // Code that relied on the lost bound need not name the trait. It shows up as a member that is no longer found.
  if (isOfTrait && backward.unmet.filter(isGuarantee).some(isNameable)) harms.push({ role: "names", outcome: [] });
  const isUnsafeChanged = keyword === "trait" && has(was, "unsafe") !== has(is, "unsafe");
  if (isUnsafeChanged && isImplementable) harms.push({ role, outcome: "breaks" });
  const isSame =
    backward.unmet.length + forward.unmet.length === 0 &&
    !isUnsafeChanged &&
    gained === 0 &&
    takesSameArguments(solver, is.declaration, was.declaration, backward);
  return harms.length > 0 || !isSame ? { harms } : undefined;
}

function withoutOwnTrait(contract: Contract): Contract {
  const predicates: Predicate[] = [];
  const self: Type = { form: "parameter", name: "Self", environment: () => predicates };
  const identity = new Map(contract.identity).set("Self", self);
  predicates.push(...contract.predicates.map((each) => ({ ...each, type: replaced(each.type, identity) })));
  return { ...contract, identity, predicates };
}

/** Undefined if the contracts are equivalent. */
export function compareContracts(was: Contract, is: Contract, circumstances: Circumstances): Finding | undefined {
  return (was.declaration.keyword === "fn" ? ofFunction : ofOther)(was, is, circumstances);
}
