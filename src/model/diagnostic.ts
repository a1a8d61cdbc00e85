// A compiler message shown as a page. The message is stored in the cache, under a hash that is the address's ID.

export interface DiagnosticAddress {
  site: "diagnostic";
  /** `ID/E0277`, or `ID/error` if there is no error code. `ID/file/N` is the N-th of the message's `places`. */
  file: string;
  fragment: string;
}

export interface StoredDiagnostic {
  severity: string;
  /** The message, and then each note. */
  texts: string[];
  /** The line of the user's code that the message is about. */
  code: string;
  /** A docs URL for each name, spelt as in `texts`. */
  urls: [name: string, url: string][];
  /** The lines of code that the page links to. The first is where the message was reported, if that is in a file. */
  places: { file: string; line: number }[];
}

export function diagnosticAddress(id: string, rest: string): DiagnosticAddress {
  return { site: "diagnostic", file: `${id}/${rest}`, fragment: "" };
}

export function diagnosticKey({ file }: DiagnosticAddress): string {
  return `diagnostic ${file.split("/", 1)[0]}`;
}

/** The toolchain's page that explains the message's error code, such as `error_codes/E0277.html`. */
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
  /** Offsets in the whole message, not within the backticks. */
  start: number;
  end: number;
  /** The text before the opening backtick. Set only if the backticks hold this name alone. */
  lead?: string;
}

const PATH = /(?<![\w'#.])(?:[\p{L}_][\p{L}\p{N}_]*::(?:<[^<>]*>::)?)*[\p{L}_][\p{L}\p{N}_]*/gu;
const NOT_ITEMS =
  /^(_|[A-Z]\d*|[sS]elf|as|async|await|const|crate|dyn|extern|fn|for|impl|let|move|mut|pub|ref|unsafe|use|where)$/;

/** The names within a message's backticks. */
export function quotedNames(text: string): QuotedName[] {
  return [...text.matchAll(/`([^`]+)`/g)].flatMap(({ 1: quoted = "", index }) => {
    // `{closure@src/main.rs:3:9}` and `{integer}` are the compiler's placeholders, not paths.
    const code = quoted.replace(/\{[^{}]*@[^{}]*\}|\{(integer|float)\}/g, (own) => " ".repeat(own.length));
    return [...code.matchAll(PATH)].flatMap(({ 0: written, index: at }): QuotedName[] => {
      const [before, after] = [code.slice(0, at), code.slice(at + written.length)];
      const trait = / as ([\w:]+)(?:<[^<>]*>)?>::$/.exec(before)?.[1];
      // Skip keywords, labels such as the `Output` of `Output = T`, and names after a type's `::`, as in `<T>::new`.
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
