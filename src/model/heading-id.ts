// The ids that rustdoc gives the headings of a doc comment.

/** rustdoc's own page uses these ids, so a heading with such a title is numbered as a repeat. */
const RESERVED = `aliased-type all-types alternative-display blanket-implementations blanket-implementations-list copy-path
  crate-search default-settings deref-methods dyn-compatibility fields foreign-impls help help-button implementations
  implementations-list implementors implementors-list layout main-content not-displayed provided-associated-consts
  provided-associated-types provided-methods required-associated-consts required-associated-types required-methods search
  settings settings-menu synthetic-implementations synthetic-implementors trait-implementations variants`;

export function slugOf(title: string): string {
  return title
    .replace(/[^\p{Alphabetic}\p{N}\s_-]/gu, "")
    .replace(/[A-Z]/g, (letter) => letter.toLowerCase())
    .replace(/\s/g, "-");
}

/** Returns a function to call with the plain title of each heading of one page, in order. */
export function headingIds(): (title: string) => string {
  const counts = new Map(RESERVED.split(/\s+/).map((id) => [id, 1]));
  return (title) => {
    const slug = slugOf(title);
    const count = counts.get(slug) ?? 0;
    counts.set(slug, count + 1);
    return count === 0 ? slug : `${slug}-${count}`;
  };
}
