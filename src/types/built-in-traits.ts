// The traits of std that the compiler implements itself, for which the docs have no impl to read.

import { hasShape, isAutoTrait } from "../index/rows/shape.ts";
import { boundsOf, environmentOf } from "./bounds.ts";
import type { Solver } from "./solver.ts";
import { allOf, isStd, itemOf, type Named, type Type, tupleOf, type Verdict } from "./type.ts";

const ALWAYS = /^(Destruct|Freeze|Unsize|Pointee|DiscriminantKind)$/;
const CALLABLE = /^(Async)?Fn(Mut|Once)?$/;

function lacks(solver: Solver, type: Type, trait: string): boolean {
  const item = itemOf(type);
  const docs = item && solver.definitions.located(item).docs;
  return docs !== undefined && hasShape(docs.index, docs.row, `!${trait}`);
}

export function isUnsized(solver: Solver, type: Type): boolean {
  if (type.form === "traits") return type.keyword === "dyn";
  if (type.form !== "parameter") return isStd(type, "str", "slice") || lacks(solver, type, "Sized");
  const isOwn = (subject: Type) => subject.form === "parameter" && subject.name === type.name;
  const isRelaxed = type.name === "Self" || environmentOf(type).some((each) => each.isRelaxed && isOwn(each.type));
  return isRelaxed && !boundsOf(solver, type).some((bound) => isStd(bound, "Sized"));
}

/** The docs say which types lack an auto trait, but not the conditions under which the other types have it. */
function autoTraitVerdict(solver: Solver, type: Type, trait: Named): Verdict | undefined {
  if (type.form === "parameter" || type.form === "projection") return undefined;
  if (type.form === "traits") return type.keyword === "dyn" ? "no" : "unknown";
  if (lacks(solver, type, trait.name) || (isStd(type, "pointer") && /^(Send|Sync)$/.test(trait.name))) return "no";
  const written = solver.fits(type, trait)[0]?.verdict;
  if (written || type.form === "constant") return written ?? "yes";
  const parts = type.form === "reference" ? [type.inner] : type.form === "named" ? type.args : [];
  const isDocumented = type.form === "reference" || (type.form === "named" && !type.item?.node);
  return isDocumented && allOf(parts, (part) => solver.holds(part, trait)) === "yes" ? "yes" : "unknown";
}

/** Whether a type implements a built-in trait. Undefined if ordinary impls decide that. */
export function builtInVerdict(solver: Solver, type: Type, trait: Named): Verdict | undefined {
  const name = trait.item?.name ?? "";
  if (name === "Sized") return isUnsized(solver, type) ? "no" : "yes";
  if (ALWAYS.test(name)) return "yes";
  if (name === "Tuple") return isStd(type, "tuple", "unit") ? "yes" : "no";
  if (isAutoTrait(name)) return autoTraitVerdict(solver, type, trait);
  const isCopying = name === "Clone" || name === "Copy";
  if (isStd(type, "fn") && (isCopying || name === "FnPtr" || CALLABLE.test(name))) return "yes";
  if (type.form === "traits" && CALLABLE.test(name) && type.traits.some((each) => CALLABLE.test(each.name)))
    return "yes";
  const isCopied = isCopying && type.form === "named" && isStd(type, "tuple", "unit");
  return isCopied ? allOf(type.args, (member) => solver.holds(member, trait)) : undefined;
}

/** Judges a tuple element by element, since the docs may show only the impl for `(T,)` to cover every length. */
export function longTupleVerdict(solver: Solver, type: Type, trait: Named): Verdict | undefined {
  if (type.form !== "named" || !isStd(type, "tuple") || type.args.length < 2 || trait.args.length > 0) return undefined;
  return allOf(type.args, (member) => solver.holds(tupleOf([member]), trait));
}
