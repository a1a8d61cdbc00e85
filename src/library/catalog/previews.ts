import { DocsError } from "../../model/errors.ts";
import { type PreviewAddress, placeInPreview, type StoredPreview } from "../../model/preview.ts";
import type { Context } from "../context.ts";

export function keptPreview({ library }: Context, address: PreviewAddress): StoredPreview {
  const kept = library.previews.get(placeInPreview(address).name);
  if (!kept)
    throw new DocsError("missing", {
      cause: "this preview is no longer kept",
      advice: "run :RustDocs preview in the code",
    });
  return kept;
}
