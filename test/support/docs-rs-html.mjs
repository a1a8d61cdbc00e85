// The HTML that docs.rs puts around rustdoc's, and that of its own pages.

function topBar({ name, version }) {
  return `<div class="nav-container"><form id="nav-search-form"><ul><li id="crate-title"><a href="/crate/${name}/${version}">${name}-${version}</a></li></ul>
<script id="crate-metadata" type="application/json">
  { "name": "${name}", "version": "${version}" }
</script><ul id="platforms"><li><a href="/crate/${name}/${version}/target-redirect/x86_64-pc-windows-msvc/${name}/">WRAPPER PLATFORM</a></li></ul>
<input id="nav-search"></form></div>`;
}

export function wrapped(html, release) {
  const inner = `<script async src="/-/static/menu.js"></script><iframe src="/-/storage-change-detection.html" style="display: none"></iframe>`;
  return html
    .replace(/<body(?: class="([^"]*)")?>/, (_, classes = "") => {
      return `<body class="rustdoc-page">${topBar(release)}<div class="${classes} container-rustdoc" id="rustdoc_body_wrapper" tabindex="-1">${inner}`;
    })
    .replace("</body>", "</div></body>");
}

export function errorPage(heading, message) {
  return `<!DOCTYPE html><html><body><h1 id="crate-title">${heading}</h1><div class="description">${message}</div></body></html>`;
}

export function cratePage(release, lastBuilt) {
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
  return `<!DOCTYPE html><html><body>${topBar(release)}<div id="main">${notice ?? ""}${earlier}</div></body></html>`;
}
