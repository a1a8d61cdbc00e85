import { spawn } from "node:child_process";
import { existsSync } from "node:fs";
import { join, resolve } from "node:path";
import { createInterface } from "node:readline";
import { DocsError, throwIfCancelled } from "../../model/errors.ts";
import type { Effort } from "../../model/task.ts";
import { oneLine } from "../../model/text.ts";
import { cargoHome } from "../toolchain/machine.ts";
import { findProgram } from "../toolchain/toolchain.ts";

/** In the shape of a quickfix entry. */
export interface Diagnostic {
  filename?: string;
  lnum?: number;
  col?: number;
  type: "E" | "W";
  text: string;
}

interface CargoMessage {
  reason?: string;
  message?: {
    level: string;
    message: string;
    code: { code: string } | null;
    spans: { is_primary: boolean; file_name: string; line_start: number; column_start: number }[];
  };
}

function diagnosticOf(line: string, root: string): Diagnostic | undefined {
  let parsed: CargoMessage;
  try {
    parsed = JSON.parse(line);
  } catch {
    return undefined;
  }
  const { message } = parsed;
  const span = message?.spans.find((each) => each.is_primary);
  if (parsed.reason !== "compiler-message" || !message || !span) return undefined;
  const code = message.code && /^E\d+$/.test(message.code.code) ? `${message.code.code}: ` : "";
  const place = { filename: resolve(root, span.file_name), lnum: span.line_start, col: span.column_start };
  return { ...place, type: message.level.startsWith("error") ? "E" : "W", text: oneLine(code + message.message) };
}

/** Runs `cargo doc`, which runs the project's build scripts: only ever because the user asked for it. */
export async function runCargoDoc(
  root: string,
  isOffline: boolean,
  effort: Effort,
): Promise<{ succeeded: boolean; diagnostics: Diagnostic[] }> {
  const cargo = findProgram("cargo") ?? [join(cargoHome(), "bin", "cargo")].find((path) => existsSync(path));
  if (!cargo) throw new DocsError("missing", "cargo is not on PATH; install Rust from https://rustup.rs");
  const args = ["doc", "--workspace", "--message-format=json", "--color=never", ...(isOffline ? ["--offline"] : [])];
  const env = { ...process.env, RUSTUP_AUTO_INSTALL: "0" };
  const child = spawn(cargo, args, { cwd: root, env, signal: effort.signal, stdio: ["ignore", "pipe", "pipe"] });
  const diagnostics = new Map<string, Diagnostic>();
  const complaints: string[] = [];
  createInterface(child.stdout).on("line", (line) => {
    const diagnostic = diagnosticOf(line, root);
    // Checking and documenting report the same error once each.
    if (diagnostic) diagnostics.set(JSON.stringify(diagnostic), diagnostic);
  });
  createInterface(child.stderr).on("line", (line) => {
    if (line.startsWith("error") || complaints.length > 0) complaints.push(oneLine(line));
    else if (line.trim()) effort.report?.(oneLine(line).replace(/ \(.*/, ""));
  });
  const status = await new Promise((done) => {
    child.on("close", done).on("error", (error) => done(complaints.push(error.message)));
  });
  throwIfCancelled(effort.signal);
  const found = [...diagnostics.values()].sort((a, b) => a.type.localeCompare(b.type));
  const isUnexplained = status !== 0 && !found.some(({ type }) => type === "E");
  const own = isUnexplained ? complaints.filter(Boolean).map((text): Diagnostic => ({ type: "E", text })) : [];
  return { succeeded: status === 0, diagnostics: [...own, ...found] };
}
