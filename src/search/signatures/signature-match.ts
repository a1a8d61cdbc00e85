import { SIGNATURE_COST as COST } from "../../model/ranking-weights.ts";
import { environmentOf } from "../../types/bounds.ts";
import type { Solver } from "../../types/solver.ts";
import { callOf, type Named, type Parameter, referent, type Type } from "../../types/type.ts";
import { isVariable, type SignatureQuery } from "./signature-query.ts";

/** A function, ready to be matched. */
export interface Callable {
  /** The parameter types, including the receiver. */
  inputs: Type[];
  output: Type;
  /** The `Self` type of the function's impl. In a trait, `Self` is a type parameter. */
  self?: Type;
}

/**
 * The types that can be unwrapped from a type: its arguments, and the `T` of `Item = T`. A closure or function pointer
 * has none.
 */
function argumentsOf(type: Named): Type[] {
  return callOf(type) ? [] : type.bindings ? [...type.args, ...type.bindings.values()] : type.args;
}

function ownBounds(parameter: Parameter): Named[] {
  return environmentOf(parameter).flatMap(({ type, traits }) =>
    type.form === "parameter" && type.name === parameter.name ? traits : [],
  );
}

function nameOf(type: Type): string {
  if (type.form === "projection") return `${nameOf(type.base)}::${type.name}`;
  return "name" in type ? type.name : "_";
}

const NO = Infinity;

/** Computes how far a function is from a query: 0 for an exact match, and `Infinity` for no match. */
export class SignatureMatcher {
  private callable!: Callable;
  /** Pairs of a query's variable or type, and the type parameter that it stands for. */
  private readonly bindings: [string, string][] = [];
  private stepsLeft = 0;

  constructor(
    private readonly query: SignatureQuery,
    private readonly solver: Solver,
  ) {}

  cost(callable: Callable): number {
    const extra = callable.inputs.length - this.query.inputs.length;
    if (extra < 0) return NO;
    this.callable = callable;
    this.bindings.length = 0;
    this.stepsLeft = 2000;
    return this.assign(0, 0) + extra * (this.query.inputs.length > 0 ? COST.extraInput : COST.unaskedInput);
  }

  /** Assigns the query's inputs, from `next` on, to the parameters not in `used`. Returns the lowest total cost. */
  private assign(next: number, used: number): number {
    const wanted = this.query.inputs[next];
    const mark = this.bindings.length;
    if (!wanted) {
      const { output } = this.query;
      const cost = output ? this.unwrapping(output, this.callable.output, 2) : COST.unnamedOutput;
      this.bindings.length = mark;
      return cost;
    }
    let best = NO;
    for (const [at, input] of this.callable.inputs.entries()) {
      if (at > 30 || used & (1 << at)) continue;
      const cost = this.unwrapping(wanted, input, 1);
      if (cost < best)
        best = Math.min(best, cost + (at === next ? 0 : COST.outOfOrder) + this.assign(next + 1, used | (1 << at)));
      this.bindings.length = mark;
    }
    return best;
  }

  /** `String` also finds `Option<String>` and `Result<Box<String>>`, further down. */
  private unwrapping(wanted: Type, actual: Type, levels: number): number {
    const direct = this.attempt(wanted, actual, true);
    const [outer, bare] = [referent(actual), referent(wanted)];
    if (direct < NO || levels === 0 || outer.form !== "named" || bare.form !== "named" || isVariable(bare.name))
      return direct;
    for (const inner of argumentsOf(outer)) {
      const cost = this.unwrapping(wanted, inner, levels - 1);
      if (cost < NO) return cost + COST.unwrapped;
    }
    const expanded = this.aliased(outer);
    return expanded ? COST.alias + this.unwrapping(wanted, expanded, levels) : NO;
  }

  private aliased(type: Named): Type | undefined {
    return type.item?.kind === "typedef" && this.stepsLeft-- > 0 ? this.solver.aliased(type) : undefined;
  }

  private attempt(wanted: Type, actual: Type, isOutermost: boolean): number {
    const mark = this.bindings.length;
    const cost = this.stepsLeft-- > 0 ? this.unify(wanted, actual, isOutermost) : NO;
    if (cost < NO) return cost;
    this.bindings.length = mark;
    const expanded = actual.form === "named" && this.aliased(actual);
    return expanded ? COST.alias + this.attempt(wanted, expanded, isOutermost) : NO;
  }

