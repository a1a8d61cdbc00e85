import type { DocIndex } from "../index/doc-index.ts";
import { readOrigin } from "../index/rows/links.ts";
import { addTo } from "../model/maps.ts";
import { seriesOf } from "../types/definitions.ts";
import type { Change } from "./change.ts";

/** The series of each crate whose types are in an index's signatures. */
function seriesByCrate({ header }: DocIndex): Map<string, string[]> {
  const found = new Map<string, string[]>();
  for (const release of new Set(header.linked.map((packed) => readOrigin(packed).release))) {
    const series = seriesOf({ release });
    if (series) addTo(found, release.slice(0, release.indexOf("/")), series);
  }
  return found;
}

/** To the compiler, the types of two series of a crate have nothing in common. */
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
