import type { DocIndex, RowRef, Searchable } from "../index/doc-index.ts";
import { DocsError } from "../model/errors.ts";
import { TYPE_KINDS } from "../model/kind.ts";
import { checkQueryLength } from "../model/limits.ts";
import { isConstantValue } from "./constants.ts";
import { parseDeclaration } from "./declaration.ts";
import { findDefinition } from "./definitions.ts";
import { pathAfterEquals } from "./impl-table.ts";
import { inScopeEverywhere } from "./import-path.ts";
import { lookup } from "./lookup.ts";
import { type Named, type RustType, TypeReader, UNKNOWN } from "./reader.ts";

export type Substitution = Map<string, RustType>;

const NAMEABLE = [...TYPE_KINDS, "trait"] as const;
const MOST_ALIASES = 16;

/** Ties the names in a type to the rows that define them, seeing through type aliases. */
export class TypeResolver {
  readonly indexes: DocIndex[];
  private readonly definitions = new WeakMap<Named, RowRef>();
  /** The aliases that were seen through on the way to a type, which may have impls of their own. */
  private readonly aliases = new WeakMap<Named, RowRef[]>();

  /** `nearTypes` gives the paths to suggest for a name that is no type. */
  constructor(
    private readonly scope: Searchable[],
    private readonly nearTypes: (name: string) => string[] = () => [],
  ) {
    this.indexes = scope.map(({ index }) => index);
  }

  definitionOf(type: Named): RowRef | undefined {
    return this.definitions.get(type);
  }

  aliasesOf(type: Named): RowRef[] {
    return this.aliases.get(type) ?? [];
  }

  /** A type as a user wrote it. Its outermost name must be known; an unknown argument matches anything. */
  read(text: string): RustType {
    checkQueryLength(text);
    const reader = new TypeReader(text);
    const type = reader.type();
    if (reader.isMalformed || reader.peek() !== "" || type.form === "unknown") {
      throw new DocsError("usage", `"${text}" is not a type; write one as in Rust, such as Vec<u8> or &str`);
    }
    const resolved = this.resolve(type, new Map());
    let [outer, written]: [RustType, RustType] = [resolved, type];
    while (outer.form === "reference" && written.form === "reference") [outer, written] = [outer.inner, written.inner];
    if (outer.form === "unknown" && written.form === "named") throw this.unknownType(written);
    return resolved;
  }

  /** `home` is the index whose signature the type stands in, and `path` what its outermost name links to there. */
  resolve(type: RustType, substitution: Substitution, home?: DocIndex, path = "", depth = 0): RustType {
    if (type.form === "unknown") return UNKNOWN;
    if (type.form === "reference") return { ...type, inner: this.resolve(type.inner, substitution, home, path, depth) };
    if (type.form === "traits")
      return { form: "traits", bounds: type.bounds.flatMap((bound) => this.trait(bound, home) ?? []) };
    const substituted = type.qualifiers.length === 0 ? substitution.get(type.name) : undefined;
    if (substituted) return substituted;
    if (isConstantValue(type.name) || type.name === "mut" || type.name === "const") return type;
    const linked = path.endsWith(`::${type.name}`) ? findDefinition(this.indexes, path, NAMEABLE) : undefined;
    const ref = linked ?? this.find(type, home);
    if (!ref || depth > MOST_ALIASES) return UNKNOWN;
    const { index, row } = ref;
    const resolved: Named = {
      ...type,
      name: index.name(index.twin(row)),
      args: type.args.map((arg) => this.resolve(arg, substitution, home, "", depth)),
    };
    this.definitions.set(resolved, { index, row: index.twin(row) });
    if (index.kind(row) === "trait") return { form: "traits", bounds: [resolved] };
    if (index.kind(row) !== "typedef") return resolved;
    const alias = parseDeclaration(index.signature(row));
    const given = new Map(alias.parameters.map((name, at) => [name, resolved.args[at] ?? UNKNOWN]));
    const target = this.resolve(
      alias.type ?? UNKNOWN,
      given,
      index,
      pathAfterEquals(index, index.linkedSignature(row)),
      depth + 1,
    );
    if (target.form === "unknown") return resolved;
    if (target.form === "named") this.aliases.set(target, [ref, ...this.aliasesOf(target)]);
    return target;
  }

  trait(bound: Named, home?: DocIndex): Named | undefined {
    const ref = this.find(bound, home, ["trait"]);
    const resolved = { ...bound };
    if (ref) this.definitions.set(resolved, ref);
    return ref && resolved;
  }

  private find(
    type: Named,
    home: DocIndex | undefined,
    kinds: readonly (typeof NAMEABLE)[number][] = NAMEABLE,
  ): RowRef | undefined {
    const found = lookup(this.scope, { segments: [...type.qualifiers, type.name], kinds });
    const std = this.indexes.find((index) => index.isStd);
    const everywhere = std && type.qualifiers.length === 0 ? inScopeEverywhere(std, type.name) : [];
    // A source that was named stands before std in the scope, and its own types win over std's namesakes.
    const preferred = home || !std ? [] : this.indexes.slice(0, this.indexes.indexOf(std));
    const isTrait = ({ index, row }: RowRef) => index.kind(row) === "trait";
    return (
      found.find((each) => preferred.includes(each.index) && (kinds !== NAMEABLE || !isTrait(each))) ??
      everywhere.find(({ index, row }) => kinds.includes(index.kind(row))) ??
      // A std type that shares a trait's name, as `io::Error` does, is the likelier meaning.
      found.find(({ index }) => index === home) ??
      found.find((each) => !isTrait(each)) ??
      found[0]
    );
  }

  private unknownType({ qualifiers, name }: Named): DocsError {
    const near = this.nearTypes(name);
    const advice =
      near.length > 0
        ? `did you mean ${near.join(", ")}?`
        : "check its spelling, or name its crate as in serde_json::Value";
    return new DocsError("missing", `no type named ${[...qualifiers, name].join("::")}; ${advice}`);
  }
}
