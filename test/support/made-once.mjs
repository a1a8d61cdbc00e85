import { createHash } from "node:crypto";
import { existsSync, mkdirSync, readdirSync, readFileSync, renameSync, rmSync, statSync, utimesSync } from "node:fs";
import { join } from "node:path";
import { ROOT } from "../../scripts/dependencies.mjs";
import { STD_HTML, SYSROOT } from "./toolchain.mjs";

const PARENT = join(ROOT, ".deps", "made");
const UNUSED_KEPT_MS = 24 * 60 * 60 * 1000;
/** Identifies the toolchain: std's index page has its version. */
const TOOLCHAIN = [SYSROOT, readFileSync(join(STD_HTML, "std", "index.html"))];

function removeUnused() {
  for (const folder of readdirSync(PARENT).map((name) => join(PARENT, name))) {
    const usedAt = statSync(folder, { throwIfNoEntry: false })?.mtimeMs ?? 0;
    if (Date.now() - usedAt > UNUSED_KEPT_MS) rmSync(folder, { recursive: true, force: true });
  }
}

/**
 * Calls `make` with an empty folder, and returns that folder. All test files and later runs share it, until the
 * toolchain or one of `inputs` changes, so a test must not write to it.
 */
export function madeOnce(name, inputs, make) {
  const hash = [...TOOLCHAIN, ...inputs].reduce((sum, input) => sum.update(input), createHash("sha256"));
  const folder = join(PARENT, `${name}-${hash.digest("hex").slice(0, 16)}`);
  if (!existsSync(folder)) {
    const unfinished = `${folder}-${process.pid}`;
    rmSync(unfinished, { recursive: true, force: true });
    mkdirSync(unfinished, { recursive: true });
    removeUnused();
    make(unfinished);
    // Another test file may have made it meanwhile.
    if (existsSync(folder)) rmSync(unfinished, { recursive: true });
    else renameSync(unfinished, folder);
  }
  utimesSync(folder, new Date(), new Date());
  return folder;
}
