// Every direct dependency of a workspace, its newer releases, and what the latest would break.

import { LRUCache } from "lru-cache";
import semver from "semver";
import { Package } from "../../../io/cargo/package/package.ts";
import type { Declaration, Project } from "../../../io/cargo/project.ts";
import { satisfies } from "../../../io/cargo/requirement.ts";
import { isSameVersion } from "../../../io/web/docs-rs-client.ts";
import { DocsError, failedWith, messageOf } from "../../../model/errors.ts";
import { addTo } from "../../../model/maps.ts";
import { isExactVersion } from "../../../model/source.ts";
import { stringOf } from "../../../model/table.ts";
import { compareText } from "../../../model/text.ts";
import { heldPackage } from "../../catalog/packages/packages.ts";
import type { Context } from "../../context.ts";
import type { Library } from "../../library.ts";
import { findDifference } from "./difference.ts";
import { ProjectCode } from "./project-code.ts";
import { type TouchedLine, touchedLines } from "./touched-lines.ts";

export interface Dependency {
  name: string;
  /** With no lock file, the release that Cargo would choose. */
  locked: string;
  /** The newest release that the manifests already allow. */
  compatible?: string;
  latest?: string;
  /** The Rust version that the latest release needs, if that is newer than the project's. */
  rustVersion?: string;
  declarations: Declaration[];
  /** The lines that the upgrade affects. Absent until the dependency has been compared. */
  lines?: TouchedLine[];
  /** Why the dependency, or a part of it, could not be compared. */
  note?: string;
}

/** Lower priority than a picker's background loading, since the user may be about to search those crates. */
const FIRST_PRIORITY = 100_000;
const VERSIONS_AGE_MS = 60 * 60 * 1000;

/** The oldest `rust-version` that any member declares. */
function rustVersionOf({ members, workspace }: Project): string | undefined {
  const declared = members.flatMap(
    (member) => stringOf(Package.inWorkspace(member, workspace).field("rust-version")) ?? [],
  );
  return declared.sort((a, b) => (isNewerRust(a, b) ? 1 : -1))[0];
}

function isNewerRust(needed: string | undefined, own: string | undefined): boolean {
  const [a, b] = [semver.coerce(needed), semver.coerce(own)];
  return a !== null && b !== null && semver.gt(a, b);
}

export class Survey {
  readonly dependencies: Dependency[];
  /** The dependencies from a path, git or another registry. No server is asked about them. */
  readonly privateNames: string[];
  readonly rustVersion: string | undefined;
  /** Resolves when the versions are known, and never rejects. */
  readonly versionsKnown: Promise<unknown>;
  readonly done: Promise<void>;
  isDone = false;
  /** Incremented whenever the survey's results change. */
  revision = 0;
  private readonly waiting: (() => void)[] = [];

  constructor(
    context: Context,
    readonly code: ProjectCode,
  ) {
    const { project } = code;
    const groups = new Map<string, Declaration[]>();
    for (const each of project.declarations)
      if (!each.crate.isLocal) addTo(groups, `${each.crate.name} ${each.crate.version}`, each);
    this.dependencies = [...groups]
      .sort(([a], [b]) => compareText(a, b))
      .flatMap(([, declarations]) =>
        declarations.slice(0, 1).map(({ crate }) => ({ name: crate.name, locked: crate.version, declarations })),
      );
    const outside = project.crates.filter(({ isLocal, role }) => isLocal && role === "direct");
    this.privateNames = [...new Set(outside.map(({ name }) => name))].sort(compareText);
    this.rustVersion = rustVersionOf(project);
    let markVersionsKnown = (_: unknown) => {};
    this.versionsKnown = new Promise((resolve) => {
      markVersionsKnown = resolve;
    });
    // The work outlives the request that started it, so it does not use that request's abort signal.
    this.done = context.library.tasks
      .runOverall("outdated", async (options) => {
        const paced = (at: number) =>
          context.with({ ...options, report: undefined, priority: () => FIRST_PRIORITY + at, needsWholeIndex: true });
        await Promise.all(
          this.dependencies.map((each, at) => this.attempt(each, () => this.findVersions(paced(at), each))),
        );
        markVersionsKnown(undefined);
        const newer = this.dependencies.filter(({ lines, note }) => !lines && !note);
        for (const [at, each] of newer.entries()) {
          options.report?.(`comparing ${each.name}, ${at + 1} of ${newer.length}`);
          await this.attempt(each, () => this.compare(paced(at).with({ isFresh: false }), each));
        }
      })
      .catch((error) => {
        for (const each of this.dependencies) if (!each.lines) each.note ??= messageOf(error);
      })
      .finally(() => {
        this.isDone = true;
        markVersionsKnown(undefined);
        this.announce();
      });
  }

