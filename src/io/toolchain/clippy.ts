// What the toolchain's clippy says about its lints.

import { existsSync } from "node:fs";
import { homedir } from "node:os";
import { join, parse } from "node:path";
import { DocsError } from "../../model/errors.ts";

const PATIENCE_MS = 10_000;

/**
 * Runs the program straight from the sysroot and outside any project, so that rustup installs nothing and no project
 * config is read.
 */
async function run(sysroot: string | undefined, name: string, args: string[]): Promise<string> {
  const program = sysroot && join(sysroot, "bin", process.platform === "win32" ? `${name}.exe` : name);
  if (!program || !existsSync(program))
    throw new DocsError("missing", {
      cause: "the toolchain has no clippy",
      advice: "run `rustup component add clippy`",
    });
  const { execFile } = await import("node:child_process");
  const { CLIPPY_CONF_DIR, CARGO_MANIFEST_DIR, ...inherited } = process.env;
  const env = { ...inherited, RUSTUP_AUTO_INSTALL: "0" };
  return new Promise((resolve, reject) => {
    execFile(program, args, { cwd: parse(homedir()).root, env, timeout: PATIENCE_MS }, (error, output, complaint) => {
      if (!error || `${output}${complaint}`.startsWith("unknown lint")) resolve(error ? "" : output);
      else
        reject(
          new DocsError("damaged", { subject: program, cause: "{subject} failed", advice: "try `rustup update`" }),
        );
    });
  });
}

/** The lint's explanation in Markdown, or undefined if there is no such lint. */
export async function explainLint(sysroot: string | undefined, lint: string): Promise<string | undefined> {
  const text = /^[a-z]\w*$/.test(lint) ? await run(sysroot, "cargo-clippy", ["clippy", "--explain", lint]) : "";
  // An older clippy prints "unknown lint" and still exits with 0.
  return text.trim() === "" || text.startsWith("unknown lint") ? undefined : text;
}

export async function lintNames(sysroot: string | undefined): Promise<string[]> {
  const table = await run(sysroot, "clippy-driver", ["-Whelp"]);
  return [...table.matchAll(/^ *clippy::([\w-]+) /gm)].map(([, name = ""]) => name.replaceAll("-", "_"));
}
