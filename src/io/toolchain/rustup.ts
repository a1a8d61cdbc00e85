import { existsSync } from "node:fs";
import { isAbsolute, join, type PlatformPath } from "node:path";
import { type MessageParts, partsOf } from "../../model/errors.ts";
import { stringOf, type Table, tableOf } from "../../model/table.ts";
import { ancestorsOf, namesIn } from "../files/folder-tree.ts";
import { parseToml, readTextFile, readToml } from "../files/toml-file.ts";
import { machineTriple, realPath } from "./machine.ts";
import { pathKey } from "./path-rules.ts";

// Works out from rustup's files which toolchain it would choose. Running rustup could install a toolchain, or run one
// that the project supplies.

export const FALLBACK_VARIABLE = "RUSTUP_OVERRIDE_UNIX_FALLBACK_SETTINGS";

export interface Choice {
  sysroot?: string;
  /** Why the toolchain that the project names is not the one chosen. */
  notice?: MessageParts;
}

export function installedSysroots(home: string): string[] {
  return namesIn(join(home, "toolchains")).map((name) => join(home, "toolchains", name));
}

const CHANNEL = /^((?:stable|beta|nightly|\d+\.\d+(?:\.\d+)?(?:-beta(?:\.\d+)?)?)(?:-\d{4}-\d\d-\d\d)?)(?:-(.+))?$/;
const TRIPLE_PARTS =
  /^(?:((?!pc-|unknown-|apple-|linux|gnu|msvc|musl|android)\w+)(?:-|$))?(.*?)-?((?:gnu|msvc|musl|android)\w*)?$/;

/** Completes a toolchain name such as `stable` or `nightly-gnu`, taking the missing parts of its triple from `host`. */
export function completedName(name: string, host: string): string {
  const [, channel, partial = ""] = CHANNEL.exec(name) ?? [];
  if (!channel) return name;
  const [given = [], usual = []] = [partial, host].map((triple) => TRIPLE_PARTS.exec(triple)?.slice(1));
  return [channel, ...usual.map((part, at) => given[at] || part)].filter(Boolean).join("-");
}

function installed(home: string, settings: Table, name: string): string | undefined {
  const stated = stringOf(settings.default_host_tuple) ?? stringOf(settings.default_host_triple);
  // Node cannot always tell glibc from musl, so the triple of the default toolchain is tried too.
  const hosts = stated ? [stated] : [machineTriple(), CHANNEL.exec(stringOf(settings.default_toolchain) ?? "")?.[2]];
  const names = namesIn(join(home, "toolchains"));
  const found = [name, ...hosts.flatMap((host) => (host ? completedName(name, host) : []))].find((each) =>
    names.includes(each),
  );
  return found && join(home, "toolchains", found);
}

/** The toolchain that `rustup override` set for exactly this folder. */
export function overrideOf(overrides: Table, folder: string, rules?: PlatformPath): string | undefined {
  const key = pathKey(folder, rules);
  return stringOf(Object.entries(overrides).find(([path]) => pathKey(path, rules) === key)?.[1]);
}

function toolchainFile(folder: string): { path: string; toolchain: Table } | undefined {
  for (const name of ["rust-toolchain", "rust-toolchain.toml"]) {
    const path = join(folder, name);
    const text = readTextFile(path)?.trim();
    if (text === undefined) continue;
    return {
      path,
      toolchain: /^[^\s=[]+$/.test(text)
        ? { channel: text }
        : tableOf(parseToml(readTextFile(path) ?? "", path).toolchain),
    };
  }
  return undefined;
}

function projectChoice(home: string, settings: Table, folder: string): Choice | undefined {
  for (const each of ancestorsOf(realPath(folder))) {
    const overridden = overrideOf(tableOf(settings.overrides), each);
    if (overridden) return { sysroot: installed(home, settings, overridden) };
    const file = toolchainFile(each);
    if (!file) continue;
    const channel = stringOf(file.toolchain.channel);
    if (file.toolchain.path !== undefined)
      return { notice: { subject: file.path, cause: "{subject} names a toolchain by path, which is never used" } };
    const sysroot = channel && installed(home, settings, channel);
    return sysroot || !channel
      ? { sysroot }
      : { notice: { subject: file.path, cause: `{subject} names the toolchain ${channel}, which is not installed` } };
  }
  return undefined;
}

/** The toolchain for `folder`, then the default one. `fallback` is the settings file that a wrapper names. */
export function rustupChoices(home: string, folder: string, fallback?: string): Choice[] {
  const choices: Choice[] = [];
  let settings: Table = {};
  try {
    settings = readToml(join(home, "settings.toml")) ?? {};
    const systemWide = fallback ?? process.env[FALLBACK_VARIABLE] ?? "/etc/rustup/settings.toml";
    if (process.platform !== "win32") settings.default_toolchain ??= readToml(systemWide)?.default_toolchain;
    const named = process.env.RUSTUP_TOOLCHAIN;
    const choice = named
      ? { sysroot: isAbsolute(named) && existsSync(named) ? named : installed(home, settings, named) }
      : projectChoice(home, settings, folder);
    if (choice) choices.push(choice);
  } catch (error) {
    choices.push({ notice: partsOf(error) });
  }
  return [...choices, { sysroot: installed(home, settings, stringOf(settings.default_toolchain) ?? "stable") }];
}
