import { accessSync, constants, existsSync } from "node:fs";
import { join } from "node:path";
import { ancestorsOf } from "../../io/files/folder-tree.ts";
import { loadAddon } from "../../io/files/gzip.ts";
import { messageOf, sentenceOf } from "../../model/errors.ts";
import { formatBytes } from "../../model/limits.ts";
import type { Context } from "../context.ts";

export interface Finding {
  level: "ok" | "info" | "warn" | "error";
  text: string;
}

function writable(what: string, folder: string): Finding {
  try {
    accessSync(ancestorsOf(folder).find((each) => existsSync(each)) ?? folder, constants.W_OK);
    return { level: "ok", text: `${what}: ${folder}` };
  } catch {
    return { level: "warn", text: `${what}: ${folder} is not writable; choose another in setup()` };
  }
}

async function toolchainFindings(context: Context): Promise<Finding[]> {
  const { stdUrl, offline } = context.library.settings;
  const toolchain = await context.toolchain();
  if (!toolchain?.htmlFolder) {
    const meanwhile = offline ? "" : `; until then std comes from ${stdUrl}`;
    return [
      {
        level: offline ? "error" : "warn",
        text: `no toolchain docs are installed; run \`rustup component add rust-docs\`${meanwhile}`,
      },
    ];
  }
  const hasRustSrc = existsSync(join(toolchain.sysroot, "lib", "rustlib", "src", "rust"));
  return [
    { level: "ok", text: `std ${toolchain.channel}: ${toolchain.htmlFolder}` },
    ...(toolchain.notice ? [{ level: "warn", text: sentenceOf(toolchain.notice) } as const] : []),
    { level: "info", text: `std is indexed from its ${toolchain.jsonFolder ? "JSON" : "HTML"}` },
    {
      level: "info",
      text: hasRustSrc ? "rust-src is installed" : "without rust-src, std's source opens as a read-only copy",
    },
  ];
}

async function projectFinding(context: Context): Promise<Finding> {
  try {
    const project = await context.project();
    if (!project) return { level: "info", text: "not in a Cargo project" };
    const count = project.crates.filter(({ role }) => role === "direct").length;
    return {
      level: "ok",
      text: `project ${project.root}: ${count} direct dependencies${project.locked ? "" : ", no lock file yet"}`,
    };
  } catch (error) {
    return { level: "error", text: messageOf(error) };
  }
}

/** Looks at this machine only; it sends no request. */
export async function checkHealth(context: Context): Promise<Finding[]> {
  const { settings, downloads } = context.library;
  const kept = downloads.list();
  return [
    ...(await toolchainFindings(context)),
    await projectFinding(context),
    writable("cache_dir", settings.cacheDir),
    writable("data_dir", settings.dataDir),
    {
      level: "info",
      text: `downloads: ${kept.length}, ${formatBytes(kept.reduce((sum, { bytes }) => sum + bytes, 0))}`,
    },
    {
      level: "info",
      text: settings.offline
        ? "offline: no request is sent"
        : `crates come from ${settings.docsRsUrl} and ${settings.cratesIoUrl}`,
    },
    {
      level: "info",
      text: (await loadAddon()) ? "zlib-sync is installed" : "zlib-sync is not installed; node:zlib does its work",
    },
  ];
}
