import { existsSync, readFileSync, realpathSync } from "node:fs";
import { homedir } from "node:os";
import { delimiter, dirname, isAbsolute, join, parse } from "node:path";
import type { MessageParts } from "../../model/errors.ts";
import { namesIn, stampOf } from "../files/folder-tree.ts";
import { readTextFile } from "../files/toml-file.ts";
import { type Choice, installedSysroots, rustupChoices } from "./rustup.ts";
import { rustupProxyAt } from "./rustup-proxy.ts";

/** The documentation that a toolchain has on disk. */
export interface Toolchain {
  sysroot: string;
  htmlFolder?: string;
  jsonFolder?: string;
  /** `1.95.0` or `nightly`, as in the public address. */
  channel: string;
  /** Changes when the toolchain is updated. */
  stamp: string;
  notice?: MessageParts;
  /** Set when the active toolchain has no docs, so that these come from another one. It is the active one's sysroot. */
  activeSysroot?: string;
}

export function versionOfPage(html: string): string | undefined {
  return (/data-channel="([\w.]+)"/.exec(html) ??
    /data-rustdoc-version="(\d+\.\d+\.\d+)/.exec(html) ??
    /Version (\d+\.\d+\.\d+)/.exec(html))?.[1];
}

/** rustup's layout, then those of distributions: `rust-doc`, `rust-1.85-doc`, `rustc`. */
function docFolders(sysroot: string): string[] {
  const shared = [join(sysroot, "share", "doc"), ...(/^\/usr\/lib(64)?\/rust/.test(sysroot) ? ["/usr/share/doc"] : [])];
  return shared.flatMap((folder) =>
    ["rust", ...namesIn(folder).filter((name) => /^rust(c|-.*)$/.test(name))].map((name) => join(folder, name)),
  );
}

function toolchainAt(sysroot: string): Toolchain {
  const folders = docFolders(sysroot);
  const having = (part: string, file: string) =>
    folders.map((folder) => join(folder, part)).find((folder) => existsSync(join(folder, file)));
  const htmlFolder = having("html", "std/all.html");
  const jsonFolder = having("json", "std.json");
  const root = htmlFolder && join(htmlFolder, "std", "index.html");
  const channel = root && existsSync(root) ? versionOfPage(readFileSync(root, "latin1")) : undefined;
  const stamps = [
    htmlFolder && join(htmlFolder, "std", "all.html"),
    root,
    jsonFolder && join(jsonFolder, "std.json"),
  ].map((path) => (path ? stampOf(path) : ""));
  return { sysroot, htmlFolder, jsonFolder, channel: channel ?? "stable", stamp: [sysroot, ...stamps].join(" ") };
}

/** The compiler's version number, such as `1.95.0`, also for a nightly. */
export function compilerVersion({ sysroot, activeSysroot, htmlFolder }: Toolchain): string | undefined {
  const manifest = readTextFile(join(activeSysroot ?? sysroot, "lib", "rustlib", "multirust-channel-manifest.toml"));
  const listed = /^\[pkg\.rustc\]\nversion = "(\d+\.\d+\.\d+)/m.exec(manifest ?? "")?.[1];
  if (listed || activeSysroot || !htmlFolder) return listed;
  const root = readTextFile(join(htmlFolder, "std", "index.html")) ?? "";
  return /(?:data-rustdoc-version="|data-channel="|Version )(\d+\.\d+\.\d+)/.exec(root)?.[1];
}

export function findProgram(name: string): string | undefined {
  const file = process.platform === "win32" ? `${name}.exe` : name;
  // Skip relative entries of PATH, which could find a program inside the project.
  const folders = (process.env.PATH ?? "").split(delimiter).filter(isAbsolute);
  return folders.map((folder) => join(folder, file)).find((path) => existsSync(path));
}

function rustupHome(): string {
  return process.env.RUSTUP_HOME || join(homedir(), ".rustup");
}

/**
 * Asks a wrapper of `rustc`, such as Nix's or asdf's, for its sysroot. It runs outside any project, with rustup's
 * automatic installs off.
 */
async function askCompiler(rustc: string): Promise<string | undefined> {
  const { execFile } = await import("node:child_process");
  const options = { cwd: parse(homedir()).root, env: { ...process.env, RUSTUP_AUTO_INSTALL: "0" }, timeout: 5000 };
  return new Promise((resolve) => {
    execFile(rustc, ["--print", "sysroot"], options, (error, output) => resolve(error ? undefined : output.trim()));
  });
}

/** The toolchain whose docs apply in `folder`. If no toolchain has docs, it returns the active one. */
export async function findToolchain(
  folder: string,
  configuredSysroot: string | undefined,
): Promise<Toolchain | undefined> {
  if (configuredSysroot) return toolchainAt(configuredSysroot);
  const rustc = findProgram("rustc");
  const proxy = rustc === undefined ? undefined : rustupProxyAt(rustc);
  const candidates: (() => Choice[] | Promise<Choice[]>)[] = [
    () => (rustc && !proxy ? [{ sysroot: dirname(dirname(realpathSync(rustc))) }] : []),
    async () => (rustc && !proxy ? [{ sysroot: await askCompiler(rustc) }] : []),
    () => rustupChoices(rustupHome(), folder, proxy?.fallbackSettings),
    // If HOME has been changed, the place of the proxies on PATH still shows where rustup's home is.
    () =>
      rustc && proxy && !process.env.RUSTUP_HOME ? rustupChoices(join(rustc, "..", "..", "..", ".rustup"), folder) : [],
  ];
  let active: Toolchain | undefined;
  let notice: MessageParts | undefined;
  for (const choices of candidates) {
    for (const choice of await choices()) {
      const toolchain = choice.sysroot ? toolchainAt(choice.sysroot) : undefined;
      if (toolchain?.htmlFolder)
        return {
          ...toolchain,
          activeSysroot: active?.sysroot,
          notice: notice && { ...notice, fallback: `showing std ${toolchain.channel}` },
        };
      if (toolchain && existsSync(join(toolchain.sysroot, "lib", "rustlib"))) {
        active ??= toolchain;
        notice ??= {
          subject: toolchain.sysroot,
          cause: "the toolchain in {subject} has no docs (run `rustup component add rust-docs`)",
        };
      }
      notice ??= choice.notice;
    }
  }
  return active;
}

export function findInstalledChannel(channel: string): Toolchain | undefined {
  return installedSysroots(rustupHome())
    .map(toolchainAt)
    .find((toolchain) => toolchain.htmlFolder && toolchain.channel === channel);
}
