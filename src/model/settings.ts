import { homedir } from "node:os";
import { join, resolve } from "node:path";
import { DOCS_RS, RUST_DOCS } from "./address.ts";
import { DocsError } from "./errors.ts";
import { decodeComponent } from "./page.ts";
import { checkedTarget } from "./target.ts";

export interface Settings {
  cacheDir: string;
  dataDir: string;
  sysroot?: string;
  docsRsUrl: string;
  cratesIoUrl: string;
  stdUrl: string;
  /** The `user:password@` of the URLs above, stored separately so that no message, cache key or link contains it. */
  logins: { base: string; authorization: string }[];
  offline: boolean;
  /** How long a server may stay silent. A slow download that keeps moving has no deadline. */
  timeoutMs: number;
  /** The delay between background requests to one service. The public services also have a built-in minimum. */
  paceMs?: number;
  /** The target triple whose docs are read from docs.rs. */
  target?: string;
}

export const CRATES_IO = "https://crates.io";

type Environment = Record<string, string | undefined>;

/** Neovim's `stdpath()`, so that the CLI shares the editor's cache and downloads. */
function neovimFolder(which: "cache" | "data", env: Environment): string {
  const app = env.NVIM_APPNAME || "nvim";
  const configured = which === "cache" ? env.XDG_CACHE_HOME : env.XDG_DATA_HOME;
  if (process.platform !== "win32") {
    return join(configured || join(homedir(), which === "cache" ? ".cache" : ".local/share"), app);
  }
  const local = env.LOCALAPPDATA || join(homedir(), "AppData", "Local");
  return which === "cache"
    ? join(configured || env.TEMP || join(local, "Temp"), app)
    : join(configured || local, `${app}-data`);
}

export function expandPath(path: string, from = "."): string {
  return resolve(from, path.replace(/^~(?=$|[/\\])/, homedir()));
}

/** `keys` are the options given to `setup()`. Each overrides its `RUST_DOCS_` environment variable. */
export function resolveSettings(keys: Record<string, unknown>, env: Environment): Settings {
  const variable = (key: string) => `RUST_DOCS_${key.toUpperCase()}`;
  const read = (key: string) => String(keys[key] ?? env[variable(key)] ?? "") || undefined;
  const invalid = (key: string, expected: string) =>
    new DocsError("usage", {
      subject: key in keys ? key : variable(key),
      cause: `{subject} must be ${expected}, not "${read(key)?.replace(/[^/]*@/, "")}"`,
    });
  const logins: Settings["logins"] = [];
  const url = (key: string, fallback: string) => {
    const value = read(key) ?? fallback;
    if (!/^https?:\/\//.test(value) || !URL.canParse(value)) throw invalid(key, "an http or https address");
    const parsed = new URL(value);
    const login = Buffer.from(decodeComponent(`${parsed.username}:${parsed.password}`));
    [parsed.username, parsed.password] = ["", ""];
    const base = parsed.href.replace(/\/+$/, "");
    if (login.length > ":".length) logins.push({ base, authorization: `Basic ${login.toString("base64")}` });
    return base;
  };
  const offline = read("offline") ?? "0";
  if (!/^(0|1|true|false|yes|no)$/i.test(offline)) throw invalid("offline", "1 or 0");
  const timeoutMs = Number(read("timeout_ms") ?? 15_000);
  if (!(timeoutMs > 0 && timeoutMs < 2 ** 31)) throw invalid("timeout_ms", "a positive number of milliseconds");
  const paceMs = Number(read("pace_ms") ?? 0);
  if (!(paceMs >= 0 && paceMs < 2 ** 31)) throw invalid("pace_ms", "a number of milliseconds, 0 or more");
  const target = read("target");
  const sysroot = read("sysroot");
  return {
    cacheDir: expandPath(read("cache_dir") ?? join(neovimFolder("cache", env), "rust-docs")),
    dataDir: expandPath(read("data_dir") ?? join(neovimFolder("data", env), "rust-docs")),
    sysroot: sysroot && expandPath(sysroot),
    docsRsUrl: url("docs_rs_url", DOCS_RS),
    cratesIoUrl: url("crates_io_url", CRATES_IO),
    stdUrl: url("std_url", `${RUST_DOCS}/stable`),
    logins,
    offline: /^(1|true|yes)$/i.test(offline),
    timeoutMs: Math.ceil(timeoutMs),
    paceMs,
    target: target && checkedTarget(target, "target" in keys ? "target" : variable("target")),
  };
}
