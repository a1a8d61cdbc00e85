// The corpus is real documentation of std and of published crates. It is not part of the repository.
import { execFileSync } from "node:child_process";
import { existsSync, mkdirSync, readdirSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { ROOT } from "../../scripts/dependencies.mjs";
import { nonEmpty } from "./assertions.mjs";

export const CORPUS = process.env.CORPUS_DIR ?? join(ROOT, "..", "shared", "corpus");
export const NO_CORPUS = !existsSync(join(CORPUS, "crates")) && "there is no corpus; set CORPUS_DIR";

/** Unpacks an archive once for all runs, and returns the folder that it holds. */
export function unpacked(archive) {
  const folder = join(tmpdir(), "rust-docs-corpus", archive.replace(/^.*\/|\.tar\.xz$/g, ""));
  if (!existsSync(join(folder, "unpacked"))) {
    mkdirSync(folder, { recursive: true });
    execFileSync("tar", ["xf", join(CORPUS, archive), "-C", folder, "--strip-components=1"]);
    writeFileSync(join(folder, "unpacked"), "");
  }
  return folder;
}

export function unpackCorpus() {
  const names = NO_CORPUS ? [] : readdirSync(CORPUS, { recursive: true });
  for (const name of names.filter((each) => each.endsWith(".tar.xz"))) unpacked(name);
}

export function corpusSysroot() {
  return unpacked(readdirSync(CORPUS).find((name) => /^std-.*\.tar\.xz$/.test(name)));
}

/** The corpus's crates, as releases for the stand-in. */
export function corpusReleases(isWanted = () => true) {
  const archives = NO_CORPUS ? [] : nonEmpty(readdirSync(join(CORPUS, "crates")).filter(isWanted));
  return archives.map((archive) => {
    const [, name, version] = /^(.*)-(\d[^-]*)\.tar\.xz$/.exec(archive);
    const folder = unpacked(`crates/${archive}`);
    const html = join(folder, "html");
    const library = readdirSync(html).find((each) => existsSync(join(html, each, "all.html")));
    return { name, version, library, html, json: join(folder, "rustdoc.json") };
  });
}

export function newerRelease(name, version) {
  const folder = unpacked(`newer/${name}-${version}.tar.xz`);
  return { name, version, library: name, html: join(folder, "html"), json: join(folder, "rustdoc.json") };
}
