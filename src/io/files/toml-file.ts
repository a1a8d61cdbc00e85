import { readFileSync } from "node:fs";
import { parse, TomlError } from "smol-toml";
import { DocsError, diskProblem, errorCode } from "../../model/errors.ts";
import type { Table } from "../../model/table.ts";

/** Reads text, dropping a byte-order mark and converting line ends to `\n`. Returns undefined for a missing file. */
export function readTextFile(path: string): string | undefined {
  try {
    return readFileSync(path, "utf8")
      .replace(/^\ufeff/, "")
      .replaceAll("\r\n", "\n");
  } catch (error) {
    if (["ENOENT", "ENOTDIR", "EISDIR"].includes(errorCode(error) ?? "")) return undefined;
    throw new DocsError("disk", { subject: path, cause: `cannot read {subject}: ${diskProblem(error)}` });
  }
}

export function parseToml(text: string, path: string): Table {
  try {
    return parse(text, { integersAsBigInt: "asNeeded" });
  } catch (error) {
    if (!(error instanceof TomlError)) throw error;
    const damaged = (cause: string, advice: string) => new DocsError("damaged", { subject: path, cause, advice });
    if (text.includes("\0")) throw damaged("{subject} is not UTF-8 text", "save it as UTF-8");
    if (/\r(?!\n)/.test(text)) throw damaged("{subject} has lines that end in a bare CR", "save it with LF");
    if (/^<{7} /m.test(text)) throw damaged(`{subject}:${error.line}: a merge conflict`, "resolve it");
    const reason = error.message.split("\n")[0]?.replace("Invalid TOML document: ", "");
    throw damaged(`{subject}:${error.line}: ${reason}`, "fix that line");
  }
}

export function readToml(path: string): Table | undefined {
  const text = readTextFile(path);
  return text === undefined ? undefined : parseToml(text, path);
}
