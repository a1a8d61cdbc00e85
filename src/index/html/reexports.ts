import { linkedFile } from "../../model/address.ts";
import { firstSegment, lastSegment, parentPath } from "../../model/entry.ts";
import { itemOfFile, memberOfAnchor, namesakeKinds } from "../../model/kind.ts";
import { decodeComponent } from "../../model/page.ts";
import type { IndexDraft, Row } from "../building/draft.ts";
import type { Foreign } from "../rows/foreign.ts";
import { pageAbove } from "./listing.ts";
import { detached, linkedPath, plainText } from "./markup.ts";
import { decoded } from "./raw.ts";

interface Line {
  module: string;
  /** `*` for a glob. */
  name: string;
  written: string;
  /** An absolute URL, or a file of this site. */
  link: string;
  variant?: string;
  /** The path in the link's title. */
  titled: string;
}

function reexportSection(html: string): string {
  const start = html.search(/<h2 id=["']reexports["'] class=/);
  const end = html.indexOf("<h2 ", start + 1);
  return start < 0 ? "" : html.slice(start, end < 0 ? undefined : end);
}

function foreignOf({ module, name, written, link, variant, titled }: Line): Foreign | undefined {
  const path = name === "*" ? module : `${module}::${name}`;
  const item = itemOfFile(decodeComponent(link));
  if (!item) {
    const isHiddenHere = ["crate", "self", "super"].includes(firstSegment(written));
    const kind = /^\p{Lu}/u.test(lastSegment(written)) ? "typedef" : "mod";
    return isHiddenHere ? undefined : { path, kind, written, defined: "", link: "" };
  }
  const defined = item.kind === "primitive" ? `std::${lastSegment(item.path)}` : titled || written;
  return variant
    ? { path, kind: "variant", written, defined: `${defined}::${variant}`, link: `${link}#variant.${variant}` }
    : { path, kind: item.kind, written, defined, link };
}

/** The re-exports that are not inlined, which module pages show as `pub use` lines. */
export class ReexportLines {
  private readonly lines: Line[] = [];

  constructor(
    private readonly draft: IndexDraft,
    private readonly library: string,
  ) {}

  /** `html` is raw text. */
  note(module: string, page: string, html: string): void {
    for (const [, code = ""] of decoded(reexportSection(html)).matchAll(
      /<code>pub (?:use|extern crate) (.*?);<\/code>/g,
    )) {
      const [source = "", alias] = plainText(code).replaceAll("r#", "").split(" as ");
      const name = alias ?? lastSegment(source);
      const [href = "", anchor = ""] = ([...code.matchAll(/ href="([^"]+)"/g)].at(-1)?.[1] ?? "").split("#");
      const link = /^https?:\/\/[!-~\u00a1-\uffff]+$/.test(href) ? href : href && (linkedFile(page, href) ?? "");
      if (name === "_") continue;
      this.lines.push({
        module,
        name,
        written: source.replace(/^::|::\*$/g, ""),
        link: detached(link),
        variant: memberOfAnchor(detached(decodeComponent(anchor)))?.name,
        titled: linkedPath(code),
      });
    }
  }

  addAll(): void {
    const globbed = new Map<string, string[]>();
    for (const line of this.lines) {
      const { module, name, link, variant } = line;
      const item = this.draft.atPage(link) ?? this.shownAbove(link);
      const reexported = item && variant ? this.draft.find("variant", `${item.path}::${variant}`) : item;
      if (reexported && name === "*") globbed.set(reexported.path, [...(globbed.get(reexported.path) ?? []), module]);
      else if (reexported) this.draft.addReexport(`${module}::${name}`, reexported);
      else if (this.library !== "std" && !link.startsWith(`${this.library}/`)) {
        const foreign = foreignOf(line);
        if (foreign && name === "*") this.draft.addForeignGlob(foreign);
        else if (foreign) this.draft.addForeign(foreign);
      }
    }
    if (globbed.size > 0) this.expand(globbed);
  }

  /** std's row for a page of core or alloc. std's pages link to those, though std has its own copies. */
  private shownAbove(link: string): Row | undefined {
    return this.library === "std" ? this.draft.atPage(pageAbove(this.library, link) ?? "") : undefined;
  }

  /** Expands glob re-exports. Both lists grow while they are iterated, which handles a glob of a glob. */
  private expand(globbed: Map<string, string[]>): void {
    const isTaken = ({ kind }: Row, path: string) => namesakeKinds(kind).some((each) => this.draft.has(each, path));
    for (const row of this.draft.rows) {
      if ((row.parent && row.kind !== "variant") || (row.aliasOf && !this.draft.has(row.kind, row.path))) continue;
      for (const module of globbed.get(parentPath(row.path)) ?? []) {
        const path = `${module}::${lastSegment(row.path)}`;
        if (!isTaken(row, path)) this.draft.addReexport(path, row.aliasOf ?? row);
      }
    }
    for (const glob of this.draft.foreignGlobs)
      for (const path of globbed.get(glob.path) ?? []) this.draft.addForeignGlob({ ...glob, path });
  }
}
