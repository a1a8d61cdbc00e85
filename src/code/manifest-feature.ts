import { dependencyAt } from "./manifest-line.ts";

/** A feature of `dependency`, or of the manifest's own package if that is absent. `dep:KEY` has no `feature`. */
export interface NamedFeature {
  dependency?: string;
  feature?: string;
}

const STRING_OR_COMMENT = /"(?:[^"\\\n]|\\.)*"|'[^'\n]*'|#.*/g;

/** The feature named at a position in Cargo.toml, if any. `row` counts from 0, and `column` is in bytes. */
export function featureAt(lines: string[], row: number, column: number): NamedFeature | undefined {
  const line = lines[row] ?? "";
  const offset = Buffer.from(line).toString("utf8", 0, column).length;
  const token = [...line.matchAll(STRING_OR_COMMENT)].find(
    ({ 0: text, index }) => index <= offset && offset < index + text.length,
  );
  const quoted = token && !token[0].startsWith("#") ? token[0].slice(1, -1) : undefined;
  const before = [...lines.slice(0, row), line.slice(0, token?.index ?? offset)]
    .join("\n")
    .replace(STRING_OR_COMMENT, "");
  const arrayKey = /([\w-]*)\s*=\s*\[[\s,]*$/.exec(before.slice(-5000))?.[1];
  const dependency = dependencyAt(lines, row);
  if (dependency) return quoted && arrayKey === "features" ? { dependency, feature: quoted } : undefined;
  const header = lines.slice(0, row).findLast((each) => /^\s*\[/.test(each)) ?? "";
  const isInFeatures = /^\s*\[\s*features\s*\]/.test(header) && !/^\s*\[/.test(line);
  if (quoted && arrayKey !== undefined && (isInFeatures || /^(required-)?features$/.test(arrayKey))) {
    if (quoted.startsWith("dep:")) return { dependency: quoted.slice("dep:".length) };
    const [first, second] = quoted.split(/\??\//);
    return second ? { dependency: first, feature: second } : { feature: first };
  }
  const feature = isInFeatures ? /^\s*["']?([^\s"'=#]+)["']?\s*=/.exec(line)?.[1] : undefined;
  return feature ? { feature } : undefined;
}
