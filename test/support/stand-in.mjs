// docs.rs, crates.io and doc.rust-lang.org on loopback, which redirect as the real services do, and like them
// answer some misses with status 200.
import { once } from "node:events";
import { existsSync, readFileSync, statSync } from "node:fs";
import { createServer } from "node:http";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { createTar } from "nanotar";
import semver from "semver";
import { cratePage, defaultTargetOf, errorPage, platformMenu, wrapped } from "./docs-rs-html.mjs";
import { entriesOf, zipOf, zstdOf } from "./zip.mjs";

const key = (name) => name.toLowerCase().replaceAll("-", "_");
const html = (body, status = 200) => ({ status, body, headers: { "content-type": "text/html; charset=utf-8" } });
const json = (body, status = 200) => ({
  status,
  body: JSON.stringify(body),
  headers: { "content-type": "application/json" },
});
const redirect = (location) => ({ status: 302, body: "", headers: { location } });
const NO_CRATE = html(errorPage("The requested crate does not exist", "no such crate"), 404);
const NO_VERSION = html(errorPage("The requested version does not exist", "no such version for this crate"), 404);
const NO_TARGET = html(errorPage("The requested target does not exist", "no such target"), 404);
const NO_RESOURCE = html(errorPage("The requested resource does not exist", "no such resource"), 404);

function fileIn(folder, segments) {
  const path = folder && join(folder, ...segments.slice(0, -1), segments.at(-1) || "index.html");
  return path && existsSync(path) && statSync(path).isFile() ? readFileSync(path, "utf8") : undefined;
}

/**
 * A release is `{ name, version, library, html, json }`, where `html` is a folder and `json` a file or a Buffer.
 * It may also have `state` ("failed", "binary", "building", or "queued", which only crates.io knows), `yanked`, `packing` ("zstd", "twice", "as-is"),
 * `archive` (false, "bzip2" or a Buffer), `features`, `rustVersion`, `description` and `downloads`.
 * `package` is its `.crate` file as a Buffer, or false for none; by default that holds only a manifest.
 * `defaultTarget` is the triple of those docs, and `targets` has `{ html, json }` for each other triple.
 */
export class StandIn {
  requests = [];
  /** A test's function that sees each request first. If it returns a truthy value, the stand-in does not reply. */
  intercept = undefined;
  /** How long each reply takes to begin. */
  latencyMs = 0;
  #bodies = new Map();

  constructor(releases = [], stdHtml = undefined) {
    this.releases = releases;
    this.stdHtml = stdHtml;
  }

  async start() {
    this.server = createServer((request, response) => {
      this.requests.push({ path: request.url, headers: request.headers, at: performance.now() });
      const reply = this.replyTo(new URL(request.url, this.url));
      if (this.intercept?.(request, response, reply)) return;
      const headers = { "content-length": Buffer.byteLength(reply.body), ...reply.headers };
      setTimeout(() => response.writeHead(reply.status, headers).end(reply.body), this.latencyMs);
    });
    await once(this.server.listen(0, "127.0.0.1"), "listening");
    this.url = `http://127.0.0.1:${this.server.address().port}`;
    return this;
  }

  stop() {
    this.server.closeAllConnections();
    this.server.close();
  }

  get env() {
    return {
      RUST_DOCS_DOCS_RS_URL: this.url,
      RUST_DOCS_CRATES_IO_URL: `${this.url}/crates-io`,
      RUST_DOCS_STD_URL: `${this.url}/rust-lang`,
      RUST_DOCS_OFFLINE: "0",
    };
  }

  /** The paths asked for since the last call. */
  take() {
    return this.requests.splice(0).map(({ path }) => path);
  }

  replyTo(url) {
    const [route, ...rest] = url.pathname.slice(1).split("/").map(decodeURIComponent);
    if (route === "crates-io") return this.#cratesIo(rest.slice(3), url.searchParams);
    if (route === "static-crates") return this.#packageFile(rest);
    if (route === "crate") return this.#crateRoute(rest);
    if (route !== "rust-lang") return this.#docsRoute(route, rest);
    const page = fileIn(this.stdHtml, rest);
    return page === undefined ? html("<h1>Not found</h1>", 404) : html(page);
  }

