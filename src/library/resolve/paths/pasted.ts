// The items that a piece of code names: a path, a type, a call, the head of a declaration or a `use` line.

import { KINDS, type Kind, kindsOfFilter, MACRO_KINDS, TYPE_KINDS } from "../../../model/kind.ts";
import { primitiveOfType, splitKindPrefix, splitOutside } from "../../../model/path-text.ts";
import { type ItemPath, parsePath } from "../../../types/lookup.ts";

/** The alternative readings of one name. Each is tried only if those before it find nothing. */
export type Readings = ItemPath[];

const VISIBILITY = /^pub\b ?(\([^)]*\))? ?/;
const QUALIFIERS = /^((const|async|unsafe|default|extern( "")?) )+(?=fn |trait |impl\b)/;
const PLACEHOLDER = /^(\p{Lu}\d?|Self|_)$/u;

/** Puts pasted code on one line, drops its comments, empties its strings, and strips any backticks around it. */
export function tidied(text: string): string {
  return text
    .normalize("NFC")
    .replace(/"(?:\\.|[^"\\])*"|(?<=[^/])\/\/.*/g, (found) => (found.startsWith('"') ? '""' : ""))
    .replace(/\s+/g, " ")
    .trim()
    .replace(/^\[?`+ ?([^`]+?) ?`+\]?$/, "$1");
}

function pathsOfUseTree(tree: string, above: string[]): string[][] {
  const [, head = "", group] = /^([^{]*)(?:\{(.*))?$/.exec(tree.trim()) ?? [];
  const own = parsePath(head.replace(/ as .*/, "")).segments.filter((segment) => segment !== "*");
  const path = [...above, ...(above.length > 0 && own.at(-1) === "self" ? own.slice(0, -1) : own)];
  if (group === undefined) return head === "" ? [] : [path];
  return splitOutside(group.replace(/\} ?$/, ""), /,/y).flatMap((branch) => pathsOfUseTree(branch, path));
}

const primitive = (name: string, ...members: string[]): ItemPath =>
  members.length > 0
    ? { segments: ["std", name, ...members], ownerKinds: ["primitive"] }
    : { segments: ["std", name], kinds: ["primitive"] };

/** Reads a type. `&Foo` means `Foo`, but `&T` means the primitive `reference`. */
function readType(written: string): Readings {
  const pointee = written.replace(/^(&+ ?('\w+ ?)?(mut\b ?)?|\* ?(const|mut) )+/, "");
  const name = primitiveOfType(PLACEHOLDER.test(pointee) || written.startsWith("*") ? written : pointee);
  const inner = /^\(((?:dyn|impl) .*)\)$/.exec(pointee)?.[1];
  if (name && !inner) return [primitive(name)];
  const [, keyword, bounds] = /^(dyn |impl |\?|for ?<[^>]*> ?)(.*)/.exec(inner ?? pointee) ?? [];
  if (!bounds) return [readPath(pointee)];
  const [first = ""] = splitOutside(bounds, / ?\+ ?/y).filter((bound) => !bound.startsWith("'"));
  return [{ ...readPath(first.replace(/^(\?|for ?<[^>]*> ?)/, "")), kinds: ["trait"], isDyn: keyword === "dyn " }];
}

function readPath(written: string): ItemPath {
  const [head = ""] = splitOutside(written, / ?(\{|->|=| where\b)|(?<!:):(?!:)|(?<=!) ?[([]/y);
  return parsePath(head);
}

/** `<T as Trait>::member`, `<[T]>::member` and `[T]::member`. */
function readQualified(owner: string, rest: string): Readings {
  const member = readPath(rest);
  const [type = "", trait] = splitOutside(owner.replace(/^< ?(.*?) ?>$/, "$1"), / as /y);
  const of = ({ segments, kinds, isDyn }: ItemPath): ItemPath => ({
    segments: [...segments, ...member.segments],
    kinds: member.kinds,
    ownerKinds: kinds,
    isDyn,
  });
  const onType = readType(type).map((path) => ({ ...of(path), qualified: { type, trait } }));
  if (!trait) return onType;
  return [...(PLACEHOLDER.test(type) ? [] : onType), of({ ...readPath(trait), kinds: ["trait"] })];
}

function readImpl(header: string): Readings {
  const [subject = "", type] = splitOutside(splitOutside(header, / /y).slice(1).join(" "), / for /y);
  const asTrait = readType(`impl ${subject.replace(/^!/, "")}`);
  return type
    ? asTrait
    : [...asTrait, ...readType(subject).map((path) => ({ ...path, kinds: path.kinds ?? TYPE_KINDS }))];
}

function readName(text: string): Readings {
  const [, word, declared] =
    /^(fn|struct|enum|union|trait|type|mod|const|static|macro_rules!) (?:mut )?([^(].*)/.exec(text) ?? [];
  if (word && declared) return [{ ...readPath(declared), kinds: kindsOfFilter(word) ?? MACRO_KINDS }];
  if (/^impl[ <]/.test(text)) return readImpl(text.slice("impl".length));
  const [, ...calls] = splitOutside(text.replace(/(\?|\.await)+$/, ""), / ?(?<!\.)\.(?=[\p{L}_])/uy);
  const call = calls.at(-1);
  if (call && (text.startsWith(".") || call.includes("("))) {
    const kinds: Kind[] = call.includes("(") ? ["method"] : ["method", "field"];
    return [{ segments: readPath(call).segments, kinds }];
  }
  const bare = text.replace(/(\?|\.await)+$/, "");
  const [owner = "", ...rest] = splitOutside(bare, /::/y);
  if (rest.length > 0 && /^[<[(]|^\* ?(const|mut) \w+$/.test(owner)) return readQualified(owner, rest.join("::"));
  if (calls.length > 0) return [readPath(bare.replaceAll(".", "::"))];
  const readings = readType(bare);
  // For `r#type`, try items first and the keyword last.
  const kinds = KINDS.filter((kind) => kind !== "keyword");
  return /^r#\w+$/.test(bare) ? readings.flatMap((path) => [{ ...path, kinds }, path]) : readings;
}

/** Returns the readings of each item that the text names. Only a `use` line names several. */
export function readPasted(text: string): Readings[] {
  const { kinds, rest } = splitKindPrefix(text);
  const code = rest
    .replace(/[;, ]+$/, "")
    .replace(VISIBILITY, (found) => (found.endsWith(" ") ? "" : found))
    .replace(QUALIFIERS, "");
  if (/^(use|extern crate)[ {:]|^[\w:]+::(\{|\*$)/.test(code)) {
    const trees = code.split(/; ?/).map((line) => line.replace(VISIBILITY, "").replace(/^(use|extern crate)\b/, ""));
    return trees.flatMap((tree) => pathsOfUseTree(tree, [])).map((segments) => [{ segments }]);
  }
  return [readName(code).map((path) => ({ ...path, kinds: kinds ?? path.kinds }))];
}
