// Finds the ways to get a value of a type.

import { baseScoresIn } from "../../index/ranking/base-score.ts";
import { boundsOf } from "../../types/bounds.ts";
import { type Declaration, isBlanket } from "../../types/declaration.ts";
import { callOf, contains, isStd, itemOf, type Named, referent, type Type } from "../../types/type.ts";
import { type Mentions, mentionsOf } from "./mentions.ts";
import { bestFirst, type Scored } from "./relation.ts";
import { isRequired, type Signature, signaturesIn, withoutRepeats } from "./signatures.ts";
import { Subject } from "./subject.ts";

/**
 * The penalty for each way, compared with a function that returns the type itself. The scale is that of a row's base
 * score.
 */
const COST = {
  fallible: 4,
  boxed: 15,
  inTuple: 10,
  borrowed: 25,
  inCollection: 45,
  asError: 40,
  associated: 15,
  matched: 25,
  closure: 25,
  yourImpl: 60,
  constant: 25,
  ownVariant: 25,
  conversion: 40,
  otherTrait: 110,
  otherModule: 25,
  otherCrate: 50,
  /** For each argument that the caller must get first. */
  input: 4,
  /** These two exceed any base score, so that each forms a lower tier of the list. */
  needsOne: 1000,
  onlyCopies: 2000,
} as const;
const OWN_CONSTRUCTOR = 35;

const CONVERSIONS = ["From", "TryFrom", "FromStr", "Default", "FromIterator", "IntoIterator"];
const CONTAINERS = new Map<string, number>([
  ...["Option", "Pin", "Poll"].map((name) => [name, COST.fallible] as const),
  ...["Box", "Arc", "Rc", "Cow"].map((name) => [name, COST.boxed] as const),
  ...["Vec", "slice", "array"].map((name) => [name, COST.inCollection] as const),
  ["tuple", COST.inTuple],
]);
/** The associated types that a caller gets by a loop or an `await`. */
const YIELDED = ["Item", "Output"];

const TO_YOUR_IMPL = "passed to your impl of it";
const AS_ERROR = "as its error";

interface Way {
  cost: number;
  how?: string;
}

type Maker = Way & { signature: Signature };

function cheapest(ways: (Way | undefined)[], extra = 0): Way | undefined {
  const [best] = ways.filter((way) => way !== undefined).sort((a, b) => a.cost - b.cost);
  return best && { ...best, cost: best.cost + extra };
}

/** How a value of `type` holds the subject, if a caller can take it out. */
function wayInto(subject: Subject, type: Type): Way | undefined {
  if (subject.is(type)) return { cost: 0 };
  const within = (parts: Iterable<Type | undefined>, cost: number) =>
    cheapest(
      [...parts].map((part) => part && wayInto(subject, part)),
      cost,
    );
  if (type.form === "reference") return within([type.inner], COST.borrowed);
  if (type.form === "traits")
    return cheapest(
      type.traits.map((trait) =>
        callOf(trait)
          ? undefined
          : within(
              YIELDED.map((name) => trait.bindings?.get(name)),
              COST.fallible,
            ),
      ),
    );
  if (type.form !== "named") return undefined;
  if (isStd(type, "Result")) {
    const error = within([type.args[1]], COST.asError);
    return within([type.args[0]], COST.fallible) ?? (error && { ...error, how: AS_ERROR });
  }
  const name = itemOf(type)?.name ?? "";
  const cost = CONTAINERS.get(name);
  return cost !== undefined && isStd(type, name)
    ? within(name === "tuple" ? type.args : type.args.slice(0, 1), cost)
    : undefined;
}

/** The parameters of the closures that a function takes. */
function closureInputs({ solver }: Subject, { declaration, resolved }: Signature): Type[] {
  return declaration.inputs.flatMap((input) => {
    const [boxed] = input.form === "named" && isStd(input, "Box", "Arc", "Rc") ? input.args : [];
    const bare = referent(boxed ?? input);
    const bounds: Named[] = bare.form === "named" ? [bare] : bare.form === "unknown" ? [] : boundsOf(solver, bare);
    return bounds.flatMap((bound) => callOf(bound)?.inputs.map(resolved) ?? []);
  });
}

function wayOf(subject: Subject, signature: Signature): Way | undefined {
  const { kind, index, row, impl, owner, inputs, output } = signature;
  const among = (types: Type[], cost: number, how: string) => {
    const way = cheapest(
      types.map((type) => wayInto(subject, referent(type))),
      cost,
    );
    return way && { cost: way.cost, how };
  };
  if (kind === "variant" && !subject.isOwner(owner)) return among(inputs, COST.matched, "in this variant");
  // An enum of borrowed views, such as a map's `Entry`, is returned to its users and not built by them.
  const holdsView = inputs.some((input) => input.form === "named" && (input.lifetimes?.length ?? 0) > 0);
  if (kind === "variant") return { cost: COST.ownVariant * (holdsView ? 3 : 1) };
  const returned = wayInto(subject, output);
  if (kind === "field") return returned;
  if (kind !== "fn" && kind !== "method") return cheapest([returned], COST.constant);
  if (impl) {
    const isConversion = CONVERSIONS.some((name) => impl.header.trait && isStd(impl.header.trait, name));
    return cheapest([returned], isConversion ? COST.conversion : COST.otherTrait);
  }
  const lent =
    row !== undefined && isRequired({ index, row }) && !subject.isTrait
      ? inputs.filter(({ form }) => form === "reference")
      : [];
  return cheapest([
    returned,
    among(closureInputs(subject, signature), COST.closure, "passed to its closure"),
    subject.item.kind === "primitive" ? undefined : among(lent, COST.yourImpl, TO_YOUR_IMPL),
  ]);
}