  private unify(wanted: Type, actual: Type, isOutermost: boolean): number {
    if (wanted.form === "reference" && actual.form === "reference") {
      const references = wanted.isMutable === actual.isMutable ? 0 : wanted.isMutable ? 4 : 1;
      return references * COST.reference + this.attempt(wanted.inner, actual.inner, isOutermost);
    }
    if (wanted.form === "reference") return COST.reference + this.attempt(wanted.inner, actual, isOutermost);
    if (actual.form === "reference")
      return (isOutermost ? 1 : 4) * COST.reference + this.attempt(wanted, actual.inner, isOutermost);
    if (wanted.form === "traits")
      return wanted.traits.reduce((sum, bound) => sum + this.attempt(bound, actual, isOutermost), 0);
    if (wanted.form === "constant")
      return actual.form === "constant" ? (wanted.value === actual.value ? 0 : NO) : COST.specialised;
    if (wanted.form !== "named") return 0;

    const { self } = this.callable;
    const isSelf = actual.form === "parameter" && actual.name === "Self";
    if (wanted.name === "self")
      return isSelf || (actual.form === "named" && self?.form === "named" && actual.item === self.item) ? 0 : NO;
    if (isSelf && self) return this.attempt(wanted, self, isOutermost);
    if (actual.form === "traits")
      return isVariable(wanted.name) ? COST.specialised : this.againstBounds(wanted, actual.traits);
    if (actual.form === "named") return this.againstNamed(wanted, actual);
    if (actual.form === "constant") return NO;
    if (isVariable(wanted.name)) return this.bind(wanted.name, nameOf(actual));
    const bounded = actual.form === "parameter" ? this.againstBounds(wanted, ownBounds(actual)) : NO;
    if (bounded < NO || callOf(wanted) || (isOutermost && !this.query.nested.has(wanted.name))) return bounded;
    return COST.specialised + this.bind(wanted.name, nameOf(actual));
  }

  private bind(wanted: string, parameter: string): number {
    for (const [name, bound] of this.bindings) {
      if (bound === parameter) return name === wanted ? 0 : NO;
    }
    // If one variable of the query matches two type parameters, the query is only a special case, and so a weaker
    // match.
    const isTaken = isVariable(wanted) && this.bindings.some(([name]) => name === wanted);
    this.bindings.push([wanted, parameter]);
    return isTaken ? 2 * COST.specialised : 0;
  }

  private againstBounds(wanted: Named, bounds: Named[]): number {
    for (const bound of bounds) {
      const mark = this.bindings.length;
      const cost = this.againstNamed(wanted, bound, true);
      if (cost < NO) return cost + (callOf(wanted) || callOf(bound) ? 0 : COST.throughBound);
      this.bindings.length = mark;
      // A parameter bounded by `AsRef<Path>` or `Into<String>` takes that type.
      const [converted] = bound.args;
      const inner = converted && /^(AsRef|Into|Borrow)$/.test(bound.name) ? this.attempt(wanted, converted, true) : NO;
      if (inner < NO) return inner + COST.conversion;
    }
    return NO;
  }

  private againstNamed(wanted: Named, actual: Named, isTrait = false): number {
    const [wantedCall, call] = [callOf(wanted), callOf(actual)];
    const isNamed = wanted.name === "" ? 0 : this.query.costOfName(wanted, actual);
    if (wantedCall) {
      const unnamed = call ? call.inputs.length - wantedCall.inputs.length : -1;
      if (!call || isNamed === NO || unnamed < 0) return NO;
      const inputs = this.inOrder(wantedCall.inputs, call.inputs);
      return inputs + unnamed * COST.specialised + this.attempt(wantedCall.output, call.output, false);
    }
    const isArrayForSlice = wanted.name === "slice" && actual.name === "array";
    if (isNamed === NO) return isArrayForSlice ? COST.conversion + this.inOrder(wanted.args, actual.args) : NO;
    const [wantedArguments, args] = [argumentsOf(wanted), argumentsOf(actual)];
    // An alias such as `io::Result<T>` has an argument built in, and is matched as what it names.
    const lacksArguments = wantedArguments.length > args.length && !isTrait;
    if (lacksArguments && (args.length === 0 || this.aliased(actual))) return NO;
    return isNamed + this.inOrder(wantedArguments, args);
  }

  private inOrder(wanted: Type[], actual: Type[]): number {
    let cost = 0;
    for (const [at, type] of wanted.entries()) {
      const other = actual[at];
      // A signature may omit a default type argument, or a trait's `Item`.
      cost += other ? this.attempt(type, other, false) : COST.throughBound;
      if (cost === NO) break;
    }
    return cost;
  }
}
