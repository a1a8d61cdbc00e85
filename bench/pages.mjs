import { readFileSync } from "node:fs";
import { join } from "node:path";
import { load } from "cheerio";
import TurndownService from "turndown";
import { scratch } from "../test/support/cli.mjs";
import { STD_HTML } from "../test/support/toolchain.mjs";
import { HostClient } from "./host-client.mjs";
import { medians, report, timed } from "./measure.mjs";

export const PAGES = { Vec: "std/vec/struct.Vec.html", Iterator: "std/iter/trait.Iterator.html" };

export function cheerioAndTurndownMs(page) {
  return timed(() =>
    new TurndownService().turndown(load(readFileSync(join(STD_HTML, page), "utf8"))("#main-content").html()),
  );
}

export async function rendering(env) {
  const host = new HostClient(env, scratch());
  for (const [name, page] of Object.entries(PAGES)) {
    // This request reads and renders the page, but does not send it.
    const ours = () =>
      timed(() => host.request("webAddress", { address: `https://doc.rust-lang.org/stable/${page}`, isFresh: true }));
    report(`Rendering ${name}'s page, uncached`, ...(await medians(11, ours, () => cheerioAndTurndownMs(page))), 0.3);
  }
  host.stop();
}
