// How much of a path it takes to tell a type from others of its name.

import { STD_CRATES } from "./entry.ts";

export interface Namesake {
  path: string;
  /** It is where the type is defined, and so may run through private modules. */
  isDefinition: boolean;
}

/** The modules of std that have public modules with types in them. Elsewhere, what is below the first is private. */
const NESTING = /^(collections|sync|os|arch)$/;

/** The shortest first. */
function spellingsOf({ path, isDefinition }: Namesake): string[] {
  const segments = path.split("::");
  const [crate = "", top = ""] = segments;
  if (!isDefinition) return segments.slice(1).map((_, at) => segments.slice(-2 - at).join("::"));
  if (!STD_CRATES.includes(crate)) return [path];
  const short = NESTING.test(top) ? segments.slice(1).join("::") : `${top}::${segments.at(-1)}`;
  return [short, `std::${short}`, path];
}

/** For each of some different types of one name, the shortest end of its path that no other has. */
export function distinctSpellings(namesakes: Namesake[]): string[] {
  const all = namesakes.map(spellingsOf);
  return all.map((own, at) => {
    const isTaken = (spelling: string) => all.some((others, place) => place !== at && others.includes(spelling));
    return own.find((spelling) => !isTaken(spelling)) ?? namesakes[at]?.path ?? "";
  });
}

/** Whether a path has these modules in this order, and perhaps others between them. */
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
