import type { Download } from "../../io/store/downloads.ts";
import { DocsError, failedWith } from "../../model/errors.ts";
import type { Library } from "../library.ts";

/** Reads from a download, or from docs.rs where that turns out to be damaged. */
export async function fromDownloadOrWeb<T>(
  { notices }: Pick<Library, "notices">,
  { name, version }: Download,
  fromDownload: () => Promise<T>,
  fromWeb: () => Promise<T>,
): Promise<T> {
  try {
    return await fromDownload();
  } catch (error) {
    if (!failedWith(error, "damaged")) throw error;
    const [subject, cause] = [`${name} ${version}`, "the download of {subject} is damaged"];
    const read = await fromWeb().catch((second: unknown) => {
      throw failedWith(second, "network")
        ? new DocsError("damaged", { subject, cause, advice: "download it again when online" })
        : second;
    });
    notices.tell({ subject, cause: `${cause}, so docs.rs stands in`, advice: "download it again to repair it" });
    return read;
  }
}
