import { readTextFile } from "../../../io/files/toml-file.ts";
import { DocsError } from "../../../model/errors.ts";

export function readOwnText(file: string): { file: string; text: string } {
  const text = file.endsWith(".rs") ? readTextFile(file) : undefined;
  if (text === undefined) throw new DocsError("missing", `${file} is not a Rust file; name one, as in src/lib.rs:12`);
  return { file, text };
}

// These load a Markdown parser and the renderer, which most runs do without.

export const previewDocs: typeof import("./page.ts").previewDocs = async (...args) =>
  (await import("./page.ts")).previewDocs(...args);

export const docProblems: typeof import("./problems.ts").docProblems = async (...args) =>
  (await import("./problems.ts")).docProblems(...args);
