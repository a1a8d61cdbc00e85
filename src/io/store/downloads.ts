import { createHash } from "node:crypto";
import { createReadStream, readFileSync, statSync } from "node:fs";
import { type FileHandle, mkdir, open, rename, rm, writeFile } from "node:fs/promises";
import { join } from "node:path";
import { LRUCache } from "lru-cache";
import { crateKey } from "../../model/entry.ts";
import { DocsError, diskProblem, failedWith } from "../../model/errors.ts";
import { isCrateName, isExactVersion } from "../../model/source.ts";
import { inSlices } from "../../model/steps.ts";
import { Archive } from "../files/archive.ts";
import { namesIn, stampOf } from "../files/folder-tree.ts";
import type { Release } from "../web/docs-rs.ts";
import type { BodySink } from "../web/http.ts";
import { UNFINISHED_SUFFIX, unfinishedName, writeAtomically } from "./atomic-file.ts";

/**
 * A download is `downloads/NAME@VERSION/`, holding docs.rs's zip unchanged and a manifest with this format number.
 * Downloads are the user's data, so every later rust-docs must still read every earlier format.
 */
const DOWNLOAD_FORMAT = 1;
const MANIFEST = "manifest.json";
const ZIP = "docs.zip";

export interface Download extends Release {
  bytes: number;
  zip: string;
  /** The hash of the zip as downloaded. A download made by an older rust-docs has none until it is checked. */
  sha256?: string;
}

async function sha256Of(file: string): Promise<string> {
  const hash = createHash("sha256");
  for await (const chunk of createReadStream(file)) hash.update(chunk);
  return hash.digest("hex");
}

function manifestOf({ name, version, library }: Release, sha256: string): Buffer {
  return Buffer.from(`${JSON.stringify({ format: DOWNLOAD_FORMAT, name, version, library, sha256 })}\n`);
}

function formatOf(folder: string): number {
  try {
    return JSON.parse(readFileSync(join(folder, MANIFEST), "utf8")).format;
  } catch {
    return 0;
  }
}

function isRunning(pid: number): boolean {
  try {
    return process.kill(pid, 0);
  } catch {
    return false;
  }
}

export class Downloads {
  private readonly folder: string;
  private readonly opened = new LRUCache<string, Promise<Archive>>({ max: 16 });

  constructor(
    dataDir: string,
    private readonly warn: (message: string) => void,
  ) {
    this.folder = join(dataDir, "downloads");
  }

  /** The downloads of the crate `name`, or of all crates. */
  list(name?: string): Download[] {
    const isWanted = (folder: string) => name === undefined || crateKey(folder.split("@")[0] ?? "") === crateKey(name);
    const folders = namesIn(this.folder).filter(
      (folder) => folder.includes("@") && !folder.endsWith(UNFINISHED_SUFFIX),
    );
    return folders.filter(isWanted).flatMap((folder) => this.read(join(this.folder, folder)) ?? []);
  }

  private read(folder: string): Download | undefined {
    try {
      const { format, name, version, library, sha256 }: Download & { format: number } = JSON.parse(
        readFileSync(join(folder, MANIFEST), "utf8"),
      );
      if (format > DOWNLOAD_FORMAT) {
        this.warn(`the download in ${folder} is from a newer release of rust-docs; update to read it`);
        return undefined;
      }
      if (!isCrateName(name) || !isExactVersion(version) || !/^\w+$/.test(library)) throw new Error("not a manifest");
      const zip = join(folder, ZIP);
      return { name, version, library, sha256, zip, bytes: statSync(zip).size };
    } catch {
      this.warn(`the download in ${folder} is damaged; download it again`);
      return undefined;
    }
  }

  open({ zip, name, version }: Download): Promise<Archive> {
    const key = `${zip} ${stampOf(zip)}`;
    const archive =
      this.opened.get(key) ??
      Archive.open(zip).catch(() => {
        this.opened.delete(key);
        throw new DocsError("damaged", {
          subject: `${name} ${version}`,
          cause: "the download of {subject} is damaged",
          advice: "download it again",
        });
      });
    this.opened.set(key, archive);
    return archive;
  }

  /**
   * Checks a download by its hash. Without a hash, or with `checksEveryFile`, it unpacks every file. That can take a
   * minute, so the hash is then stored.
   */
  async isSound(download: Download, checksEveryFile: boolean): Promise<boolean> {
    const sha256 = await sha256Of(download.zip).catch(() => undefined);
    if (!sha256) return false;
    if (download.sha256 && (download.sha256 !== sha256 || !checksEveryFile)) return download.sha256 === sha256;
    try {
      await inSlices((await this.open(download)).check());
    } catch (error) {
      if (failedWith(error, "damaged", "limit")) return false;
      throw error;
    }
    if (!download.sha256)
      await writeAtomically(join(download.zip, "..", MANIFEST), [manifestOf(download, sha256)]).catch(() => {});
    return true;
  }

  /** `fetch` writes the zip to the sink. The download appears whole or not at all. */
  async add(release: Release, fetch: (sink: BodySink) => Promise<unknown>): Promise<Download> {
    const final = join(this.folder, `${release.name}@${release.version}`);
    const unfinished = unfinishedName(final);
    if (formatOf(final) > DOWNLOAD_FORMAT)
      throw new DocsError("disk", { subject: final, cause: "{subject} is left as it is, being from a newer release" });
    const onDisk = (error: unknown) => {
      throw new DocsError("disk", {
        subject: this.folder,
        cause: `cannot store the download in {subject}: ${diskProblem(error)}`,
      });
    };
    let file: FileHandle | undefined;
    try {
      await this.removeAbandoned();
      await mkdir(unfinished, { recursive: true }).catch(onDisk);
      await fetch({
        async restart() {
          await file?.close();
          file = await open(join(unfinished, ZIP), "w").catch(onDisk);
        },
        write: async (chunk) => file?.writeFile(chunk).catch(onDisk),
      });
      await file?.sync().catch(onDisk);
      await file?.close();
      const archive = await Archive.open(join(unfinished, ZIP));
      if (archive.read(`${release.library}/index.html`) === undefined)
        throw new DocsError("damaged", { cause: "the archive has no docs in it" });
      const manifest = manifestOf(release, await sha256Of(join(unfinished, ZIP)));
      await writeFile(join(unfinished, MANIFEST), manifest, { flush: true }).catch(onDisk);
      // The folder already exists if another process finished first, or if this replaces a damaged download.
      await rename(unfinished, final).catch(async () => {
        for (const name of [ZIP, MANIFEST]) await rename(join(unfinished, name), join(final, name)).catch(onDisk);
      });
    } finally {
      await file?.close().catch(() => {});
      await rm(unfinished, { recursive: true, force: true }).catch(() => {});
    }
    const zip = join(final, ZIP);
    return { ...release, zip, bytes: statSync(zip).size };
  }

  async remove({ zip }: Download): Promise<void> {
    await rm(join(zip, ".."), { recursive: true }).catch((error) => {
      throw new DocsError("disk", {
        subject: join(zip, ".."),
        cause: `cannot remove {subject}: ${diskProblem(error)}`,
      });
    });
  }

  private async removeAbandoned(): Promise<void> {
    for (const name of namesIn(this.folder).filter((each) => each.endsWith(UNFINISHED_SUFFIX))) {
      const pid = Number(/\.(\d+)-\w+\.\w+$/.exec(name)?.[1]);
      if (pid && !isRunning(pid)) await rm(join(this.folder, name), { recursive: true, force: true }).catch(() => {});
    }
  }
}
