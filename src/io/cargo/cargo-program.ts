import { execFile } from "node:child_process";
import { existsSync } from "node:fs";
import { join } from "node:path";
import { DocsError, throwIfCancelled } from "../../model/errors.ts";
import { oneLine } from "../../model/text.ts";
import { cargoHome } from "../toolchain/machine.ts";
import { findProgram } from "../toolchain/toolchain.ts";

export function findCargo(): string {
  const cargo = findProgram("cargo") ?? [join(cargoHome(), "bin", "cargo")].find((path) => existsSync(path));
  if (!cargo)
    throw new DocsError("missing", { cause: "cargo is not on PATH", advice: "install Rust from https://rustup.rs" });
  return cargo;
}

/** Throws with the first error that Cargo printed. */
export async function runCargo(args: string[], cwd: string, signal?: AbortSignal): Promise<void> {
  const env = { ...process.env, RUSTUP_AUTO_INSTALL: "0", CARGO_TERM_COLOR: "never" };
  const complaint = await new Promise<string | undefined>((resolve) => {
    execFile(findCargo(), args, { cwd, env, signal }, (error, _, stderr) =>
      resolve(error ? (/^error: (.*)/m.exec(stderr)?.[1] ?? error.message) : undefined),
    );
  });
  throwIfCancelled(signal);
  if (complaint) throw new DocsError("missing", { cause: `cargo ${args[0]} failed: ${oneLine(complaint)}` });
}
