// How a signature differs from what it has become, and whom that harms.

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
  /** It is a trait that other crates can implement, or a member of one. */
  isImplementable: boolean;
  /** It is a `#[non_exhaustive]` variant, which other crates can only match, and with `..`. */
  isOpenEnded?: boolean;
  /** Whether the old and the new release are of the 2024 edition or later, if that is known. */
  captureRules?: [boolean, boolean];
}

const has = ({ declaration }: Contract, word: string) => declaration.qualifiers.includes(word);

function callingConventionOf({ declaration }: Contract): string {
  return declaration.qualifiers.filter((word) => /^"|^variadic$/.test(word) && word !== '"Rust"').join();
}

/** Code that gives a type's or function's arguments by their places still gives the right ones. */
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
  // Only a crate in which `impl Trait` holds every lifetime has a reason to list them.
  const lists = [was, is].some(({ output }) => output?.form === "traits" && output.captures);
  const [before, after] = captureRules ?? [lists && !(is.output?.form === "traits" && is.output.captures), lists];
  return [tiesMore(solver, is, was, [after, before]), tiesMore(solver, was, is, [before, after])];
}

function ofFunction(was: Contract, is: Contract, circumstances: Circumstances): Finding | undefined {
  const { solver, isImplementable } = circumstances;
  const [forward, backward] = [mismatchOf(solver, is, was), mismatchOf(solver, was, is)];
  const [isTighter, isLooser] = lifetimeChanges(was, is, circumstances);
  // Where a parameter takes the place of a type, a call no longer has that type to infer from or to coerce to.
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

/** A supertrait, or a bound on an associated type: what implementors owe, and what generic code relies on. */
function isPromise({ type }: Predicate): boolean {
  return type.form === "projection" || (type.form === "parameter" && type.name === "Self");
}

/** Of anything but a function. */
function ofOther(was: Contract, is: Contract, circumstances: Circumstances): Finding | undefined {
  const { solver, isImplementable } = circumstances;
  const { keyword, outer } = was.declaration;
  const isOfTrait = keyword === "trait" || (keyword === "type" && outer?.keyword === "trait");
  // The solver takes `Self` to have all that the new trait has, so only what each declaration says is held to.
  const said = (each: Contract) => (isOfTrait ? withoutOwnTrait(each) : each);
  const [forward, backward] = [mismatchOf(solver, said(is), said(was)), mismatchOf(solver, said(was), said(is))];
  const [isTighter, isLooser] = lifetimeChanges(was, is, circumstances);
  const harms: Harm[] = [];
  const isRegeneralized = !takesSameArguments(solver, was.declaration, is.declaration, forward);
  if (isRegeneralized) harms.push({ role: "names", outcome: ["type arguments"] });
  if (forward.unmet.some((each) => !isOfTrait || !isPromise(each))) harms.push({ role: "names", outcome: ["bounds"] });
  const gained = is.inputs.length - was.inputs.length;
  if (gained < 0 || (gained > 0 && !circumstances.isOpenEnded)) harms.push({ role: "constructs", outcome: ["arity"] });
  const inputs = forward.inputs.filter((at) => at < was.inputs.length).map((at): Requirement => `input ${at}`);
  if (inputs.length > 0) harms.push({ role: "names", outcome: inputs });
  const isRetyped = (forward.output && !(isOfTrait && keyword === "type")) || (forward.head && !!outer);
  if (isRetyped) harms.push({ role: "names", outcome: ["result"] });
  if (isRetyped && isImplementable) harms.push({ role: "defines", outcome: "breaks" });
  if (isTighter || isLooser || has(was, "mut") !== has(is, "mut")) harms.push({ role: "names", outcome: "may-break" });
  const role = keyword === "trait" ? "implements" : "defines";
  if (isOfTrait && isImplementable && forward.unmet.some(isPromise)) harms.push({ role, outcome: ["bounds"] });
  const isNameable = ({ traits: [trait] }: Predicate) => trait?.item && !isStd(trait, "Sized");
  // The lines that relied on it need not name the trait, and show up as members that are no longer found.
  if (isOfTrait && backward.unmet.filter(isPromise).some(isNameable)) harms.push({ role: "names", outcome: [] });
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

/** Nothing if they say the same. */
export function compareContracts(was: Contract, is: Contract, circumstances: Circumstances): Finding | undefined {
  return (was.declaration.keyword === "fn" ? ofFunction : ofOther)(was, is, circumstances);
}
