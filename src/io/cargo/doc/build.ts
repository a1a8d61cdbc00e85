import { spawn } from "node:child_process";
import { basename, dirname, resolve } from "node:path";
import { createInterface } from "node:readline";
import { throwIfCancelled } from "../../../model/errors.ts";
import type { RequestOptions } from "../../../model/task.ts";
import { oneLine } from "../../../model/text.ts";
import { plainPath } from "../../toolchain/path-rules.ts";
import { findCargo } from "../cargo-program.ts";
import type { BuiltDocs } from "./folders.ts";

/** In the shape of a quickfix entry. */
export interface Diagnostic {
  filename?: string;
  lnum?: number;
  col?: number;
  type: "E" | "W";
  text: string;
}

export interface DocOutcome {
  succeeded: boolean;
  /** Errors first. */
  diagnostics: Diagnostic[];
  built: BuiltDocs[];
  /** The entries of `built` that this run rewrote, because they were out of date. */
  written: BuiltDocs[];
  /** The lines of Cargo's output that are not JSON messages. */
  printed: string[];
}

interface CargoMessage {
  reason?: string;
  package_id?: string;
  filenames?: string[];
  fresh?: boolean;
  message?: {
    level: string;
    message: string;
    code: { code: string } | null;
    spans: { is_primary: boolean; file_name: string; line_start: number; column_start: number }[];
  };
}

/** A line may not be JSON, since a procedural macro can print anything. */
function parseMessage(line: string): CargoMessage {
  try {
    return JSON.parse(line) ?? {};
  } catch {
    return {};
  }
}

/** A package id is `SOURCE#NAME@VERSION` or `…/NAME#VERSION`. An older Cargo writes `NAME VERSION (SOURCE)`. */
function docsOf({ package_id: id = "", filenames = [] }: CargoMessage): BuiltDocs[] {
  const [, name, version] =
    /^(\S+) (\S+) \(/.exec(id) ?? /#([^@]+)@(.+)$/.exec(id) ?? /([^/?]+)(?:\?.*)?#(.+)$/.exec(id) ?? [];
  if (!name || !version) return [];
  const folders = filenames.filter((file) => basename(file) === "index.html").map((file) => dirname(plainPath(file)));
  return folders.map((folder) => ({ name, version, root: dirname(folder), library: basename(folder) }));
}

function diagnosticOf(parsed: CargoMessage, root: string): Diagnostic | undefined {
  const { message } = parsed;
  const span = message?.spans?.find((each) => each.is_primary);
  if (parsed.reason !== "compiler-message" || !message || !span) return undefined;
  const code = message.code && /^E\d+$/.test(message.code.code) ? `${message.code.code}: ` : "";
  const place = { filename: resolve(root, span.file_name), lnum: span.line_start, col: span.column_start };
  return { ...place, type: message.level.startsWith("error") ? "E" : "W", text: oneLine(code + message.message) };
}

/** Cargo runs the project's build scripts, so this is only ever done because the user asked for it. */
export async function runCargo(
  args: string[],
  folder: string,
  root: string,
  options: RequestOptions,
): Promise<DocOutcome> {
  const env = { ...process.env, RUSTUP_AUTO_INSTALL: "0" };
  const child = spawn(findCargo(), [...args, "--color=never"], {
    cwd: folder,
    env,
    signal: options.signal,
    stdio: ["ignore", "pipe", "pipe"],
  });
  const diagnostics: Diagnostic[] = [];
  const built: BuiltDocs[] = [];
  const written: BuiltDocs[] = [];
  const printed: string[] = [];
  const complaints: string[] = [];
  createInterface(child.stdout).on("line", (line) => {
    const message = parseMessage(line);
    const diagnostic = diagnosticOf(message, root);
    if (diagnostic) diagnostics.push(diagnostic);
    const docs = docsOf(message);
    built.push(...docs);
    if (!message.fresh) written.push(...docs);
    if (!message.reason) printed.push(line);
  });
  createInterface(child.stderr).on("line", (line) => {
    if (line.startsWith("error") || complaints.length > 0) complaints.push(oneLine(line));
    else if (line.trim()) options.report?.(oneLine(line).replace(/ \(.*/, ""));
  });
  const status = await new Promise((done) => {
    child.on("close", done).on("error", (error) => done(complaints.push(error.message)));
  });
  throwIfCancelled(options.signal);
  const found = diagnostics.toSorted((a, b) => a.type.localeCompare(b.type));
  const isUnexplained = status !== 0 && !found.some(({ type }) => type === "E");
  const own = isUnexplained ? complaints.filter(Boolean).map((text): Diagnostic => ({ type: "E", text })) : [];
  return { succeeded: status === 0, diagnostics: [...own, ...found], built, written, printed };
}
