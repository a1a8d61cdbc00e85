import type { DeclaredDependency } from "../../../io/cargo/manifest.ts";
import { releasePageUrl } from "../../../model/address.ts";
import { addressedVersion, releaseAddress } from "../../../model/release-page.ts";
import { isCrateName } from "../../../model/source.ts";
import { Span } from "../../../render/span.ts";
import type { PageWriter } from "../../../render/writer.ts";
import type { FoundPackage } from "../../catalog/packages/packages.ts";
import { code, listItem, words } from "./frame.ts";

const HEADINGS: [DeclaredDependency["table"], string][] = [
  ["dependencies", "Dependencies"],
  ["build-dependencies", "Build dependencies"],
  ["dev-dependencies", "Dev dependencies"],
];

/** The URL of a dependency's overview or feature, at the project's version or else the newest that fits. */
export function urlOfDependency(
  { project, used }: FoundPackage,
  declared: DeclaredDependency,
  feature?: string,
): string | undefined {
  const crate = used && project?.crateOf(declared, used.locked);
  const isKnown = project?.crates.some(({ name, version }) => name === crate?.name && version === crate.version);
  const isPrivate = crate?.isLocal ?? declared.isPrivate;
  if (!isCrateName(declared.name) || (isPrivate && !isKnown)) return undefined;
  const version = crate?.version ?? declared.requirement?.replaceAll(" ", "").replace(/^(?=\d[^*]*$)/, "^") ?? "latest";
  return releasePageUrl(
    releaseAddress(declared.name, addressedVersion(version, isPrivate), feature ? "features" : "overview", feature),
    isPrivate,
  );
}

export function writeDependencies(out: PageWriter, found: FoundPackage): void {
  for (const [table, heading] of HEADINGS) {
    const listed = found.package.manifest.dependencies.filter((each) => each.table === table);
    if (listed.length === 0) continue;
    out.anchor(table);
    out.heading(2, Span.of(heading));
    for (const declared of listed) {
      const { name, key, requirement, isOptional, platform, folder, origin } = declared;
      const details = [
        words(requirement ?? (folder ? "path" : origin.git ? "git" : "")),
        key === name ? new Span() : Span.of("as ").add(code(key)),
        Span.of(isOptional ? "optional" : ""),
        platform ? Span.of("on ").add(code(platform)) : new Span(),
      ];
      listItem(out, Span.join([code(name, urlOfDependency(found, declared)), Span.join(details, ", ")], " "));
    }
  }
}
