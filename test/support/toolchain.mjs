import { existsSync } from "node:fs";
import { join } from "node:path";
import { outputOf } from "../../scripts/tools.mjs";

export const SYSROOT = process.env.TEST_SYSROOT ?? outputOf("rustc", ["--print", "sysroot"])?.trim() ?? "";

export function htmlOf(sysroot) {
  return ["rust", "rust-doc"]
    .map((name) => join(sysroot, "share", "doc", name, "html"))
    .find((folder) => existsSync(join(folder, "std")));
}

export const STD_HTML = htmlOf(SYSROOT);
