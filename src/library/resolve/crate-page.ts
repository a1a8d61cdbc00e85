// Works out which crate the user means, from a name or from the current buffer.

import { basename, isAbsolute } from "node:path";
import { dependencyAt } from "../../code/manifest-line.ts";
import { isWithin } from "../../io/toolchain/path-rules.ts";
import { parseBufferName } from "../../model/address.ts";
import { DocsError } from "../../model/errors.ts";
import { CRATE_PARTS, checkedPart, type ReleaseAddress } from "../../model/release-page.ts";
import { isCrateName, parseSource } from "../../model/source.ts";
import { releaseOfCopy } from "../catalog/packages/code.ts";
import { fileScope } from "../catalog/project-crates.ts";
import type { Context } from "../context.ts";

/** The name of a buffer, and for a Cargo.toml its text. `row` counts from 0. */
export interface Whereabouts {
  buffer: string;
  lines?: string[];
  row?: number;
}

/** `named` is `NAME[@VERSION]`. */
export async function resolveCrate(context: Context, named: string, part = "overview"): Promise<ReleaseAddress> {
  const file = checkedPart(part);
  const [name = "", ...versions] = named.split("@");
  if (!isCrateName(name) || versions.length > 1)
    throw new DocsError("usage", {
      subject: named,
      cause: '"{subject}" is not a crate',
      advice: "write NAME or NAME@VERSION",
    });
  // Called only to throw if the version is invalid.
  if (versions.length > 0) parseSource(named);
  const { addressIn, findPackage } = await import("../catalog/packages/packages.ts");
  return addressIn(await findPackage(context, name, versions[0]), file);
}

async function crateOfBuiltPage(context: Context, file: string): Promise<string> {
  const project = await context.project();
  const crate = project?.crates.find((each) => {
    const docs = project.docs.of(each);
    return docs && isWithin(file, `${docs.root}/${docs.library}`);
  });
  if (!crate) throw new DocsError("missing", { cause: "this page is of no crate of your project", advice: "name one" });
  return `${crate.name}@${crate.version}`;
}

export async function crateHere(context: Context, { buffer, lines = [], row = 0 }: Whereabouts): Promise<string> {
  const page = parseBufferName(buffer) ?? releaseOfCopy(buffer);
  if (page?.site === "crate" || page?.site === "release") return `${page.name}@${page.version}`;
  if (page?.site === "folder") return crateOfBuiltPage(context, page.file);
  if (page)
    throw new DocsError("missing", {
      cause: "this page comes with the toolchain, and not from a crate",
      advice: "name one",
    });
  const key = basename(buffer) === "Cargo.toml" ? dependencyAt(lines, row) : undefined;
  if (key) return key;
  const manifest = isAbsolute(buffer) ? (await fileScope(context, buffer))?.manifest : undefined;
  if (!manifest) throw new DocsError("usage", { cause: "name a crate, as in :RustDocs crate serde" });
  return `${manifest.name}@${manifest.version}`;
}

/** Resolves the arguments of `:RustDocs crate`. A lone part name, such as `features`, applies to the current crate. */
export async function resolveCrateWords(context: Context, words: string[], here: Whereabouts): Promise<ReleaseAddress> {
  if (words.length > 2) throw new DocsError("usage", { cause: "write :RustDocs crate [NAME[@VERSION]] [PART]" });
  const isPartAlone = words.length === 1 && CRATE_PARTS.some((part) => part === words[0]);
  const [named, part] = isPartAlone ? [undefined, words[0]] : words;
  return resolveCrate(context, named ?? (await crateHere(context, here)), part);
}
