import { sectionDefining } from "../../index/books/terms.ts";
import type { Address } from "../../model/address.ts";
import { DocsError } from "../../model/errors.ts";
import { search } from "../../search/search.ts";
import { addressOfRow } from "../catalog/entries.ts";
import { loadSource } from "../catalog/sources.ts";
import type { Context } from "../context.ts";
import { verifyAddress } from "./anchors.ts";

const CLIPPY_GROUPS = "correctness suspicious complexity perf style pedantic restriction cargo nursery".split(" ");

function clippyAddress(lint: string): Address {
  if (lint === "all") return { site: "toolchain", version: "stable", file: "clippy/index.html", fragment: "" };
  return CLIPPY_GROUPS.includes(lint)
    ? { site: "toolchain", version: "stable", file: "clippy/lints.html", fragment: lint }
    : { site: "clippy", file: lint, fragment: "" };
}

/** A lint or a group of them, as an attribute names it: `dead_code`, `clippy::ptr_arg`, `rustdoc::bare_urls`. */
export async function findLint(context: Context, written: string): Promise<Address> {
  const name = written.replaceAll("-", "_").toLowerCase();
  if (name.startsWith("clippy::")) return verifyAddress(context, clippyAddress(name.slice("clippy::".length)));
  const books = await loadSource(context, "books");
  for (const { index } of books) {
    const row = sectionDefining(index, "lint", name);
    if (row !== undefined) return addressOfRow(context, { index, row });
  }
  const near = search(books, name.replace(/.*::/, ""), 30)
    .hits.flatMap(({ index, row }) => /\blint=(\S+)/.exec(index.detail(row))?.[1] ?? [])
    .slice(0, 3);
  const advice = near.length > 0 ? `did you mean ${near.join(", ")}?` : undefined;
  throw new DocsError("missing", { subject: written, cause: "no lint named {subject}", advice });
}
