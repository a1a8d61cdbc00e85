// The HTML that docs.rs puts around rustdoc's, and that of its own pages.

export const defaultTargetOf = (release) => release.defaultTarget ?? "x86_64-unknown-linux-gnu";

function platformItems(release, itemOf) {
  return [defaultTargetOf(release), ...Object.keys(release.targets ?? {})]
    .sort()
    .map((target) => `<li><a ${itemOf(target)}>${target}</a></li>`)
    .join("");
}

/** The default target is the one whose link has no triple. */
export function platformMenu(release) {
  const { name, version, library } = release;
  const folderOf = (target) => (target === defaultTargetOf(release) ? "" : `${target}/`);
  return platformItems(release, (target) => `href="/${name}/${version}/${folderOf(target)}${library}/"`);
}

function topBar(release, current = defaultTargetOf(release)) {
  const { name, version } = release;
  const platforms = platformItems(
    release,
    (target) =>
      `href="/crate/${name}/${version}/target-redirect/${target}/${name}/" class="pure-menu-link${target === current ? " current" : ""}"`,
  );
  return `<div class="nav-container"><form id="nav-search-form"><ul><li id="crate-title"><a href="/crate/${name}/${version}">${name}-${version}</a></li></ul>
<script id="crate-metadata" type="application/json">
  { "name": "${name}", "version": "${version}" }
</script><a href="#">WRAPPER PLATFORM</a><ul id="platforms">${platforms}</ul>
<input id="nav-search"></form></div>`;
}

export function wrapped(html, release, target) {
  const inner = `<script async src="/-/static/menu.js"></script><iframe src="/-/storage-change-detection.html" style="display: none"></iframe>`;
  return html
    .replace(/<body(?: class="([^"]*)")?>/, (_, classes = "") => {
      return `<body class="rustdoc-page">${topBar(release, target)}<div class="${classes} container-rustdoc" id="rustdoc_body_wrapper" tabindex="-1">${inner}`;
    })
    .replace("</body>", "</div></body>");
}

export function errorPage(heading, message) {
  return `<!DOCTYPE html><html><body><h1 id="crate-title">${heading}</h1><div class="description">${message}</div></body></html>`;
}

export function cratePage(release, lastBuilt, all = []) {
  const label = `${release.name}-${release.version}`;
  const notice = {
    binary: `<div class="warning">${label} is not a library.</div>`,
    failed: `<div class="warning">docs.rs failed to build ${label}<br>Please check the <a href="/crate/${release.name}/${release.version}/builds">build logs</a>.</div>`,
    building: `<div class="info">Build is in progress, it will be available soon</div>`,
  }[release.state];
  const earlier =
    lastBuilt && release.state !== "binary"
      ? `<div class="info">Visit the last successful build: <a href="/crate/${lastBuilt.name}/${lastBuilt.version}">${lastBuilt.name}-${lastBuilt.version}</a></div>`
      : "";
  // The list of releases and the README may both use the words of a notice.
  const releases = all.map(({ name, version }) =>
    `<li><a href="/crate/${name}/${version}" title="docs.rs failed to build ${name}-${version}">${version}</a></li>`.padEnd(
      300,
    ),
  );
  const readme = "<p>This is not a library for beginners.</p>";
  return `<!DOCTYPE html><html><body>${topBar(release)}<ul>${releases.join("")}</ul><div id="main">${notice ?? ""}${earlier}${readme}</div></body></html>`;
}
