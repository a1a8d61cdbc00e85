import type { DocIndex } from "../index/doc-index.ts";
import { readOrigin } from "../index/rows/links.ts";
import { addTo } from "../model/maps.ts";
import { seriesOf } from "../types/definitions.ts";
import type { Change } from "./change.ts";

/** For each crate whose types appear in an index's signatures, its semver-compatible series, such as `0.8`. */
function seriesByCrate({ header }: DocIndex): Map<string, string[]> {
  const found = new Map<string, string[]>();
  for (const release of new Set(header.linked.map((packed) => readOrigin(packed).release))) {
    const series = seriesOf({ release });
    if (series) addTo(found, release.slice(0, release.indexOf("/")), series);
  }
  return found;
}

/** Reports each public dependency that moved to an incompatible version, whose types the compiler sees as unrelated. */
export function compareDependencies(old: DocIndex, next: DocIndex): Change[] {
  const now = seriesByCrate(next);
  return [...seriesByCrate(old)].flatMap(([name, [before = ""]]): Change[] => {
    const [after] = now.get(name) ?? [];
    if (!after || now.get(name)?.includes(before)) return [];
    const note = `its signatures now have the types of ${name} ${after}, not ${before}`;
    return [
      {
        change: "changed",
        path: `${next.header.crate}/${name}`,
        kind: "dependency",
        before,
        after,
        note,
        isBreaking: true,
        module: "",
      },
    ];
  });
}
