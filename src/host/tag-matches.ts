import * as v from "valibot";
import { type Context, lookup, pages, type Resolution } from "../library/index.ts";
import { bufferName } from "../model/address.ts";
import { DocsError } from "../model/errors.ts";
import { Choice, choiceOf } from "./destination.ts";
import { quickfixPlace } from "./quickfix.ts";

/** With several matches, each has a `pattern` and no `line`, since its page is rendered only when it is chosen. */
export const TagMatch = v.pipe(
  v.object({
    name: v.string(),
    file: v.string(),
    line: v.optional(v.number()),
    pattern: v.optional(v.string()),
    isRecovered: v.optional(v.boolean()),
    /**
     * `:tag` jumps to the first match without asking, so with several, the first is a stand-in that opens the picker.
     */
    choice: v.optional(Choice),
  }),
  v.title("TagMatch"),
);
type TagMatch = v.InferOutput<typeof TagMatch>;

export async function tagMatches(context: Context, name: string, resolution: Resolution): Promise<TagMatch[]> {
  if (resolution.type === "search")
    throw new DocsError("missing", {
      subject: name,
      cause: "nothing here says which {subject} is meant",
      advice: `try :RustDocs search ${name}`,
    });
  if (resolution.type === "definition") return [{ name, ...resolution.location }];
  if (resolution.type === "candidates") {
    const matches = resolution.entries.map(({ path, url }) => {
      const { filename, pattern } = quickfixPlace(lookup.url(context, url));
      return { name: path, file: filename, pattern };
    });
    return [
      { name, file: `rust-docs://which ${name.replace(/[^\w:]/g, "")}`, choice: choiceOf(resolution) },
      ...matches,
    ];
  }
  const code = await pages.codeAt(context, resolution.address);
  if (code) return [{ name, ...code }];
  const { address, line } = await (await pages.open(context, resolution.address)).withMakers("cached");
  return [{ name, file: bufferName(address), line }];
}
