import type { LinkResolver } from "./inline.ts";

/** Resolves the links of the page at `pageUrl`. A link may reach a file only under `siteUrl`, its own site. */
export function linkResolver(pageUrl: string, siteUrl: string): LinkResolver {
  const known = new Map<string, string | undefined>();
  const resolve = (href: string) => {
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
