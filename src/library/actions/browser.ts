import { BUFFER_SCHEME, DOCS_RS, RUST_DOCS } from "../../model/address.ts";
import { DocsError } from "../../model/errors.ts";
import type { Settings } from "../../model/settings.ts";

/** The address to give a browser: the public one, or the mirror's where one is set. */
export function browserUrl(url: string, { docsRsUrl, stdUrl }: Settings): string {
  if (url.startsWith(BUFFER_SCHEME)) throw new DocsError("missing", { cause: "this page is not on the web" });
  if (url.startsWith(`${DOCS_RS}/`)) return docsRsUrl + url.slice(DOCS_RS.length);
  if (!url.startsWith(`${RUST_DOCS}/`) || stdUrl.startsWith(RUST_DOCS)) return url;
  return stdUrl + url.slice(RUST_DOCS.length).replace(/^\/(stable|beta|nightly|\d[\d.]+)(?=\/)/, "");
}
