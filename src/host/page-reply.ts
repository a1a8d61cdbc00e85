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
    /** Changes whenever the page is rendered anew. */
    revision: v.string(),
    /** Left out if the editor has this revision in a buffer. */
    page: v.optional(WirePage),
    /** The page has only about a screen of lines, from the anchor on. The request `wholePage` gives the rest. */
    isPartial: v.optional(v.boolean()),
    /** The page may still gain a "How to get one" section, which the request `makers` gives. */
    awaitsMakers: v.optional(v.boolean()),
  }),
  v.title("PageReply"),
);
export type PageReply = v.InferOutput<typeof PageReply>;

const revisions = new WeakMap<Page, string>();
let renderings = 0;
/** Pages that are still being rendered, by the revision of the part that was sent first. */
const underWay = new LRUCache<string, Promise<PagePosition>>({ max: 4 });

export function pageReply(opened: PagePosition, knownRevisions: string[], isPartial = false): PageReply {
  const { address, page, line } = opened.withKnownMakers();
  const revision = revisions.get(page) ?? `${process.pid}-${++renderings}`;
  revisions.set(page, revision);
  return {
    type: "page",
    name: bufferName(address),
    line,
    revision,
    page: knownRevisions.includes(revision) ? undefined : toWire(page, address),
    awaitsMakers: (!isPartial && opened.awaitsMakers) || undefined,
    isPartial: isPartial || undefined,
  };
}

/** The page at an address. If the editor accepts it, the first part of a long page is sent as soon as it is ready. */
export function openedReply(
  context: Context,
  address: Address,
  { revisions: known, takesPartial }: { revisions: string[]; takesPartial?: boolean },
): Promise<PageReply> {
  return new Promise((resolve, reject) => {
    let isAnswered = false;
    const answerEarly = (partial: PagePosition) => {
      const reply = pageReply(partial, [], true);
      isAnswered = true;
      queueMicrotask(() => underWay.set(reply.revision, whole));
      resolve(reply);
    };
    // A line number from a session or the jump list counts the "How to get one" section, so add that section now.
    const whole =
      takesPartial === undefined
        ? pages.open(context, address).then((opened) => opened.withMakers("cached"))
        : pages.open(context, address, takesPartial ? answerEarly : undefined);
    whole.then((opened) => isAnswered || resolve(pageReply(opened, known))).catch(reject);
  });
}

export async function wholePageReply(partialRevision: string): Promise<PageReply> {
  const whole = underWay.get(partialRevision);
  if (!whole) throw new DocsError("missing", { cause: "the rest of this page was lost", advice: "reload it" });
  underWay.delete(partialRevision);
  return pageReply(await whole, []);
}
