// A compiler's message as a page. The message is kept in the cache, and its address names it by a hash.

export interface DiagnosticAddress {
  site: "diagnostic";
  /** `ID/E0277`, or with no code `ID/error`. `ID/file/N` is the N-th place in the user's code that the page links to. */
  file: string;
  fragment: string;
}

export interface StoredDiagnostic {
  severity: string;
  /** The message, and then each note. */
  texts: string[];
  /** The user's line. */
  code: string;
  /** By the name as it stands in a text. */
  urls: [name: string, url: string][];
  /** The first is where it was reported, unless that is in no file. */
  places: { file: string; line: number }[];
}

export function diagnosticAddress(id: string, rest: string): DiagnosticAddress {
  return { site: "diagnostic", file: `${id}/${rest}`, fragment: "" };
}

export function diagnosticKey({ file }: DiagnosticAddress): string {
  return `diagnostic ${file.split("/", 1)[0]}`;
}

/** The compiler's general explanation of its code. */
export function explanationFileOf({ file }: DiagnosticAddress): string | undefined {
  const code = /^\w+\/(E\d{4})$/.exec(file)?.[1];
  return code && `error_codes/${code}.html`;
}

export function placeNumberOf({ file }: DiagnosticAddress): number | undefined {
  const number = /^\w+\/file\/(\d+)$/.exec(file)?.[1];
  return number === undefined ? undefined : Number(number);
}

export interface QuotedName {
  /** Without generic arguments. For `<T as Trait>::Name` it is `Trait::Name`. */
  path: string;
  /** In the whole text. */
  start: number;
  end: number;
  /** The words in front of its backticks, if it is all that they hold. */
  lead?: string;
}

const PATH = /(?<![\w'#.])(?:[\p{L}_][\p{L}\p{N}_]*::(?:<[^<>]*>::)?)*[\p{L}_][\p{L}\p{N}_]*/gu;
const NOT_ITEMS =
  /^(_|[A-Z]\d*|[sS]elf|as|async|await|const|crate|dyn|extern|fn|for|impl|let|move|mut|pub|ref|unsafe|use|where)$/;

/** The names within a message's backticks. */
export function quotedNames(text: string): QuotedName[] {
  return [...text.matchAll(/`([^`]+)`/g)].flatMap(({ 1: quoted = "", index }) => {
    // `{closure@src/main.rs:3:9}` and `{integer}` are the compiler's own words.
    const code = quoted.replace(/\{[^{}]*@[^{}]*\}|\{(integer|float)\}/g, (own) => " ".repeat(own.length));
    return [...code.matchAll(PATH)].flatMap(({ 0: written, index: at }): QuotedName[] => {
      const [before, after] = [code.slice(0, at), code.slice(at + written.length)];
      const trait = / as ([\w:]+)(?:<[^<>]*>)?>::$/.exec(before)?.[1];
      // `Output = T` names no type, and nor does what follows another type's `::`.
      if (
        NOT_ITEMS.test(written) ||
        (/^ =[^=]|^:[^:]/.test(after) && /[<,(] ?$/.test(before)) ||
        (before.endsWith("::") && !trait)
      )
        return [];
      const path = (trait ? `${trait}::` : "") + written.replace(/::<[^<>]*>/g, "");
      const isAlone = /^[&.]?$/.test(before) && /^(\(\)|!)?$/.test(after);
      const start = index + 1 + at;
      return [{ path, start, end: start + written.length, lead: isAlone ? text.slice(0, index) : undefined }];
    });
  });
}
