import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import { debianSet } from "../../scripts/tools.mjs";

/** A plugin in the folder that `TEST_PLUGINS` names, or else the reason to skip. */
export function pluginNamed(name) {
  const folder = process.env.TEST_PLUGINS && join(process.env.TEST_PLUGINS, name);
  return folder && existsSync(folder)
    ? { runtimepath: [folder] }
    : { skip: `set TEST_PLUGINS to a folder that holds ${name}` };
}

/** The folder that has Debian's Telescope and fzf in it. */
export const DEBIAN_EXTRAS = debianSet("nvim-0.12");
export const PATH_WITH_FZF = [process.env.PATH, ...(DEBIAN_EXTRAS ? [join(DEBIAN_EXTRAS, "usr", "bin")] : [])].join(
  delimiter,
);

export function telescope() {
  if (!DEBIAN_EXTRAS) return pluginNamed("telescope.nvim");
  const start = join(DEBIAN_EXTRAS, "usr/share/nvim/site/pack/dist-bundle/start");
  return { runtimepath: [join(start, "plenary"), join(start, "telescope.nvim")] };
}
