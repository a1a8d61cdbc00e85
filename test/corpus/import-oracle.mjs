// What a `use` path means, worked out from rustdoc's JSON alone, and with none of the product's code.
import { readFileSync } from "node:fs";

/** The paths of a `use` tree. */
function leavesOf(tree) {
  const leaves = [];
  const prefixes = [""];
  for (const [, text, mark] of `${tree},`.matchAll(/([^{},]*)([{},])/g)) {
    const path = prefixes.at(-1) + text.replace(/\s+as\s+\w+/, "").replace(/\s/g, "");
    if (mark === "{") prefixes.push(path);
    else if (text.trim()) leaves.push(path.replace(/^::|::(self|\*)$/g, ""));
    if (mark === "}") prefixes.pop();
  }
  return leaves;
}

/** What the examples import from any crate. Their own modules and types are no crate's. */
function importsIn(docs) {
  const examples = docs
    .flatMap((text) => [...text.matchAll(/^ *```(.*)\n([\s\S]*?)^ *```/gm)])
    .filter(([, info]) => /^(rust|no_run|should_panic|ignore|edition\d+|[, ])*$/.test(info))
    .map(([, , code]) => code.replace(/^\s*#(?: |$)/gm, "").replace(/\/\*[\s\S]*?\*\/|\/\/.*/g, ""));
  const paths = examples.flatMap((code) =>
    [...code.matchAll(/^\s*(?:pub )?use ([\w\s:{},*]+);/gm)]
      .flatMap(([, tree]) => leavesOf(tree))
      .filter((path) => !new RegExp(`\\bmod ${path.split("::")[0]}\\b`).test(code)),
  );
  return [...new Set(paths)].filter((path) => /^(?!(crate|self|super)\b)[a-z]/.test(path));
}

export class ImportOracle {
  #crates = new Map();

  constructor(releases) {
    for (const release of releases) {
      const { root, index, paths, external_crates: externals } = JSON.parse(readFileSync(release.json, "utf8"));
      const docs = Object.values(index).flatMap((item) => (item.crate_id === 0 && item.docs) || []);
      this.#crates.set(release, { root, index, paths, externals, imports: importsIn(docs) });
    }
  }

  importsOf(release) {
    return this.#crates.get(release).imports;
  }

  /** The release that the examples of `from` mean by a library's name. */
  releaseOf(library, from) {
    return (
      [from, ...this.#crates.keys()].findLast((each) => each.library === library && each.name !== from.name) ??
      (from.library === library ? from : undefined)
    );
  }

  /** Each is `{ kind, path }` of a definition. One outside the corpus also has `rest`, what is left of the path, and `root`. */
  meanings(release, segments) {
    return this.#below(release, this.#crates.get(release).root, segments, []);
  }

  #below(release, id, segments, globs) {
    const { index, paths, externals } = this.#crates.get(release);
    const [summary, item] = [paths[id], index[id]];
    if (summary && summary.crate_id !== 0) {
      const home = this.releaseOf(summary.path[0], release);
      if (!home) return [{ ...summary, rest: segments, root: externals[summary.crate_id].html_root_url }];
      const [there] =
        Object.entries(this.#crates.get(home).paths).find(
          ([, { kind, path }]) => kind === summary.kind && path.join() === summary.path.join(),
        ) ?? [];
      return there ? this.#below(home, there, segments, []) : segments.length > 0 ? [] : [summary];
    }
    if (!item) return [];
    if (segments.length === 0) return [summary ?? { kind: Object.keys(item.inner)[0], path: [item.name] }];
    const [name, ...rest] = segments;
    const children = (item.inner.module?.items ?? item.inner.enum?.variants ?? []).flatMap((each) => index[each] ?? []);
    const named = children.flatMap((child) => {
      const { use } = child.inner;
      if (use) return !use.is_glob && use.name === name ? this.#below(release, use.id, rest, []) : [];
      return child.name === name ? this.#below(release, child.id, rest, []) : [];
    });
    if (named.length > 0) return named;
    return children.flatMap(({ inner: { use } }) =>
      use?.is_glob && !globs.includes(use.id) ? this.#below(release, use.id, segments, [...globs, use.id]) : [],
    );
  }
}