  #releasesOf(name) {
    return this.releases
      .filter((release) => key(release.name) === key(name))
      .sort((a, b) => semver.rcompare(a.version, b.version));
  }

  /** `moved` is the version that docs.rs redirects to; an unknown exact version is served in place, as a later one. */
  #match(all, wanted) {
    const usable = all.filter(({ yanked, state }) => !yanked && state !== "building");
    if (wanted === "latest") return { release: usable.find(({ version }) => !semver.prerelease(version)) ?? usable[0] };
    if (["*", "newest"].includes(wanted)) return { release: usable[0], moved: "latest" };
    const exact = all.find(({ version }) => version === wanted);
    const release =
      exact ??
      usable.find(({ version }) => semver.satisfies(version, wanted.replace(/^(?=\d)/, "^").replace(",", " ")));
    return { release, moved: /^\d+\.\d+\.\d+[^,]*$/.test(wanted) ? undefined : release?.version };
  }

  #docsRoute(name, [wanted, ...path]) {
    const all = this.#releasesOf(name).filter(({ state }) => state !== "queued");
    if (all.length === 0) return NO_CRATE;
    const { release, moved } = this.#match(all, wanted || "latest");
    if (!release) return NO_VERSION;
    const base = `/${release.name}/${moved ?? (wanted || "latest")}`;
    if (release.name !== name || moved) return redirect(`${base}/${path.join("/")}`);
    if (release.state) return redirect(`/crate${base}`);
    if (path[0] === defaultTargetOf(release)) return redirect(`${base}/${path.slice(1).join("/")}`);
    if (path.join("") === "" || path.join("/") === release.library) return redirect(`${base}/${release.library}/`);
    const target = release.targets?.[path[0]] && path[0];
    const page = target ? fileIn(release.targets[target].html, path.slice(1)) : fileIn(release.html, path);
    if (page === undefined && target) return redirect(`/crate${base}/target-redirect/${path.join("/")}`);
    if (page === undefined)
      return html(errorPage("This page does not exist", `${release.name} ${release.version} has no such page`), 404);
    return path.at(-1).endsWith(".js")
      ? { status: 200, body: page, headers: {} }
      : html(wrapped(page, release, target));
  }

  #crateRoute([name, wanted, ...rest]) {
    const all = this.#releasesOf(name).filter((release) => release.name === name && release.state !== "queued");
    if (all.length === 0) return NO_CRATE;
    const { release, moved } = this.#match(all, wanted);
    if (!release) return NO_VERSION;
    if (moved) return redirect(`/crate/${name}/${moved}/${rest.join("/")}`);
    const target = /^\w+-\w+-/.test(rest[0] ?? "") ? rest.shift() : defaultTargetOf(release);
    const build = target === defaultTargetOf(release) ? release : release.targets?.[target];
    if (!build) return NO_TARGET;
    const [route] = rest;
    if (route === "menus") return html(release.state ? "" : platformMenu(release));
    if (route === "target-redirect") return redirect(`/${name}/${wanted}/${rest[1]}/${release.library}/?search=`);
    if (!route)
      return html(
        cratePage(
          release,
          all.find(({ state }) => !state),
          all,
        ),
      );
    if (route === "status.json") return json({ version: release.version, doc_status: !release.state });
    const body = release.state ? undefined : this.#stored(build, route);
    const filename =
      route === "download"
        ? `rustdoc-${name}-${release.version}.zip`
        : `${name}_${release.version}_${target}_latest.${route}`;
    return body
      ? { status: 200, body, headers: { "content-disposition": `attachment; filename="${filename}"` } }
      : NO_RESOURCE;
  }

  #stored(release, route) {
    const known = this.#bodies.get(release) ?? {};
    this.#bodies.set(release, known);
    known[route] ??= route === "download" ? archiveOf(release) : jsonOf(release, route);
    return known[route];
  }

  /** A missing package gets 403, as from crates.io's storage. */
  #packageFile([name, version]) {
    const release = this.releases.find((each) => each.name === name && each.version === version);
    if (!release || release.package === false) return { status: 403, body: "AccessDenied", headers: {} };
    const data = `[package]\nname = "${name}"\nversion = "${version}"\n`;
    const body = release.package ?? gzipSync(createTar([{ name: `${name}-${version}/Cargo.toml`, data }]));
    return { status: 200, body, headers: { "content-type": "application/gzip" } };
  }

  #cratesIo([name, part, action], parameters) {
    if (action === "download") return redirect(`/static-crates/${name}/${encodeURIComponent(part)}`);
    if (name) {
      const all = this.#releasesOf(name);
      if (all.length === 0) return json({ errors: [{ detail: `crate \`${name}\` does not exist` }] }, 404);
      const versions = all.map(({ version, yanked = false, features = {}, rustVersion = null }) => ({
        num: version,
        rust_version: rustVersion,
        yanked,
        features,
        created_at: "2025-01-02T03:04:05Z",
      }));
      // Out of order, since the real service does not promise semver order on every route.
      return json(
        part === "versions" ? { versions: versions.reverse() } : { version: versions.find(({ num }) => num === part) },
      );
    }
    const query = key(parameters.get("q") ?? "");
    const names = [...new Set(this.releases.map((release) => release.name))].sort().reverse();
    const crates = names.map((each) => {
      const { release = this.#releasesOf(each)[0] } = this.#match(this.#releasesOf(each), "latest");
      return {
        name: each,
        default_version: release.version,
        description: release.description ?? null,
        downloads: release.downloads ?? 0,
      };
    });
    return json({
      crates: crates.filter((crate) => key(`${crate.name} ${crate.description}`).includes(query)),
      meta: {},
    });
  }
}

function archiveOf({ archive, html: folder, targets = {} }) {
  if (archive === false || !folder) return undefined;
  if (Buffer.isBuffer(archive)) return archive;
  const others = Object.entries(targets).flatMap(([target, build]) =>
    entriesOf(build.html).map((entry) => ({ ...entry, name: `${target}/${entry.name}` })),
  );
  return zipOf([...entriesOf(folder), ...others], archive);
}

function jsonOf({ json: source, packing }, route) {
  if (!source || (route === "json.gz" && packing) || !["json", "json.gz", "json.zst"].includes(route)) return undefined;
  const bytes = Buffer.isBuffer(source) ? source : readFileSync(source);
  if (route === "json.gz") return gzipSync(bytes, { level: 3 });
  return packing === "as-is" ? bytes : packing === "twice" ? zstdOf(zstdOf(bytes)) : zstdOf(bytes);
}
