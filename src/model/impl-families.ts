// A family is a set of impls that a macro writes, one for each tuple length, each number type, or the like.

const NUMBER = /\b(?:[iuf](?:8|16|32|64|128|size)|(?:Atomic|NonZero)[IU](?:8|16|32|64|128|size))\b/g;
const FUNCTION_POINTER = /(?:unsafe )?(?:extern "[\w-]+" )?\bfn\(([^()]*)\)/g;
const TUPLE = /(?<![\w>])\(((?:[A-Z]{1,3}\d*, ?)+(?:[A-Z]{1,3}\d*)?)\)/g;
const ARRAY_LENGTH = /; (\d+)\]/g;
const INTEGER_TYPES = 12;

/** Two similar impls are as quick to read as a line that summarises them. */
export const SMALLEST_FAMILY = 3;

/** `Trait<A> for Type`, without the impl's own parameters and bounds. */
export function bareHeader(header: string): string {
  const text = header.replace(/\swhere\b.*/s, "").replace(/^(unsafe )?impl/, "");
  let [depth, at] = [0, 0];
  for (; text[0] === "<" && (at === 0 || depth > 0) && at < text.length; at++)
    depth += text[at] === "<" ? 1 : text[at] === ">" && text[at - 1] !== "-" ? -1 : 0;
  return text.slice(at).trim();
}

/** A key that all the impls of one family share. Undefined for a header that cannot be in any family. */
export function familyKey(text: string): string | undefined {
  const key = text
    .replace(FUNCTION_POINTER, "fn(…)")
    .replace(TUPLE, "(…)")
    .replace(ARRAY_LENGTH, "; …]")
    .replace(NUMBER, (name) => `${/^[A-Z][a-zA-Z]+(?=[IU])/.exec(name)?.[0] ?? ""}…`);
  return key === text ? undefined : key;
}

/** The header to show for a family. Like `familyKey`, but keeps a number type that is the same in every impl. */
export function commonHeader(texts: string[]): string {
  const numbers = texts.map((text) => text.match(NUMBER) ?? []);
  let at = 0;
  const kept = texts[0]?.replace(NUMBER, (name) => {
    const place = at++;
    return numbers.every((own) => own[place] === name) ? name.replace(/^./, "$&\0") : name;
  });
  return (familyKey(kept ?? "") ?? "").replaceAll("\0", "");
}

function rangeOf(sizes: number[]): string {
  const [least, most] = [Math.min(...sizes), Math.max(...sizes)];
  return least === most ? `${least}` : `${least} to ${most}`;
}

/** Describes what varies within a family, such as "tuples of 1 to 16" or "all the integers". */
export function describeFamily(texts: string[]): string {
  const varying = (pattern: RegExp) => {
    const found = texts.map((text) => [...text.matchAll(pattern)].map((match) => match[1] ?? match[0]));
    return found.flatMap((own) => own.filter((each, at) => found.some((other) => other[at] !== each)));
  };
  const lengths = (lists: string[]) => rangeOf(lists.map((list) => list.match(/[^,\s][^,]*/g)?.length ?? 0));
  const [pointers = [], tuples = [], arrays = []] = [FUNCTION_POINTER, TUPLE, ARRAY_LENGTH].map(varying);
  if (pointers.length > 0) return `function pointers of ${lengths(pointers)} parameters`;
  if (tuples.length > 0) return `tuples of ${lengths(tuples)}`;
  if (arrays.length > 0) return `arrays of ${rangeOf(arrays.map(Number))}`;
  const bits = (name: string) => Number(/\d+/.exec(name)?.[0] ?? 256);
  const names = [...new Set(varying(NUMBER))].sort(
    (a, b) => a.replace(/\d+|size/, "").localeCompare(b.replace(/\d+|size/, "")) || bits(a) - bits(b),
  );
  const others = names.filter((name) => !/^[iu]/.test(name));
  const listed = names.length - others.length === INTEGER_TYPES ? ["all the integers", ...others] : names;
  return listed.join(", ") || `${texts.length} impls`;
}
