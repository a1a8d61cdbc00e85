import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { scratch } from "../support/cli.mjs";
import { madeOnce } from "../support/made-once.mjs";

function document(crates, built) {
  const run = (tool, args) => execFileSync(tool, args, { env: { ...process.env, RUSTC_BOOTSTRAP: "1" } });
  for (const [position, { name, version, files, type = "lib" }] of crates.entries()) {
    const used = crates.slice(0, position);
    const common = [join(scratch(files), "lib.rs"), `--crate-name=${name}`, `--crate-type=${type}`, "--edition=2021"];
    common.push("--cap-lints=allow", "-L", built, ...used.map((each) => `--extern=${each.name}`));
    if (type === "proc-macro") common.push("--extern=proc_macro");
    if (position < crates.length - 1) run("rustc", [...common, "--out-dir", built]);
    const roots = used.map(
      (each) => `--extern-html-root-url=${each.name}=https://docs.rs/${each.name}/${each.version}/`,
    );
    const documenting = [...common, ...roots, "-Zunstable-options", `--crate-version=${version}`];
    run("rustdoc", [...documenting, "-o", join(built, name, "html")]);
    run("rustdoc", [...documenting, "--output-format=json", "-o", join(built, name)]);
  }
}

/**
 * Documents crates as docs.rs would, and returns them as releases for the stand-in.
 * Each is `{ name, version, files, type }`, and may use those before it.
 */
export function documented(crates) {
  const inputs = [readFileSync(import.meta.filename), JSON.stringify(crates)];
  const built = madeOnce("docs", inputs, (folder) => document(crates, folder));
  return crates.map(({ name, version }) => {
    const folder = join(built, name);
    return { name, version, library: name, html: join(folder, "html"), json: join(folder, `${name}.json`) };
  });
}
