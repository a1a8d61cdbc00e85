import type { Searchable } from "../../index/doc-index.ts";
import { foreignNamed } from "../../index/rows/foreign.ts";
import { NAMEABLE } from "../../index/rows/links.ts";
import { lastSegment } from "../../model/entry.ts";
import { runsThrough } from "../../model/namesakes.ts";
import { SIGNATURE_COST as COST } from "../../model/ranking-weights.ts";
import { documented, type Item, originOf } from "../../types/item.ts";
import { lookup } from "../../types/lookup.ts";
import { TypeReader } from "../../types/reader.ts";
import type { Solver } from "../../types/solver.ts";
import { callOf, mapParts, type Named, referent, type Type, withParts } from "../../types/type.ts";

/** Words that a query may have though no signature does. */
const BUILT_IN = /^(|self|slice|array|tuple|unit|never|pointer|fn|fnmut|fnonce|dyn|impl)$/;

export function isVariable(name: string): boolean {
  return /^[a-z]$|^[A-Z]\d?$/.test(name);
}

/**
 * The types in a query by signature. A bare name means any type of that name, and a path only the item that it leads
 * to.
 */
export class SignatureQuery {
  /** Names that are an argument of another type, and so may also stand alone for a type parameter. */
  readonly nested = new Set<string>();
  /** Names are in lower case, except for type variables, which are one letter and perhaps a digit. */
  readonly inputs: Type[];
  readonly output: Type | undefined;
  /** Each name as the user typed it. */
  private readonly spellings = new Map<string, string>();
  private readonly meanings = new Map<string, Item[]>();

  private constructor(
    inputs: Type[],
    output: Type | undefined,
    private readonly scope: Searchable[],
    private readonly solver: Solver,
    spelt: (name: string) => string,
  ) {
    const inLowerCase = (type: Type, isNested: boolean): Type => {
      const within = (each: Named) => ({ ...withParts(each, (part) => inLowerCase(part, true)), name: nameOf(each) });
      const nameOf = ({ name, item }: Named) => {
        if (isVariable(name) && !item) return name;
        const whole = item || BUILT_IN.test(name.toLowerCase()) ? name : spelt(name);
        this.spellings.set(whole.toLowerCase(), whole);
        if (isNested) this.nested.add(whole.toLowerCase());
        return whole.toLowerCase();
      };
      if (type.form === "traits") return { ...type, traits: type.traits.map(within) };
      return type.form === "named" ? within(type) : mapParts(type, (part) => inLowerCase(part, isNested));
    };
    this.inputs = inputs.map((type) => inLowerCase(type, false));
    this.output = output && inLowerCase(output, false);
  }

  /** `spelt` maps a typed name to the name to search for, and so can correct a typo. */
  static read(text: string, scope: Searchable[], solver: Solver, spelt: (name: string) => string): SignatureQuery {
    const reader = new TypeReader(
      text.replace(/^(?:fn\s*\w*\s*)?\(([^()]*)\)\s*->/, (whole, inputs: string) =>
        inputs.includes("->") ? whole : `${inputs} ->`,
      ),
    );
    const inputs = reader.types(["->"]).filter((type) => type.form !== "unknown" || type.text === "_");
    const [output] = reader.eat("->") ? reader.types([]) : [];
    return new SignatureQuery(inputs, output, scope, solver, spelt);
  }

  /** The items in the scope whose paths end with this name and its qualifiers. */
  private itemsOf({ name, qualifiers = [] }: Named): Item[] {
    const key = [...qualifiers, name].join("::");
    let items = this.meanings.get(key);
    if (!items) {
      const typed = this.spellings.get(name) ?? name;
      const find = (last: string) => lookup(this.scope, { segments: [...qualifiers, last], kinds: NAMEABLE });
      const found = [...new Set([typed, typed.charAt(0).toUpperCase() + typed.slice(1)])].flatMap(find);
      const reexports = this.scope.flatMap(({ index }) =>
        foreignNamed(index, typed)
          .filter(({ path, defined }) => defined && `::${path}`.endsWith(`::${[...qualifiers, typed].join("::")}`))
          .map(({ kind, defined: path }) => ({
            name: lastSegment(path),
            kind,
            link: { origin: { kind, path, release: "" }, from: index },
          })),
      );
      items = [...found.map(documented), ...reexports];
      this.meanings.set(key, items);
    }
    return items;
  }

  /** The cost of matching a signature's type or trait to the one in the query, ignoring type arguments. */
  costOfName(wanted: Named, { name, item }: Named): number {
    const { definitions } = this.solver;
    const isNamed = wanted.name === name.toLowerCase() || wanted.name === item?.name.toLowerCase();
    if (!isNamed || (!wanted.item && !wanted.qualifiers)) return isNamed ? 0 : Infinity;
    // An unlinked name may still be the wanted type.
    if (!item) return COST.unwrapped;
    const meant = wanted.item ? [wanted.item] : this.itemsOf(wanted);
    if (meant.some((each) => definitions.same(each, item) !== "no")) return 0;
    if (wanted.item || !wanted.qualifiers) return Infinity;
    const { docs } = definitions.located(item);
    const path = docs ? meant.length === 0 && docs.index.path(docs.row) : originOf(item)?.path;
    return path && runsThrough(path, wanted.qualifiers) ? 0 : Infinity;
  }

  /** The same query with its aliases expanded, or `undefined` if none of its names is certainly an alias. */
  withoutAliases(): SignatureQuery | undefined {
    let hasAlias = false;
    const expanded = (type: Type): Type => {
      const within = mapParts(type, expanded);
      if (within.form !== "named" || within.item || isVariable(within.name) || BUILT_IN.test(within.name))
        return within;
      const items = this.itemsOf(within).map((item) => this.solver.definitions.located(item));
      const isAlias = items.every(({ kind }) => kind === "typedef") && (items.length === 1 || !within.qualifiers);
      const aliased = isAlias && items[0] && this.solver.aliased({ ...within, item: items[0] });
      if (!aliased) return { ...within, name: this.spellings.get(within.name) ?? within.name };
      hasAlias = true;
      return this.solver.normalized(aliased);
    };
    const [inputs, output] = [this.inputs.map(expanded), this.output && expanded(this.output)];
    return hasAlias ? new SignatureQuery(inputs, output, this.scope, this.solver, (name) => name) : undefined;
  }

  /** The names that a function must have in its text to match these types. */
  requiredNames(types: Type[]): string[] {
    return types
      .map(referent)
      .flatMap((type): Type[] => (type.form === "traits" ? type.traits : [type]))
      .flatMap((type) => (type.form === "named" && !callOf(type) ? type.name : []))
      .filter((name) => !isVariable(name) && !BUILT_IN.test(name) && !this.nested.has(name));
  }
}
