import { execFileSync } from "node:child_process";
import { join } from "node:path";
import { scratch } from "../support/cli.mjs";

/**
 * Documents crates as docs.rs would, and gives them as releases of the stand-in.
 * Each is `{ name, version, files, type }`, and may use those before it.
 */
export function documented(crates) {
  const built = scratch();
  const run = (tool, args) => execFileSync(tool, args, { env: { ...process.env, RUSTC_BOOTSTRAP: "1" } });
  return crates.map(({ name, version, files, type = "lib" }, position) => {
    const folder = scratch(files);
    const used = crates.slice(0, position);
    const common = [join(folder, "lib.rs"), `--crate-name=${name}`, `--crate-type=${type}`, "--edition=2021"];
    common.push("--cap-lints=allow", "-L", built, ...used.map((each) => `--extern=${each.name}`));
    if (type === "proc-macro") common.push("--extern=proc_macro");
    if (position < crates.length - 1) run("rustc", [...common, "--out-dir", built]);
    const roots = used.map(
      (each) => `--extern-html-root-url=${each.name}=https://docs.rs/${each.name}/${each.version}/`,
    );
    const documenting = [...common, ...roots, "-Zunstable-options", `--crate-version=${version}`];
    run("rustdoc", [...documenting, "-o", join(folder, "html")]);
    run("rustdoc", [...documenting, "--output-format=json", "-o", folder]);
    return { name, version, library: name, html: join(folder, "html"), json: join(folder, `${name}.json`) };
  });
}
