import { crateKey } from "../../model/entry.ts";
import type { RequestOptions } from "../../model/task.ts";
import { DAY_MS, type DiskCache } from "../store/cache.ts";
import type { DocsRsClient } from "./docs-rs-client.ts";
import { type Platforms, platformsIn } from "./docs-rs-pages.ts";
import { unexpectedReply } from "./http.ts";

/** What a target is to a release: its default, another that was built, or one that was not. */
export type TargetStatus = "default" | "other" | "absent";

interface Known {
  standings: Record<string, TargetStatus>;
  /** Any target that is not among them was not built. */
  isComplete: boolean;
}

const keyOf = (name: string, version: string) => `targets ${crateKey(name)}@${version}`;

/** What docs.rs has told of each release's targets, by its redirects and its menu of platforms. */
export class DocsRsTargets {
  constructor(
    private readonly client: DocsRsClient,
    private readonly cache: DiskCache,
  ) {}

  private known(name: string, version: string): Known {
    return this.cache.getJson<Known>(keyOf(name, version))?.value ?? { standings: {}, isComplete: false };
  }

  status(name: string, version: string, target: string): TargetStatus | undefined {
    const { standings, isComplete } = this.known(name, version);
    return standings[target] ?? (isComplete ? "absent" : undefined);
  }

  defaultOf(name: string, version: string): string | undefined {
    return Object.entries(this.known(name, version).standings).find(([, standing]) => standing === "default")?.[0];
  }

  note(name: string, version: string, target: string, standing: TargetStatus): Promise<void> {
    const known = this.known(name, version);
    return this.cache.putJson(keyOf(name, version), {
      ...known,
      standings: { ...known.standings, [target]: standing },
    });
  }

  /** `html` is the menu of a release, or a page of its default target. */
  async noteMenu(name: string, version: string, html: string): Promise<void> {
    const { built, defaultTarget } = platformsIn(html);
    if (!defaultTarget) return;
    const standings = Object.fromEntries(built.map((each) => [each, each === defaultTarget ? "default" : "other"]));
    const listed = { standings, isComplete: true };
    if (JSON.stringify(listed) !== JSON.stringify(this.known(name, version)))
      await this.cache.putJson(keyOf(name, version), listed);
  }

  async list(name: string, version: string, options: RequestOptions): Promise<Platforms> {
    const { standings, isComplete } = this.known(name, version);
    if (isComplete && !options.isFresh)
      return { built: Object.keys(standings), defaultTarget: this.defaultOf(name, version) };
    return this.cache.remember(`menu ${keyOf(name, version)}`, options.isFresh ? 0 : DAY_MS, async () => {
      const what = `the targets of ${name} ${version}`;
      const reply = await this.client.getText(`/crate/${name}/${version}/menus/platforms/`, what, options);
      if (reply.status !== 200) throw this.client.explain(reply, name, version) ?? unexpectedReply(reply, what);
      const menu = `<ul id="platforms">${reply.body}</ul>`;
      await this.noteMenu(name, version, menu);
      return platformsIn(menu);
    });
  }
}
