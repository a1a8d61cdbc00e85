// Compares the product's output with rustdoc's HTML. It shares no code with the product.
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { Parser } from "htmlparser2";
import { startCli } from "./cli.mjs";

const KINDS =
  "mod struct enum union trait typedef primitive keyword macro derive attr const static fn method variant field assoctype assocconst error chapter".split(
    " ",
  );
const MEMBER_ID = /^((ty)?method|variant|structfield|associatedtype|associatedconstant)\./;
const ALIAS_PAGE = /\/type\.\w+\.html/;
const CONTROL_CLASS =
  /(^| )(anchor|doc-anchor|hideme|test-arrow|tooltip|information|notable-traits|collapse-toggle|out-of-band|(src-|example-)?line-numbers|emoji|boring|scrape-help)( |$)/;
const INLINE_TAGS = new Set("a span code em strong b i wbr del u s".split(" "));

const lettersOf = (text) => text.replace(/[^\p{L}\p{N}]+/gu, "");

/** The pages that `all.html` lists and that are on disk. */
export function listedPages(root, library) {
  const html = readFileSync(join(root, library, "all.html"), "utf8");
  const hrefs = [...html.slice(html.indexOf('id="main-content"')).matchAll(/<li><a href="([^"]+)"/g)];
  return hrefs.map(([, href]) => `${library}/${href}`).filter((page) => existsSync(join(root, page)));
}

/** The ids of a type's or trait's own members, which come before those from Deref and from impls of traits. */
function ownMemberIds(html) {
  const end = html.search(
    /<h2 id="(deref-methods|trait-implementations"|synthetic-impl|blanket-impl|foreign-impls"|implementors")/,
  );
  return [...html.slice(0, end < 0 ? undefined : end).matchAll(/<(?:section|div) id="((?:ty)?method\.\w+)"/g)].map(
    ([, id]) => id,
  );
}

/** Within a kind: the crate's own items, then what only core and alloc have, then std's intrinsics. */
function tierOf({ path, crate }) {
  if (/^(std|core|alloc)::(arch|intrinsics)::/.test(path)) return 2;
  return ["std", "core", "alloc"].includes(crate) && !/^std\b/.test(path) ? 1 : 0;
}

