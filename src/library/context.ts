import { recallBuilds } from "../io/cargo/doc/record.ts";
import type { Project } from "../io/cargo/project.ts";
import { nearestManifestFolder } from "../io/cargo/workspace.ts";
import type { Toolchain } from "../io/toolchain/toolchain.ts";
import { findToolchain } from "../io/toolchain/toolchain.ts";
import type { RequestOptions } from "../model/task.ts";
import type { Library } from "./library.ts";

/**
 * One request's folder and options. The folder decides the project and the toolchain, which each request checks anew.
 */
export class Context {
  private foundToolchain: Promise<Toolchain | undefined> | undefined;

  constructor(
    readonly library: Library,
    readonly folder: string,
    readonly options: RequestOptions,
  ) {}

  with(options: RequestOptions): Context {
    return Object.assign(new Context(this.library, this.folder, { ...this.options, ...options }), {
      foundToolchain: this.foundToolchain,
    });
  }

  notice(message: string): void {
    this.library.reporter.notice(message);
  }

  toolchain(): Promise<Toolchain | undefined> {
    this.foundToolchain ??= findToolchain(this.folder, this.library.settings.sysroot);
    return this.foundToolchain;
  }

  get isInProject(): boolean {
    return nearestManifestFolder(this.folder) !== undefined;
  }

  /** Fails if a manifest is broken. */
  async project(): Promise<Project | undefined> {
    const folder = nearestManifestFolder(this.folder);
    return folder === undefined ? undefined : this.projectAt(folder);
  }

  /** The project of the package in `folder`. */
  async projectAt(folder: string): Promise<Project> {
    let project = this.library.projects.get(folder);
    if (!project || project.hasChanged) {
      project = new (await import("../io/cargo/project.ts")).Project(folder, (root) =>
        recallBuilds(this.library.cache, root),
      );
      this.library.projects.set(folder, project);
    }
    return project;
  }

  /** As `project`, but gives `undefined` if a manifest is broken. For callers that can work without the project. */
  projectIfSound(): Promise<Project | undefined> {
    return this.project().catch(() => undefined);
  }
}
