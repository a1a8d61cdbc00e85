import { setTimeout as sleep } from "node:timers/promises";
import type { Entry } from "../../../model/entry.ts";
import { throwIfCancelled } from "../../../model/errors.ts";
import { inSlices, type Steps } from "../../../model/steps.ts";
import { displayWidth } from "../../../model/text.ts";
import { padded, Span } from "../../../render/span.ts";
import type { PageWriter } from "../../../render/writer.ts";
import { type Feature, featuresOf } from "../../catalog/packages/features.ts";
import { type FoundPackage, findPackage } from "../../catalog/packages/packages.ts";
import { loadSource } from "../../catalog/sources.ts";
import type { Context } from "../../context.ts";
import type { WritePage, WrittenPage } from "../written.ts";
import { urlOfDependency } from "./dependencies.ts";
import { apiUrl, code, finishPage, listItem, startPage, urlOfPart, words } from "./frame.ts";
import { gatedItems, writeGated } from "./gated-items.ts";
import { packageLinks } from "./package-links.ts";
import { writeUntrusted } from "./untrusted-markdown.ts";

/** How long to wait for the index: `draft` before showing the page without its items, and `whole` before giving up. */
const PATIENCE_MS = { draft: 250, whole: 12_000 };

type Gated = Map<string, Entry[]> | "pending" | undefined;

/** An entry such as `std`, `dep:serde` or `serde?/derive`, as a link to what it turns on. */
function entryLink(found: FoundPackage, names: Set<string>, entry: string): Span {
  if (names.has(entry)) return code(entry, urlOfPart(found, "features", entry));
  const [key, feature] = entry.replace(/^dep:/, "").split(/\??\//);
  const declared = found.package.manifest.dependencies.find((each) => each.key === key);
  return code(entry, declared && urlOfDependency(found, declared, feature));
}

function summaryOf({ used }: FoundPackage, features: Feature[]): string {
  const count = (test: (feature: Feature) => unknown) => features.filter(test).length;
  const all = `${features.length} feature${features.length === 1 ? "" : "s"}, ${count((each) => each.default)} on by default`;
  if (!used) return `${all}.`;
  const doubt = features.some(({ enabled }) => enabled === undefined)
    ? " A dependency that Cargo has not fetched may turn on more."
    : "";
  return `${all}, ${count((each) => each.enabled)} on in this project.${doubt}`;
}

/** A row for each feature: whether it is on by default, and in this project where that is known. */
function writeTable(out: PageWriter, found: FoundPackage, features: Feature[]): void {
  const state = (isOn: boolean | undefined) => Span.of(isOn === undefined ? "?" : isOn ? "on" : "off");
  const rows = [
    ["Feature", "Default", "This project"].map((title) => Span.of(title)),
    ...features.map(({ name, default: isDefault, enabled }) => [
      words(name, urlOfPart(found, "features", name)).replace(/\|/g, "\\|"),
      state(isDefault),
      state(enabled),
    ]),
  ].map((cells) => cells.slice(0, found.used ? 3 : 2));
  const widths = (rows[0] ?? []).map((_, at) =>
    rows.reduce((most, cells) => Math.max(most, displayWidth(cells[at]?.text ?? "")), 0),
  );
  out.gap();
  for (const cells of rows.toSpliced(
    1,
    0,
    widths.map((width) => Span.of("-".repeat(width))),
  ))
    out.line(
      Span.of("| ")
        .add(
          Span.join(
            cells.map((cell, at) => padded(cell, widths[at] ?? 0)),
            " | ",
          ),
        )
        .add(" |"),
    );
  out.gap();
}

function* featuresPage(found: FoundPackage, features: Feature[], gated: Gated): Steps<WrittenPage> {
  const out = startPage(found, "features");
  const names = new Set(features.map(({ name }) => name));
  const links = packageLinks(found, "Cargo.toml");
  out.paragraph(Span.of(features.length > 0 ? summaryOf(found, features) : "This crate has no features."));
  if (gated === "pending") out.paragraph(Span.of("The items that they gate are still being indexed."));
  else if (!gated && features.length > 0 && found.package.hasLibrary)
    out.paragraph(Span.of("The items that they gate are left out, since the API's docs are not at hand."));
  if (features.length > 0) writeTable(out, found, features);
  for (const { name, enables, default: isDefault, enabled, doc } of features) {
    out.heading(2, code(name), { name });
    out.page.anchors[name] = out.lastLine;
    const marks = [
      isDefault && name !== "default" && "default",
      enabled !== undefined && `${enabled ? "on" : "off"} in this project`,
    ];
    out.note(Span.of(marks.filter(Boolean).join(" · ")));
    // Escape `<`, since `<T>` in a comment is Rust and not an HTML tag.
    if (doc)
      yield* writeUntrusted(
        out,
        doc.replace(/(`[^`]*`|<https?:[^>]*>)|</g, (_, kept) => kept ?? "&lt;"),
        links,
        3,
      );
    const entries = enables.map((entry) => entryLink(found, names, entry));
    if (entries.length > 0) listItem(out, "Enables ", Span.join(entries, ", "));
    if (gated instanceof Map) writeGated(out, gated.get(name) ?? []);
  }
  return finishPage(found, "features", out);
}

/** The items that each feature gates. Undefined if the API docs are unavailable. */
async function loadGated(context: Context, found: FoundPackage): Promise<Gated> {
  const { name, version } = found.package;
  const [api] = apiUrl(found) ? await loadSource(context, `${name}@${version}`).catch(() => []) : [];
  // docs.rs may answer with a later release, whose gates are not this one's.
  return api && (found.isPrivate || api.index.header.version === version) ? gatedItems(api.index) : undefined;
}

export const writeFeatures: WritePage = async (context, { name, version }, showEarly) => {
  const found = await findPackage(context, name, version);
  const features = await featuresOf(context, found);
  const loading = features.length > 0 ? loadGated(context, found) : undefined;
  const within = (ms: number) => Promise.race([loading, sleep(ms, "pending" as const, { ref: false })]);
  if (showEarly && (await within(PATIENCE_MS.draft)) === "pending")
    showEarly(await inSlices(featuresPage(found, features, "pending")));
  const gated = await within(PATIENCE_MS.whole);
  throwIfCancelled(context.options.signal);
  return inSlices(featuresPage(found, features, gated));
};
