import { SIGNATURE_COST as COST } from "../../model/ranking-weights.ts";
import type { Declaration } from "../../types/declaration.ts";
import { type Named, type RustType, withoutReferences } from "../../types/reader.ts";

/** A function with its impl's generics, ready to be matched. */
export interface Callable {
  inputs: RustType[];
  output: RustType;
  /** The bounds of each type parameter. In a trait, `Self` is one. */
  generics: Map<string, Named[]>;
  self?: RustType;
}

/** Names are in lower case; a variable is a single letter, perhaps with a digit. */
export interface SignatureQuery {
  inputs: RustType[];
  output?: RustType;
  /** Names that are an argument of another type, and so may also stand alone for a type parameter. */
  nested: Set<string>;
}

export function isVariable(name: string): boolean {
  return /^[a-z]$|^[A-Z]\d?$/.test(name);
}

export function genericsOf(...declarations: Declaration[]): Map<string, Named[]> {
  const generics = new Map<string, Named[]>(
    declarations.flatMap(({ parameters }) => parameters.map((name) => [name, []])),
  );
  for (const { type, bounds } of declarations.flatMap(({ predicates }) => predicates)) {
    if (type.form === "named") generics.get(type.name)?.push(...bounds);
  }
  return generics;
}

const NO = Infinity;

/** Decides how far a function is from a query: 0 for the very signature, and `Infinity` for no match. */
export class SignatureMatcher {
  private callable!: Callable;
  /** Pairs of a query's variable or type, and the type parameter that it stands for. */
  private readonly bindings: [string, string][] = [];
  private stepsLeft = 0;

  constructor(private readonly query: SignatureQuery) {}

  cost(callable: Callable): number {
    const extra = callable.inputs.length - this.query.inputs.length;
    if (extra < 0) return NO;
    this.callable = callable;
    this.bindings.length = 0;
    this.stepsLeft = 2000;
    return this.assign(0, 0) + extra * (this.query.inputs.length > 0 ? COST.extraInput : COST.unaskedInput);
  }

  /** Gives the query's inputs from `next` on to the parameters not in `used`, in the cheapest order. */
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
  private unwrapping(wanted: RustType, actual: RustType, levels: number): number {
    const direct = this.attempt(wanted, actual, true);
    const outer = withoutReferences(actual);
    const bare = withoutReferences(wanted);
    if (direct < NO || levels === 0 || outer.form !== "named" || bare.form !== "named" || isVariable(bare.name))
      return direct;
    for (const inner of outer.args) {
      const cost = this.unwrapping(wanted, inner, levels - 1);
      if (cost < NO) return cost + COST.unwrapped;
    }
    return NO;
  }

  private attempt(wanted: RustType, actual: RustType, isOutermost: boolean): number {
    const mark = this.bindings.length;
    const cost = this.stepsLeft-- > 0 ? this.unify(wanted, actual, isOutermost) : NO;
    if (cost === NO) this.bindings.length = mark;
    return cost;
  }

  private unify(wanted: RustType, actual: RustType, isOutermost: boolean): number {
    if (wanted.form === "reference" && actual.form === "reference") {
      if (wanted.isMutable && !actual.isMutable)
        return 4 * COST.reference + this.attempt(wanted.inner, actual.inner, isOutermost);
      return (
        (wanted.isMutable === actual.isMutable ? 0 : COST.reference) +
        this.attempt(wanted.inner, actual.inner, isOutermost)
      );
    }
    if (wanted.form === "reference") return COST.reference + this.attempt(wanted.inner, actual, isOutermost);
    if (actual.form === "reference")
      return (isOutermost ? 1 : 4) * COST.reference + this.attempt(wanted, actual.inner, isOutermost);
    if (wanted.form === "unknown") return 0;
    if (wanted.form === "traits")
      return wanted.bounds.reduce((sum, bound) => sum + this.attempt(bound, actual, isOutermost), 0);

    const { generics, self } = this.callable;
    const isSelf =
      actual.form === "named" && (actual.name === "Self" || (self?.form === "named" && actual.name === self.name));
    if (wanted.name === "self") return isSelf ? 0 : NO;
    if (actual.form === "named" && actual.name === "Self" && self) return this.attempt(wanted, self, isOutermost);
    if (actual.form === "traits")
      return isVariable(wanted.name) ? COST.specialised : this.againstBounds(wanted, actual.bounds);
    const parameter =
      actual.form === "unknown" ? (actual.text ?? "_") : generics.has(actual.name) ? actual.name : undefined;
    if (parameter === undefined) return actual.form === "named" ? this.againstNamed(wanted, actual) : NO;
    if (isVariable(wanted.name)) return this.bind(wanted.name, parameter);
    const bounded = this.againstBounds(wanted, generics.get(parameter) ?? []);
    if (bounded < NO || wanted.call || (isOutermost && !this.query.nested.has(wanted.name))) return bounded;
    return COST.specialised + this.bind(wanted.name, parameter);
  }

  private bind(wanted: string, parameter: string): number {
    for (const [name, bound] of this.bindings) {
      if (bound === parameter) return name === wanted ? 0 : NO;
    }
    // One variable for two parameters is a special case of the function, and so a weaker match.
    const isTaken = isVariable(wanted) && this.bindings.some(([name]) => name === wanted);
    this.bindings.push([wanted, parameter]);
    return isTaken ? 2 * COST.specialised : 0;
  }

  private againstBounds(wanted: Named, bounds: Named[]): number {
    for (const bound of bounds) {
      const mark = this.bindings.length;
      const cost = this.againstNamed(wanted, bound, true);
      if (cost < NO) return cost + (wanted.call || bound.call ? 0 : COST.throughBound);
      this.bindings.length = mark;
      // A parameter bounded by `AsRef<Path>` or `Into<String>` takes that type.
      const [converted] = bound.args;
      const inner = converted && /^(AsRef|Into|Borrow)$/.test(bound.name) ? this.attempt(wanted, converted, true) : NO;
      if (inner < NO) return inner + COST.conversion;
    }
    return NO;
  }

  private againstNamed(wanted: Named, actual: Named, isTrait = false): number {
    const name = actual.name.toLowerCase();
    if (wanted.call) {
      if (!actual.call || (wanted.name !== "" && wanted.name !== name)) return NO;
      const unnamed = actual.call.inputs.length - wanted.call.inputs.length;
      if (unnamed < 0) return NO;
      const inputs = this.inOrder(wanted.call.inputs, actual.call.inputs);
      return inputs + unnamed * COST.specialised + this.attempt(wanted.call.output, actual.call.output, false);
    }
    if (wanted.name !== name)
      return wanted.name === "slice" && name === "array"
        ? COST.conversion + this.inOrder(wanted.args, actual.args)
        : NO;
    if (wanted.args.length > actual.args.length && !isTrait && actual.args.length === 0) return NO;
    return this.inOrder(wanted.args, actual.args);
  }

  private inOrder(wanted: RustType[], actual: RustType[]): number {
    let cost = 0;
    for (const [at, type] of wanted.entries()) {
      const other = actual[at];
      // `io::Result<T>` has its error built in, and a trait may leave its `Item` unsaid.
      cost += other ? this.attempt(type, other, false) : COST.throughBound;
      if (cost === NO) break;
    }
    return cost;
  }
}
