// How much of a path it takes to tell a type from others of its name.

import { STD_CRATES } from "./entry.ts";

export interface Namesake {
  path: string;
  /** `path` is where the type is defined, and so may include private modules. */
  isDefinition: boolean;
}

/** The modules of std that have public submodules with types in them. Other modules' submodules are private. */
const NESTING = /^(collections|sync|os|arch)$/;

/** The qualified names by which the type could be shown, shortest first. */
function spellingsOf({ path, isDefinition }: Namesake): string[] {
  const segments = path.split("::");
  const [crate = "", top = ""] = segments;
  if (!isDefinition) return segments.slice(1).map((_, at) => segments.slice(-2 - at).join("::"));
  if (!STD_CRATES.includes(crate)) return [path];
  const short = NESTING.test(top) ? segments.slice(1).join("::") : `${top}::${segments.at(-1)}`;
  return [short, `std::${short}`, path];
}

/** For different types that share a name, the shortest unique path suffix of each: `io::Error` and `fmt::Error`. */
export function distinctSpellings(namesakes: Namesake[]): string[] {
  const all = namesakes.map(spellingsOf);
  return all.map((own, at) => {
    const isTaken = (spelling: string) => all.some((others, place) => place !== at && others.includes(spelling));
    return own.find((spelling) => !isTaken(spelling)) ?? namesakes[at]?.path ?? "";
  });
}

/** Whether `path` contains the modules in `qualifiers` in that order, perhaps with others between them. */
export function runsThrough(path: string, qualifiers: string[]): boolean {
  const spelt = (segments: string[]) =>
    segments.map((each, at) => (at === 0 && STD_CRATES.includes(each) ? "std" : each));
  // `hash_map` is defined as `hash::map`.
  const words = (segments: string[]) => spelt(segments).join("_").toLowerCase().split(/[_-]/);
  const own = words(path.split("::").slice(0, -1))[Symbol.iterator]();
  return words(qualifiers).every((word) => {
    for (let next = own.next(); !next.done; next = own.next()) if (next.value === word) return true;
    return false;
  });
}
