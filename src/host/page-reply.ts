import { LRUCache } from "lru-cache";
import * as v from "valibot";
import { type Context, type PagePosition, pages } from "../library/index.ts";
import { type Address, bufferName } from "../model/address.ts";
import { DocsError } from "../model/errors.ts";
import type { Page } from "../model/page.ts";
import { toWire, WirePage } from "./wire-page.ts";

export const PageReply = v.pipe(
  v.object({
    type: v.literal("page"),
    name: v.string(),
    line: v.number(),
    /** Tells one rendering from another. */
    revision: v.string(),
    /** Left out if the editor has this revision in a buffer. */
    page: v.optional(WirePage),
    /** Only the lines from the target on, for one screen or so. `wholePage` gives all of them. */
    isOpening: v.optional(v.boolean()),
    /** It may have lines to come on how to get a value of its type, which `makers` gives. */
    awaitsMakers: v.optional(v.boolean()),
  }),
  v.title("PageReply"),
);
export type PageReply = v.InferOutput<typeof PageReply>;

const revisions = new WeakMap<Page, string>();
let renderings = 0;
/** Pages under way, by the revision of their opening. */
const underWay = new LRUCache<string, Promise<PagePosition>>({ max: 4 });

export function pageReply(opened: PagePosition, knownRevisions: string[], isOpening = false): PageReply {
  const { address, page, line } = opened.withKnownMakers();
  const revision = revisions.get(page) ?? `${process.pid}-${++renderings}`;
  revisions.set(page, revision);
  return {
    type: "page",
    name: bufferName(address),
    line,
    revision,
    page: knownRevisions.includes(revision) ? undefined : toWire(page, address),
    awaitsMakers: (!isOpening && opened.awaitsMakers) || undefined,
    isOpening: isOpening || undefined,
  };
}

/** The page at an address, or its opening if that is ready sooner and the editor can take it. */
export function openedReply(
  context: Context,
  address: Address,
  { revisions: known, takesOpening }: { revisions: string[]; takesOpening?: boolean },
): Promise<PageReply> {
  return new Promise((resolve, reject) => {
    let isAnswered = false;
    const answerEarly = (opening: PagePosition) => {
      const reply = pageReply(opening, [], true);
      isAnswered = true;
      queueMicrotask(() => underWay.set(reply.revision, whole));
      resolve(reply);
    };
    // A session or a jump remembers a line of the page as it was with its late lines.
    const whole =
      takesOpening === undefined
        ? pages.open(context, address).then((opened) => opened.withMakers("cached"))
        : pages.open(context, address, takesOpening ? answerEarly : undefined);
    whole.then((opened) => isAnswered || resolve(pageReply(opened, known))).catch(reject);
  });
}

export async function wholePageReply(openingRevision: string): Promise<PageReply> {
  const whole = underWay.get(openingRevision);
  if (!whole) throw new DocsError("missing", { cause: "the rest of this page was lost", advice: "reload it" });
  underWay.delete(openingRevision);
  return pageReply(await whole, []);
}
