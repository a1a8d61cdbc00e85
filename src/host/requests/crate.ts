// Requests about a crate's own pages.

import * as v from "valibot";
import { crates, sources, workspace } from "../../library/index.ts";
import { CRATE_PARTS } from "../../model/release-page.ts";
import { Destination, destinationAt, Shown } from "../destination.ts";
import { request, Texts } from "../request.ts";

/** The name of the current buffer, and for a Cargo.toml its text and the cursor's row, counted from 0. */
const Here = { buffer: v.string(), lines: v.optional(Texts), row: v.optional(v.number()) };

export const crate = request({ ...Shown, ...Here, words: Texts }, Destination, async ({ context }, params) =>
  destinationAt(context, await crates.pageHere(context, params.words, params), params),
);

/** `position` is the number of words before `lead`. This sends no HTTP request. */
export const completeCrate = request(
  { lead: v.string(), position: v.number(), pinned: Texts },
  Texts,
  async ({ context }, { lead, position, pinned }) => {
    if (position > 0) return position === 1 ? CRATE_PARTS.filter((part) => part.startsWith(lead)) : [];
    const { own, others } = await sources.list(context, pinned);
    const indirect = lead === "" ? [] : ((await context.projectIfSound())?.crates ?? []);
    const releases = [
      ...[...own, ...others].map(({ source }) => source).filter((each) => each.includes("@") || pinned.includes(each)),
      ...indirect.map(({ name, version }) => `${name}@${version}`),
    ];
    const names = lead.includes("@") ? releases : releases.map((each) => each.replace(/@.*/, ""));
    return [...new Set([...names, ...CRATE_PARTS])].filter((each) => each.startsWith(lead));
  },
);

const CargoPlace = v.pipe(
  v.object({ buffer: v.string(), row: v.optional(v.string()), line: v.optional(v.number()) }),
  v.title("CargoPlace"),
);

/** `folder` is that of the package which the command would change. */
export const cargoCommand = request(
  { place: CargoPlace },
  v.object({ line: v.string(), folder: v.optional(v.string()) }),
  ({ context }, { place }) => workspace.cargoCommand(context, place),
);

export const runCargo = request({ place: CargoPlace, line: v.string() }, v.boolean(), async ({ context }, params) => {
  await workspace.runCargo(context, params.place, params.line);
  return true;
});