/** Whether the caller must already have a value of the subject. */
function needsOne(subject: Subject, { kind, owner, receiver, inputs }: Signature, how: string | undefined): boolean {
  if (how === TO_YOUR_IMPL || (kind === "variant" && !subject.isOwner(owner))) return false;
  const isNeeded = (input: Type) => {
    const bare = referent(input);
    return subject.is(bare) || (bare.form === "named" && !callOf(bare) && bare.args.some(isNeeded));
  };
  return (
    ((kind === "field" || receiver !== undefined) && subject.isOwner(owner)) ||
    [...(receiver ? [receiver] : []), ...inputs].some(isNeeded)
  );
}

/**
 * The penalty for a maker outside the subject's module or crate, since the best constructors are usually beside the
 * type.
 */
function distanceOf({ ref: home, solver, item }: Subject, { index, row }: Signature): number {
  const isHome = solver.definitions.everywhere(item).some(({ docs }) => docs?.index === index);
  if (!isHome) return COST.otherCrate;
  const [, module, ...rest] = home.index.segments(home.row);
  const isApart = row !== undefined && index === home.index && rest.length > 0 && module !== index.segments(row)[1];
  return isApart ? COST.otherModule : 0;
}

function scoreOf(subject: Subject, { signature, cost, how }: Maker): number {
  const { owner, receiver, inputs, output, impl } = signature;
  // Nobody calls such a method by name, so it takes its trait's base score.
  const baseScore =
    how === TO_YOUR_IMPL && owner?.docs ? baseScoresIn(owner.docs.index)(owner.docs.row) : signature.baseScore;
  const isOfSubject = subject.isOwner(owner);
  const score = baseScore - cost - distanceOf(subject, signature) - COST.input * inputs.length;
  if (!needsOne(subject, signature, how))
    return score + (isOfSubject && !impl && how === undefined ? OWN_CONSTRUCTOR : 0);
  const isCopyOrStep = isOfSubject && receiver !== undefined && subject.is(referent(output));
  return score - (isCopyOrStep ? COST.onlyCopies : COST.needsOne);
}

function directMakers(subject: Subject, signatures: Signature[]): Maker[] {
  return signatures.flatMap((signature) => {
    const way = wayOf(subject, signature);
    return way ? [{ ...way, signature }] : [];
  });
}

/** The iterator, stream or future whose `next` or `poll` this is. */
function yielderOf(
  subject: Subject,
  { impl, name: method }: Signature,
): { subject: Subject; name: string } | undefined {
  const type = impl && /^(next|poll(_next)?)$/.test(method) && !isBlanket(impl.header) && impl.header.type;
  const item = type && !subject.is(type) ? itemOf(type) : undefined;
  const docs = item && subject.solver.definitions.located(item).docs;
  const name = YIELDED.find((each) => impl?.associatedType(each));
  return docs && name ? { subject: new Subject(subject.solver, docs), name } : undefined;
}

/** Replaces an iterator's `next` with the functions that make the iterator, such as `fs::read_dir` for a `DirEntry`. */
function throughYielders(subject: Subject, makers: Maker[]): Maker[] {
  const yielders = makers.map(({ signature }) => yielderOf(subject, signature));
  const items = yielders.flatMap((yielder) => yielder?.subject.item ?? []);
  if (items.length === 0) return makers;
  const { solver } = subject;
  const homes = new Set(
    items.flatMap((item) => solver.definitions.everywhere(item).flatMap(({ docs }) => docs?.index ?? [])),
  );
  const signatures = signaturesIn(solver, { ...mentionsOf(solver.definitions, items, homes), impls: [] });
  return makers.flatMap((maker, at) => {
    const yielder = yielders[at];
    if (!yielder) return [maker];
    const { name } = yielder.subject.item;
    const near = signatures.filter(
      ({ index, row = 0, owner }) => owner?.name === name || index.linkedSignature(row).includes(name),
    );
    const onward = directMakers(yielder.subject, near)
      .filter(({ signature, how }) => how === undefined && !needsOne(yielder.subject, signature, how))
      .map(({ signature, cost }) => ({
        signature,
        cost: cost + maker.cost - COST.otherTrait + COST.associated,
        how: `${maker.how ? "the error in " : ""}the ${yielder.name} of ${name}`,
      }));
    return onward.length > 0 ? onward : [maker];
  });
}

function groupOf(subject: Subject, { signature: { kind, index, row = 0, impl, owner }, how }: Maker): string {
  if (impl) return `impl ${impl.trait?.name}`;
  if (kind !== "method" && kind !== "fn") return `${kind} ${owner?.name}`;
  return subject.isOwner(owner) ? "own" : `${owner?.name ?? index.columns.scope[row]} ${how === AS_ERROR}`;
}

/**
 * The makers, best first. Those that need an existing value follow all that do not, and `clone` and builder methods are
 * last.
 */
export function makersOf(subject: Subject, mentions: Mentions): Scored[] {
  const mayBeSubject = (type: Type) =>
    type.form === "parameter" || itemOf(type)?.kind === "typedef" || subject.is(type);
  const mayReturnOne = ({ type }: Declaration) => type !== undefined && contains(type, mayBeSubject);
  const signatures = signaturesIn(subject.solver, mentions, mayReturnOne);
  const makers = throughYielders(subject, directMakers(subject, signatures));
  const scored = withoutRepeats(makers.map((maker) => ({ ...maker, score: scoreOf(subject, maker) })));
  return bestFirst(
    scored.map((maker) => ({
      relation: "makes",
      how: maker.how,
      entry: maker.signature.entry,
      score: maker.score,
      group: groupOf(subject, maker),
    })),
  );
}

/** Whether a row of `makersOf` can be used without already having a value of the type. */
export function startsFromNothing({ score }: Scored): boolean {
  return score > -COST.needsOne / 2;
}