/** What is wrong with an index: dead entries, missing items and methods, repeats and disorder. */
export function indexFaults(entries, root, siteUrl, pages) {
  const faults = entries.length === 0 ? ["the index is empty"] : [];
  const anchorsByPage = new Map();
  let previous;
  for (const entry of entries) {
    const [page, anchor = ""] = entry.url.slice(siteUrl.length).split("#");
    if (!entry.url.startsWith(siteUrl)) faults.push(`${entry.path} is outside its site: ${entry.url}`);
    anchorsByPage.set(page, (anchorsByPage.get(page) ?? new Set()).add(anchor));
    const step = previous
      ? KINDS.indexOf(entry.kind) - KINDS.indexOf(previous.kind) || tierOf(entry) - tierOf(previous)
      : 1;
    if (step < 0 || (step === 0 && previous.path.toLowerCase() > entry.path.toLowerCase()))
      faults.push(`${entry.path} is out of order`);
    if (step === 0 && previous.path === entry.path) faults.push(`${entry.path} is listed twice`);
    previous = entry;
  }
  for (const page of pages) if (!anchorsByPage.get(page)?.has("")) faults.push(`${page} has no entry`);
  for (const [page, anchors] of anchorsByPage) {
    const html = existsSync(join(root, page)) ? readFileSync(join(root, page), "utf8") : "";
    if (!html.includes('id="main-content"')) faults.push(`${page} is not a page`);
    const ids = new Set([...html.matchAll(/ id="([^"]+)"/g)].map(([, id]) => id));
    for (const anchor of anchors) if (anchor && !ids.has(anchor)) faults.push(`${page} has no #${anchor}`);
    // An impl written for a type alias is the aliased type's in the JSON; see `differences`.
    for (const id of ALIAS_PAGE.test(page) ? [] : ownMemberIds(html))
      if (!anchors.has(id)) faults.push(`${page}#${id} has no entry`);
  }
  return faults;
}

/** What a browser shows of a page: its member ids, links, code blocks and runs of text. */
function contentOf(html, url) {
  const content = { ids: [], links: new Set(), blocks: [], runs: [] };
  const [open, hrefs] = [[], new Set()];
  let [hidden, run, block, href] = [0, "", undefined, undefined];
  const endRun = () => {
    const letters = run && lettersOf(run);
    if (letters) content.runs.push(letters);
    run = "";
  };
  const start = html.search(/<section id=["']main(-content)?["']|<main>/);
  const parser = new Parser({
    onopentag(tag, attributes) {
      const classes = attributes.class ?? "";
      const isControl =
        ["script", "style", "button", "noscript", "label"].includes(tag) ||
        CONTROL_CLASS.test(classes) ||
        (["a", "span"].includes(tag) && "data-nosnippet" in attributes) ||
        "hidden" in attributes ||
        /display: ?none/.test(attributes.style ?? "");
      // The title, and the line with the version and source link, are laid out anew.
      const isMoved = /\b(main-heading|fqn|rightside|since|src|srclink)\b/.test(classes);
      open.push({ isControl, isMoved });
      if (isControl) hidden++;
      // A type that has a namesake on the page gets its module in front.
      const isType = tag === "a" && /^(struct|enum|union|trait|type) /.test(attributes.title ?? "") && classes !== "";
      if (!INLINE_TAGS.has(tag) || isMoved || isType || attributes.id) endRun();
      if (hidden > 0) return;
      if (MEMBER_ID.test(attributes.id ?? "") && !attributes.id.endsWith(".fields")) content.ids.push(attributes.id);
      if (tag === "a" && attributes.href && !attributes.href.startsWith("#")) href = attributes.href;
      if (tag === "pre" && /example-rendered|language-/.test(classes)) block = "";
    },
    ontext(text) {
      if (hidden > 0) return;
      if (!open.some(({ isMoved }) => isMoved)) run += text;
      if (block !== undefined) block += text;
      if (href && text.trim()) {
        hrefs.add(href);
        href = undefined;
      }
    },
    onclosetag(tag) {
      if (open.pop()?.isControl) hidden--;
      if (tag === "a") href = undefined;
      if (!INLINE_TAGS.has(tag)) endRun();
      if (tag === "pre" && block !== undefined) content.blocks.push(block);
      if (tag === "pre") block = undefined;
      if (open.length === 0) parser.pause();
    },
  });
  parser.write(html.slice(start));
  for (const each of hrefs) if (URL.canParse(each, url)) content.links.add(new URL(each, url).href.replace(/#$/, ""));
  return content;
}

/** What a rendered page has lost of its HTML, or gained that it should not have. */
export function pageFaults(page, html, siteUrl) {
  const { ids, links, blocks, runs } = contentOf(html, page.url);
  const faults = runs.length === 0 ? ["has no text in its HTML to compare"] : [];
  const text = page.lines.join("\n");
  for (const id of ids) if (!(id in page.anchors)) faults.push(`lost the anchor ${id}`);
  const urls = new Set(page.links.map(({ url }) => url));
  for (const url of links) {
    const isAllowed = /^(https?|mailto):/.test(url) || url.startsWith(siteUrl);
    if (isAllowed && url !== page.url && !urls.has(url)) faults.push(`lost the link ${url}`);
  }
  for (const { line, start, end } of page.links) {
    if (!(start < end && end <= Buffer.byteLength(page.lines[line - 1])))
      faults.push(`has a link outside line ${line}`);
  }
  const unindented = (code) =>
    code
      .replaceAll("\r", "")
      .replaceAll("\u00a0", " ")
      .replace(/[\u0080-\u009f]/g, "\ufffd")
      .replace(/^[ \t>]+|[ \t]+$/gm, "")
      .trim();
  const bare = blocks.length > 0 ? unindented(text) : "";
  for (const block of blocks)
    if (!bare.includes(unindented(block))) faults.push(`lost the example ${JSON.stringify(block.slice(0, 60))}`);
  const letters = lettersOf(text.replace(/\(image(: [^)]*)?\)|\[[x ]\] /g, ""));
  let allLetters;
  let at = 0;
  for (const run of runs) {
    const found = letters.indexOf(run, at);
    if (found >= 0) at = found + run.length;
    else if (!letters.includes(run)) {
      allLetters ??= lettersOf(text);
      if (!allLetters.includes(run)) faults.push(`lost the text "${run.slice(0, 80)}"`);
    }
  }
  const shown = `${html.split("§").length - html.split(">§<").length > 0 ? "" : "§|"}Copy item path|Expand description|ⓘ|\ue000|</(div|span|a|code|section)>`;
  const stray = new RegExp(shown).exec(text)?.[0];
  if (
    stray &&
    !html.includes(
      stray
        .replace("<", "&lt;")
        .replace(">", "&gt;")
        .replace(/^[^&].*/, "\0"),
    )
  )
    faults.push(`has a stray ${stray}`);
  return faults.map((fault) => `${page.url} ${fault}`);
}

/** Renders pages through the CLI, in batches, and compares each with its HTML. */
export async function renderFaults(pages, root, siteUrl, env) {
  const faults = [];
  let checked = 0;
  for (let first = 0; first < pages.length; first += 4000) {
    const batch = pages.slice(first, first + 4000);
    const child = startCli(["show", "--json", ...batch.map((page) => siteUrl + page)], env);
    let stderr = "";
    child.stderr.on("data", (chunk) => {
      stderr += chunk;
    });
    let count = 0;
    for await (const line of createInterface(child.stdout)) {
      const page = JSON.parse(line);
      const isHere = page.url.startsWith(siteUrl);
      // A page may redirect to another crate, whose files are not here.
      if (isHere) checked++;
      if (isHere)
        faults.push(
          ...pageFaults(
            page,
            readFileSync(join(root, decodeURIComponent(page.url.slice(siteUrl.length))), "utf8"),
            siteUrl,
          ),
        );
      count++;
    }
    if (count !== batch.length) faults.push(`only ${count} of ${batch.length} pages rendered: ${stderr.slice(0, 500)}`);
  }
  if (checked <= 0.9 * pages.length) faults.push(`only ${checked} of ${pages.length} pages are of this site`);
  return faults;
}

/** Fails with the first few faults and their number, since there may be thousands. */
export function assertNoFaults(faults) {
  if (faults.length > 0) throw new Error(`${faults.length} faults:\n${faults.slice(0, 12).join("\n")}`);
}

/**
 * How the JSON's index of a build differs from the HTML's, by kind, path and address. One difference is explained: the
 * JSON does not say that an impl was written for a type alias, so it lists those members under the aliased type alone.
 */
export function differences(a, b) {
  const keysOf = ({ entries, siteUrl }) =>
    new Set(entries.map(({ kind, path, url }) => `${kind} ${path} ${url.slice(siteUrl.length)}`));
  const [first, second] = [keysOf(a), keysOf(b)];
  const only = (keys, other, name) =>
    [...keys].filter((key) => !other.has(key)).map((key) => `only from ${name}: ${key}`);
  const anchors = new Set(a.entries.map(({ url }) => url.split("#")[1]));
  const isExplained = (key) => ALIAS_PAGE.test(key) && key.includes("#") && anchors.has(key.split("#")[1]);
  return [...only(first, second, a.name), ...only(second, first, b.name).filter((key) => !isExplained(key))];
}
