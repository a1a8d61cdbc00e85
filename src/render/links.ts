/** Turns an `href` into an absolute URL. Returns undefined for a link that is not allowed. */
export type LinkResolver = (href: string) => string | undefined;

/**
 * Resolves the links of the page at `pageUrl`. A `file:` link is allowed only within `siteUrl`, the page's own site.
 */
export function linkResolver(pageUrl: string, siteUrl: string): LinkResolver {
  const own = pageUrl.startsWith(siteUrl) ? pageUrl.slice(siteUrl.length).split("/") : [];
  const folders = own.map(
    (_, up) =>
      siteUrl +
      own
        .slice(0, -1 - up)
        .map((name) => `${name}/`)
        .join(""),
  );
  const known = new Map<string, string | undefined>();
  const resolve = (href: string) => {
    if (/^#[\w.%-]+$/.test(href)) return pageUrl + href;
    // Most links are of this plain form, and the URL parser is slow.
    const [, upward = "", downward] = /^((?:\.\.\/)*)((?:[\w-]+\/)*\w[\w.-]*(?:#[\w.-]+)?)$/.exec(href) ?? [];
    const folder = folders[upward.length / 3];
    if (downward && folder) return folder + downward;
    if (!URL.canParse(href, pageUrl)) return undefined;
    const url = new URL(href, pageUrl).href.replace(/#$/, "");
    if (/^(https?|mailto):/.test(url)) return url;
    return url.startsWith("file:") && url.startsWith(siteUrl) && !/%(2f|5c|00)/i.test(url) ? url : undefined;
  };
  return (href) => {
    if (!known.has(href)) known.set(href, resolve(href));
    return known.get(href);
  };
}
