// Clippy's lints as a site: each file is a lint's name, and its page is made from `--explain`.

import { explainLint, lintNames } from "../../../io/toolchain/clippy.ts";
import { CLIPPY_LINTS } from "../../../model/address.ts";
import { DocsError } from "../../../model/errors.ts";
import { NameMatcher } from "../../../search/names/name-matcher.ts";
import type { Context } from "../../context.ts";
import type { Site } from "./sites.ts";

async function unknownLint(sysroot: string | undefined, lint: string): Promise<DocsError> {
  const matcher = new NameMatcher(lint);
  const near = (await lintNames(sysroot).catch(() => []))
    .map((name) => ({ name: `clippy::${name}`, score: matcher.scoreText(name) }))
    .filter(({ score }) => score > 0)
    .sort((a, b) => b.score - a.score)
    .slice(0, 3);
  const advice = near.length > 0 ? `did you mean ${near.map(({ name }) => name).join(", ")}?` : undefined;
  return new DocsError("missing", {
    subject: lint,
    cause: "the toolchain's clippy has no lint named {subject}",
    advice,
  });
}

export async function clippySite(context: Context): Promise<Site> {
  const sysroot = (await context.toolchain())?.sysroot;
  return {
    url: `${CLIPPY_LINTS}#`,
    label: "clippy",
    async read(lint) {
      const explanation = await explainLint(sysroot, lint);
      if (explanation === undefined) throw await unknownLint(sysroot, lint);
      const { marked } = await import("marked");
      const markdown = explanation.replace(/^### /gm, "## ").replace(/^```(no_run|ignore|compile_fail).*/gm, "```rust");
      return `<main><h1>clippy::${lint}</h1>${await marked.parse(markdown)}</main>`;
    },
    stamp: () => "",
    address: (file, fragment) => ({ site: "clippy", file, fragment }),
    plan: () => Promise.reject(new DocsError("missing", { cause: "this page is not about an item" })),
  };
}
