// Kept out of markup.ts, whose table of entities would otherwise load in every process.

/** Where one of rustdoc's redirect stubs leads. */
export function redirectOf(html: string): string | undefined {
  if (html.includes('id="main-content"')) return undefined;
  return /<meta http-equiv="refresh" content="0; ?URL=([^"]+)"/i.exec(html)?.[1]?.replaceAll("&amp;", "&");
}
