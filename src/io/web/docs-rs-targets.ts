import { crateKey } from "../../model/entry.ts";
import type { RequestOptions } from "../../model/task.ts";
import { DAY_MS, type DiskCache } from "../store/cache.ts";
import type { DocsRsClient } from "./docs-rs-client.ts";
import { type Platforms, platformsIn } from "./docs-rs-pages.ts";
import { unexpectedReply } from "./http.ts";

/** Whether a target is a release's default one, another one that docs.rs built, or one that it did not build. */
export type TargetStatus = "default" | "other" | "absent";

interface Known {
  statuses: Record<string, TargetStatus>;
  /** `statuses` lists every target that was built. */
  isComplete: boolean;
}

/** `Known` with the field name that existing caches have. Offline, nothing else tells a release's targets. */
type Stored = { standings: Known["statuses"]; isComplete: boolean };

const keyOf = (name: string, version: string) => `targets ${crateKey(name)}@${version}`;

/** Remembers each release's targets, as learnt from docs.rs's redirects and its menu of platforms. */
export class DocsRsTargets {
  constructor(
    private readonly client: DocsRsClient,
    private readonly cache: DiskCache,
  ) {}

  private known(name: string, version: string): Known {
    const stored = this.cache.getJson<Stored>(keyOf(name, version))?.value;
    return { statuses: stored?.standings ?? {}, isComplete: stored?.isComplete ?? false };
  }

  private store(name: string, version: string, { statuses, isComplete }: Known): Promise<void> {
    return this.cache.putJson(keyOf(name, version), { standings: statuses, isComplete } satisfies Stored);
  }

  status(name: string, version: string, target: string): TargetStatus | undefined {
    const { statuses, isComplete } = this.known(name, version);
    return statuses[target] ?? (isComplete ? "absent" : undefined);
  }

  defaultOf(name: string, version: string): string | undefined {
    return Object.entries(this.known(name, version).statuses).find(([, status]) => status === "default")?.[0];
  }

  note(name: string, version: string, target: string, status: TargetStatus): Promise<void> {
    const known = this.known(name, version);
    return this.store(name, version, {
      ...known,
      statuses: { ...known.statuses, [target]: status },
    });
  }

  /** `html` is the menu of a release, or a page of its default target. */
  async noteMenu(name: string, version: string, html: string): Promise<void> {
    const { built, defaultTarget } = platformsIn(html);
    if (!defaultTarget) return;
    const statuses = Object.fromEntries(
      built.map((each) => [each, each === defaultTarget ? "default" : "other"] as const),
    );
    const listed = { statuses, isComplete: true };
    if (JSON.stringify(listed) !== JSON.stringify(this.known(name, version))) await this.store(name, version, listed);
  }

  async list(name: string, version: string, options: RequestOptions): Promise<Platforms> {
    const { statuses, isComplete } = this.known(name, version);
    if (isComplete && !options.isFresh)
      return { built: Object.keys(statuses), defaultTarget: this.defaultOf(name, version) };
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
