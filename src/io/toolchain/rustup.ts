import { existsSync } from "node:fs";
import { isAbsolute, join } from "node:path";
import { messageOf } from "../../model/errors.ts";
import { stringOf, type Table, tableOf } from "../../model/table.ts";
import { ancestorsOf, namesIn } from "../files/folder-tree.ts";
import { parseToml, readTextFile, readToml } from "../files/toml-file.ts";

// rustup's choice is worked out from its files. Asking rustup itself could install a toolchain, or run a project's own.

export interface Choice {
  sysroot?: string;
  /** Why the toolchain that the project names is not the one chosen. */
  notice?: string;
}

export function installedSysroots(home: string): string[] {
  return namesIn(join(home, "toolchains")).map((name) => join(home, "toolchains", name));
}

function installed(home: string, channel: string): string | undefined {
  const names = namesIn(join(home, "toolchains"));
  // What follows the channel must be a host, not the date of `nightly-2026-01-01`.
  const name =
    names.find((each) => each === channel) ??
    names.find((each) => each.startsWith(`${channel}-`) && /^[a-z]/.test(each.slice(channel.length + 1)));
  return name && join(home, "toolchains", name);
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

function projectChoice(home: string, overrides: Table, folder: string): Choice | undefined {
  for (const each of ancestorsOf(folder)) {
    const overridden = stringOf(overrides[each]);
    if (overridden) return { sysroot: installed(home, overridden) };
    const file = toolchainFile(each);
    if (!file) continue;
    const channel = stringOf(file.toolchain.channel);
    if (file.toolchain.path !== undefined)
      return { notice: `${file.path} names a toolchain by path, which is never used` };
    const sysroot = channel && installed(home, channel);
    return sysroot || !channel
      ? { sysroot }
      : { notice: `${file.path} names the toolchain ${channel}, which is not installed` };
  }
  return undefined;
}

/** The toolchain for `folder`, then the default one. */
export function rustupChoices(home: string, folder: string): Choice[] {
  const choices: Choice[] = [];
  let settings: Table = {};
  try {
    settings = readToml(join(home, "settings.toml")) ?? {};
    const named = process.env.RUSTUP_TOOLCHAIN;
    const choice = named
      ? { sysroot: isAbsolute(named) && existsSync(named) ? named : installed(home, named) }
      : projectChoice(home, tableOf(settings.overrides), folder);
    if (choice) choices.push(choice);
  } catch (error) {
    choices.push({ notice: messageOf(error) });
  }
  return [...choices, { sysroot: installed(home, stringOf(settings.default_toolchain) ?? "stable") }];
}
