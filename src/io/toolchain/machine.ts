import { existsSync, realpathSync } from "node:fs";
import { homedir } from "node:os";
import { join } from "node:path";
import { plainPath } from "./path-rules.ts";

const PROCESSORS: Record<string, string> = {
  x64: "x86_64",
  ia32: "i686",
  arm64: "aarch64",
  arm: "armv7",
  loong64: "loongarch64",
  ppc64: "powerpc64le",
  riscv64: "riscv64gc",
};
const SYSTEMS: Record<string, string> = { darwin: "apple-darwin", win32: "pc-windows-msvc", android: "linux-android" };

/** This machine's own target triple. */
export function machineTriple(): string {
  const { arch, platform } = process;
  const processor = PROCESSORS[arch] ?? arch;
  if (platform !== "linux") return `${processor}-${SYSTEMS[platform] ?? `unknown-${platform}`}`;
  return `${processor}-unknown-linux-${existsSync("/etc/alpine-release") ? "musl" : "gnu"}${arch === "arm" ? "eabihf" : ""}`;
}

export function cargoHome(): string {
  return plainPath(process.env.CARGO_HOME || join(homedir(), ".cargo"));
}

/** The path with symbolic links resolved, if it exists. */
export function realPath(path: string): string {
  try {
    return plainPath(realpathSync.native(path));
  } catch {
    return path;
  }
}
