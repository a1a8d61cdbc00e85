import type { PackageExample } from "../../../io/cargo/package/package.ts";
import { staysInside } from "../../../model/address.ts";
import { failedWith } from "../../../model/errors.ts";
import { IN_PACKAGE } from "../../../model/release-page.ts";
import { Span } from "../../../render/span.ts";
import { type FoundPackage, findPackage } from "../../catalog/packages/packages.ts";
import type { WritePage } from "../written.ts";
import { code, finishPage, listItem, startPage, urlOfPart, words, writeAbsence } from "./frame.ts";

const LICENCE = /copyright|licen[sc]e|spdx/i;
const LONGEST_SUMMARY = 200;

/** The first line of the file's own docs, else of a comment at its top that is not a licence, else of an item's docs. */
export function firstDocLine(rust: string): string {
  const head = rust.slice(0, 20_000);
  const inner = /^[ \t]*\/\/!.*(?:\n[ \t]*\/\/!.*)*|^\/\*![\s\S]*?(?=\*\/)/m.exec(head)?.[0];
  const top = /^\s*(\/\/.*(?:\n\/\/.*)*)/.exec(head)?.[1];
  const lines = (inner ?? (top && !LICENCE.test(top) ? top : (/^\/\/\/ .*/m.exec(head)?.[0] ?? ""))).split("\n");
  const texts = lines.map((line) => line.replace(/^\s*(\/\/[!/]?|\/\*!|\*(?= |$))?\s*(#+ )?/, "").trim());
  return texts.find((text) => /[\p{L}\p{N}]/u.test(text) && !text.startsWith("```"))?.slice(0, LONGEST_SUMMARY) ?? "";
}

/** An example's first doc line, in which code spans stay code and the rest is escaped. */
function summaryOf({ package: own }: FoundPackage, { path }: PackageExample): Span {
  try {
    const pieces = firstDocLine(own.files.read(path) ?? "").split(/\[?`([^`]+)`\]?/);
    const edge = (text: string, pattern: RegExp) => (pattern.test(text) ? " " : "");
    return pieces.reduce(
      (line, text, at) =>
        at % 2 === 1
          ? line.add(code(text))
          : line
              .add(edge(text, /^\s/))
              .add(words(text))
              .add(edge(text, /\S\s+$/)),
      new Span(),
    );
  } catch (error) {
    if (!failedWith(error, "limit")) throw error;
    return new Span();
  }
}

export const writeExamples: WritePage = async (context, { name, version }) => {
  const found = await findPackage(context, name, version);
  const { examples, files, features } = found.package;
  const out = startPage(found, "examples");
  const present = examples.filter(({ path }) => staysInside(path) && files.has(path));
  if (present.length === 0) writeAbsence(out, found, "examples");
  for (const example of present) {
    const summary = summaryOf(found, example);
    const needs = example.requiredFeatures.map((feature) =>
      code(feature, Object.hasOwn(features, feature) ? urlOfPart(found, "features", feature) : undefined),
    );
    out.anchor(example.name);
    listItem(
      out,
      code(example.name, urlOfPart(found, IN_PACKAGE + example.path)),
      summary.text ? Span.of(": ").add(summary) : "",
      needs.length > 0 ? Span.of(" (needs ").add(Span.join(needs, ", ")).add(")") : "",
    );
  }
  const guide = found.package.find("examples/README.md");
  if (guide)
    out.paragraph(
      Span.of("See also ")
        .add(code(guide, urlOfPart(found, IN_PACKAGE + guide)))
        .add("."),
    );
  return finishPage(found, "examples", out);
};