  /** Resolves once the survey has moved past `revision`, or is done. */
  changedSince(revision: number): Promise<void> {
    return revision !== this.revision || this.isDone
      ? Promise.resolve()
      : new Promise((resolve) => this.waiting.push(resolve));
  }

  private announce(): void {
    this.revision++;
    for (const resolve of this.waiting.splice(0)) resolve();
  }

  private async attempt(dependency: Dependency, work: () => Promise<void>): Promise<void> {
    try {
      await work();
    } catch (error) {
      if (failedWith(error, "cancelled")) throw error;
      dependency.note = messageOf(error);
    }
    this.announce();
  }

  private async findVersions({ library, options }: Context, dependency: Dependency): Promise<void> {
    const { name, declarations } = dependency;
    const all = await library.cratesIo.versions(
      name,
      options.signal,
      options.isFresh ? 0 : VERSIONS_AGE_MS,
      options.priority,
    );
    const published = all.filter(({ isYanked }) => !isYanked);
    const allowed = published.find(({ version }) =>
      declarations.every(({ declared }) => satisfies(version, declared.requirement ?? "*")),
    );
    if (!isExactVersion(dependency.locked)) dependency.locked = allowed?.version ?? dependency.locked;
    const { locked } = dependency;
    if (!semver.valid(locked))
      throw new DocsError("missing", {
        subject: name,
        cause: `crates.io has no release of {subject} that meets ${locked}`,
      });
    const orLocked = (release?: { version: string }) =>
      release && semver.gt(release.version, locked) ? release.version : locked;
    const latest = published.find(({ isPrerelease }) => !isPrerelease);
    dependency.compatible = orLocked(allowed);
    dependency.latest = semver.gt(dependency.compatible, orLocked(latest)) ? dependency.compatible : orLocked(latest);
    if (isSameVersion(dependency.latest, locked)) dependency.lines = [];
    else this.noteRust(dependency, all.find(({ version }) => version === dependency.latest)?.rustVersion);
  }

  private noteRust(dependency: Dependency, needed: string | undefined): void {
    if (isNewerRust(needed, this.rustVersion)) dependency.rustVersion = needed;
  }

  private async compare(context: Context, dependency: Dependency): Promise<void> {
    const { name, locked: from, latest: to = "latest" } = dependency;
    const { changes, gaps, isSearched, comparison } = await findDifference(context, { name, from, to }, this.code);
    this.noteRust(dependency, stringOf((await heldPackage(context, name, to))?.field("rust-version")));
    const isBareList = [comparison.pairing.old, comparison.pairing.next].some(
      ({ index }) => index.header.builtFrom === "list",
    );
    if (isSearched && !isBareList) dependency.lines = touchedLines(changes);
    dependency.note = gaps.join("; ") || (dependency.lines ? undefined : "only the names of its items could be read");
  }
}

const surveys = new WeakMap<Library, LRUCache<string, Survey>>();

/**
 * Reuses a running survey, or a finished one if no file has changed and nothing in it failed. Else starts a new one.
 */
export async function surveyOf(context: Context, mayRestart = true): Promise<Survey> {
  const project = await context.project();
  if (!project) throw new DocsError("usage", { cause: "there is no Cargo project here", advice: "run this in one" });
  const known = surveys.get(context.library) ?? new LRUCache<string, Survey>({ max: 4 });
  surveys.set(context.library, known);
  const last = known.get(project.root);
  if (last && (!mayRestart || (!last.isDone && last.code.project.stamp === project.stamp))) return last;
  const code = new ProjectCode(project);
  const isSound = last?.code.stamp === code.stamp && last.dependencies.every(({ lines }) => lines);
  const survey = last && isSound && !context.options.isFresh ? last : new Survey(context, code);
  known.set(project.root, survey);
  return survey;
}
