// Finds what makes, takes, implements or calls an item, in std, the item's own crate and the project's crates.

import type { DocIndex, RowRef } from "../../index/doc-index.ts";
import { NAMEABLE, readOrigin, storedKey } from "../../index/rows/links.ts";
import type { Address } from "../../model/address.ts";
import { firstSegment, lastSegment } from "../../model/entry.ts";
import { DocsError, failedWith, messageOf } from "../../model/errors.ts";
import { splitFragment } from "../../model/fragment.ts";
import { memberOfAnchor } from "../../model/kind.ts";
import { inSlices, type Steps } from "../../model/steps.ts";
import type { Related } from "../../search/related/relation.ts";
import { type Item, linkedItem } from "../../types/item.ts";
import type { Collection } from "../catalog/collection.ts";
import { entriesAt } from "../catalog/entries.ts";
import { readAddress } from "../catalog/sites/reading.ts";
import { defaultSource, openSource, toolchainLoader } from "../catalog/sources.ts";
import type { Context } from "../context.ts";
import { FIRST_ANSWER_MS, type LoadingProgress } from "./live.ts";

/** How often a picker is told of newly found examples. */
const NEWS_MS = 150;

const isFunction = ({ index, row }: RowRef) => ["fn", "method"].includes(index.kind(row));

/** The type, trait or function at an address. For any other member, gives its owner. */
export async function subjectAt(context: Context, address: Address): Promise<RowRef> {
  if (address.site !== "crate" && address.site !== "toolchain" && address.site !== "folder")
    throw new DocsError("missing", {
      cause: "this page is not about an item",
      advice: "put the cursor on a link to one",
    });
  const { anchor } = splitFragment(address.fragment);
  // Read the page only if the index does not know the address, which may then be a redirect.
  const { item, member } = await entriesAt(context, { ...address, fragment: anchor }).catch(async (error: unknown) => {
    if (!failedWith(error, "missing")) throw error;
    const { site, file } = await readAddress(context, address);
    return entriesAt(context, site.address(file, anchor));
  });
  const ref = member && isFunction(member) ? member : item;
  const [kind, path] = [ref.index.kind(ref.row), ref.index.path(ref.row)];
  if (!isFunction(ref) && !NAMEABLE.includes(kind))
    throw new DocsError("missing", {
      subject: path,
      cause: "{subject} is no type, trait or function, so nothing is related to it",
    });
  if (!member && memberOfAnchor(anchor)?.kind === "method")
    throw new DocsError("missing", {
      subject: path,
      cause: "this method is not {subject}'s own",
      advice: "ask for it where it is declared",
    });
  return ref;
}

/**
 * Finds the item that signatures link to in place of this row. That happens when the row is inlined from a crate whose
 * docs are unavailable, and so has no signature.
 */
async function linkedInstead(context: Context, address: Address, { index, row }: RowRef): Promise<Item | undefined> {
  if (index.hasSignature(row) || index.kind(row) === "primitive") return undefined;
  const { html } = await readAddress(context, address);
  const home = /<a class="src[^"]*" href="[^"]*?\bsrc\/(\w+)\//.exec(html)?.[1];
  const [only, other] = index.header.linked.flatMap((packed, entry) => {
    const { kind, path } = readOrigin(packed);
    return kind === index.kind(row) && firstSegment(path) === home && lastSegment(path) === index.name(row)
      ? entry
      : [];
  });
  return only !== undefined && other === undefined ? linkedItem(index, storedKey({ entry: only })) : undefined;
}

/** The items related to one item. The list grows as the indexes load. */
export class Relations {
  private indexes: DocIndex[] = [];
  private found: Related[] = [];
  private groups: Iterator<Related[]> | undefined;
  private reading: Promise<void> | undefined;
  private isClosed = false;
  /** Examples are still being read. */
  isReading = false;

  private constructor(
    private readonly context: Context,
    private readonly subject: RowRef,
    private readonly collection: Collection,
    private readonly find: (indexes: DocIndex[]) => Iterator<Related[]>,
    private readonly onChange?: () => void,
  ) {}

  static async open(context: Context, address: Address, onChange?: () => void): Promise<Relations> {
    const subject = await subjectAt(context, address);
    const { index } = subject;
    if (index.header.builtFrom === "list" || index.header.isCarriedOver)
      throw new DocsError("missing", {
        subject: index.header.crate,
        cause: "the signatures of {subject} are not indexed",
        advice: "refresh it when online",
      });
    const [{ relationsOf }, item, collection] = await Promise.all([
      import("../../search/related/related.ts"),
      linkedInstead(context, address, subject),
      openSource(context, isFunction(subject) ? "std" : defaultSource(context), onChange),
    ]);
    collection.add(toolchainLoader(context, "std"));
    if (onChange) await collection.complete(FIRST_ANSWER_MS);
    return new Relations(context, subject, collection, (indexes) => relationsOf(indexes, subject, item), onChange);
  }

  get title(): string {
    return this.subject.index.path(this.subject.row);
  }

  /** The crate and version of the item that the rows are related to. */
  get release(): { crate: string; version: string } {
    return this.subject.index.header;
  }

  get progress(): LoadingProgress {
    return this.collection;
  }

  /** Tells the user which published crates could not be loaded, and so have no rows here. */
  reportMissingCrates(): void {
    this.collection.tell(this.collection.caveats().filter(({ crate, index }) => !index && !crate?.isLocal));
  }

  /** The error that explains an empty list. */
  get absence(): DocsError {
    const { subject, title } = this;
    const cause = isFunction(subject)
      ? `no other example of ${subject.index.header.crate} certainly calls {subject}`
      : "nothing that is loaded makes, takes or implements {subject}";
    return new DocsError("missing", { subject: title, cause });
  }

  /** At least the first `count` rows, if there are as many so far. */
  rows(count = Infinity): Related[] {
    const own = this.subject.index;
    const isOwnCrate = ({ header }: DocIndex) =>
      header.siteUrl === own.header.siteUrl && header.library === own.header.library;
    const indexes = [own, ...this.collection.scope().flatMap(({ index }) => (isOwnCrate(index) ? [] : index))];
    if (isFunction(this.subject)) {
      if (this.collection.pendingCount === 0) this.reading ??= this.readExamples(indexes);
      return this.found;
    }
    if (indexes.length !== this.indexes.length || indexes.some((index, at) => index !== this.indexes[at]))
      [this.indexes, this.found, this.groups] = [indexes, [], this.find(indexes)];
    while (this.groups && this.found.length < count) {
      const next = this.groups.next();
      if (next.done) this.groups = undefined;
      else this.found = this.found.concat(next.value);
    }
    return this.found;
  }

  /** Waits for every index and every example. */
  async complete(): Promise<Related[]> {
    await this.collection.complete();
    this.rows();
    await this.reading;
    return this.found;
  }

  /** Stops the reading of examples. */
  close(): void {
    this.isClosed = true;
  }

  private async readExamples(indexes: DocIndex[]): Promise<void> {
    this.isReading = true;
    try {
      const { examplesCalling } = await import("./examples.ts");
      await inSlices(this.gather(await examplesCalling(this.context, this.subject, indexes)));
    } catch (error) {
      this.context.notice(messageOf(error));
    }
    this.isReading = false;
    this.onChange?.();
  }

  private *gather(examples: Iterable<Related | undefined>): Steps {
    let toldAt = -Infinity;
    for (const example of examples) {
      if (this.isClosed) return;
      if (example) this.found.push(example);
      if (example && performance.now() > toldAt + NEWS_MS) {
        toldAt = performance.now();
        this.onChange?.();
      }
      yield;
    }
  }
}
