// Which Neovims and pickers this run covers. `scripts/test.mjs` runs a file that uses them again for the extras.
import { mainNeovim, NEOVIM_VERSIONS, NO_NEOVIM, unpackedNeovim } from "../../scripts/tools.mjs";

/** "quick" tests the built-in picker in the main Neovim, "extras" every other picker and Neovim, and "all" both. */
const PART = process.env.TEST_PART ?? "quick";

export const MAIN_NEOVIM = mainNeovim() ?? { version: "0.10 or later", skip: NO_NEOVIM };

/** Each has a `version`, and either its `program` or the reason to `skip` it. */
export function allNeovims() {
  const others = NEOVIM_VERSIONS.filter((version) => version !== MAIN_NEOVIM.version);
  return [MAIN_NEOVIM, ...others.map((version) => ({ version, ...unpackedNeovim(version) }))];
}

/** The Neovims in which this run tests a picker. */
export function neovimsFor(picker = "builtin") {
  if (PART === "quick") return picker === "builtin" ? [MAIN_NEOVIM] : [];
  return allNeovims().filter((neovim) => PART === "all" || picker !== "builtin" || neovim !== MAIN_NEOVIM);
}
