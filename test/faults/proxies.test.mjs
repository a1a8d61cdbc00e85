import assert from "node:assert/strict";
import { execFileSync, spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { readFileSync } from "node:fs";
import http from "node:http";
import net from "node:net";
import { join } from "node:path";
import { describe, it } from "node:test";
import { setTimeout as sleep } from "node:timers/promises";
import tls from "node:tls";
import { proxyFor } from "../../src/io/web/proxy.ts";
import { nonEmpty } from "../support/assertions.mjs";
import { cli, cliProcess, finished, isolatedEnv, scratch, startCli } from "../support/cli.mjs";
import { serve } from "../support/fixtures.mjs";

const SHOW = ["show", "widget-core::Part", "--source", "widget-core@0.3.1"];
const basic = (login) => `Basic ${Buffer.from(login).toString("base64")}`;
const portOf = ({ url }) => Number(new URL(url).port);

async function listening(t, server) {
  const sockets = [];
  server.on("connection", (socket) => sockets.push(socket.on("error", () => {})));
  await once(server.listen(0, "127.0.0.1"), "listening");
  t.after(() => {
    server.close();
    for (const socket of sockets) socket.destroy();
  });
  return server.address().port;
}

function relay(client, port) {
  const server = net.connect(port, "127.0.0.1").on("error", () => client.destroy());
  client
    .on("error", () => server.destroy())
    .pipe(server)
    .pipe(client);
}

/** It tunnels only to `tunnelPort`, as real ones do only to 443. */
async function httpProxy(t, { login, tunnelPort } = {}) {
  const seen = [];
  const isRefused = ({ url, headers }) => seen.push(url) && login && headers["proxy-authorization"] !== basic(login);
  const server = http.createServer((request, response) => {
    if (isRefused(request)) return response.writeHead(407).end("who are you?");
    http.get(request.url, (reply) => reply.pipe(response.writeHead(reply.statusCode, reply.headers)));
  });
  server.on("connect", (request, client) => {
    const status = isRefused(request) ? 407 : request.url.endsWith(`:${tunnelPort}`) ? 200 : 403;
    client.write(`HTTP/1.1 ${status} So\r\n\r\n`);
    if (status === 200) relay(client, tunnelPort);
  });
  return { seen, address: `127.0.0.1:${await listening(t, server)}` };
}

/** It leads every host to `port`. */
async function socksProxy(t, port) {
  const hosts = [];
  const server = net.createServer(async (client) => {
    await once(client, "data");
    client.write(Buffer.from([5, 0]));
    const [request] = await once(client, "data");
    hosts.push(request.toString("latin1", 5, 5 + request[4]));
    client.write(Buffer.from([5, 0, 0, 1, 0, 0, 0, 0, 0, 0]));
    relay(client, port);
  });
  return { hosts, address: `socks5h://127.0.0.1:${await listening(t, server)}` };
}

const NEEDS_OPENSSL = { skip: spawnSync("openssl", ["version"]).status !== 0 && "openssl is not on PATH" };

/** The stand-in behind a certificate that only `authority` vouches for. */
async function secured(t) {
  const [standIn, folder] = [await serve(t), scratch()];
  const [key, authority] = [join(folder, "key.pem"), join(folder, "authority.pem")];
  const request = "req -x509 -newkey ec -pkeyopt ec_paramgen_curve:prime256v1 -nodes -subj /CN=localhost";
  const names = ["-addext", "subjectAltName=DNS:localhost"];
  execFileSync("openssl", [...request.split(" "), ...names, "-keyout", key, "-out", authority], { stdio: "ignore" });
  const identity = { key: readFileSync(key), cert: readFileSync(authority) };
  const port = await listening(
    t,
    tls.createServer(identity, (client) => relay(client, portOf(standIn))),
  );
  return { port, authority, env: { ...standIn.env, RUST_DOCS_DOCS_RS_URL: `https://localhost:${port}` } };
}

const envOf = (...parts) => isolatedEnv(Object.assign({ CARGO_HOME: scratch() }, ...parts));

async function assertShows(env, cwd) {
  const { stdout, stderr } = await cliProcess(SHOW, env, cwd);
  assert.match(stdout, /Part/, stderr);
  assert.doesNotMatch(stderr, /Warning/);
}

async function assertFails(env, message, cwd) {
  const { status, stderr } = await cliProcess(SHOW, env, cwd);
  assert.match(stderr, message);
  assert.equal(status, 1);
  assert.doesNotMatch(stderr, /secret/);
}

describe("certificates", NEEDS_OPENSSL, () => {
  it("trusts the authorities that Cargo does, and no project's", async (t) => {
    const { env, authority } = await secured(t);
    const config = `[http]\ncainfo = ${JSON.stringify(authority)}\n`;
    await assertFails(
      envOf(env),
      /unknown authority; set CARGO_HTTP_CAINFO/,
      scratch({ ".cargo/config.toml": config }),
    );
    await assertShows(envOf(env, { SSL_CERT_FILE: authority }));
    await assertShows(envOf(env, { CARGO_HTTP_CAINFO: authority }));
    await assertShows(envOf(env, { CARGO_HOME: scratch({ "config.toml": config }) }));
    await assertFails(
      envOf(env, { CARGO_HTTP_CAINFO: `${authority}x` }),
      /which CARGO_HTTP_CAINFO names: it does not exist/,
    );
    const misnamed = { RUST_DOCS_DOCS_RS_URL: env.RUST_DOCS_DOCS_RS_URL.replace("localhost", "127.0.0.1") };
    await assertFails(envOf(env, misnamed, { SSL_CERT_FILE: authority }), /certificate is for another host/);
  });

  it("checks them through a tunnel and through SOCKS", async (t) => {
    const { env, authority, port } = await secured(t);
    const [proxy, socks] = [await httpProxy(t, { login: "me:secret", tunnelPort: port }), await socksProxy(t, port)];
    await assertFails(envOf(env, { HTTPS_PROXY: proxy.address }), /the proxy wants a user name and password/);
    await assertShows(envOf(env, { HTTPS_PROXY: `me:secret@${proxy.address}`, SSL_CERT_FILE: authority }));
    await assertFails(envOf(env, { ALL_PROXY: socks.address }), /unknown authority/);
    await assertShows(envOf(env, { ALL_PROXY: socks.address, SSL_CERT_FILE: authority }));
    assert.deepEqual([...new Set(socks.hosts)], ["localhost"]);
  });
});

describe("proxies", () => {
  it("takes the user's, with no tunnel for plain http, and never a project's", async (t) => {
    const [{ env }, proxy] = [await serve(t), await httpProxy(t)];
    const config = `[http]\nproxy = "${proxy.address}"\n`;
    await assertShows(envOf(env), scratch({ ".cargo/config.toml": config }));
    await assertShows(envOf(env, { HTTP_PROXY: proxy.address, no_proxy: "127.0.0.0/8" }));
    assert.deepEqual(proxy.seen, []);
    const variables = ["HTTP_PROXY", "ALL_PROXY", "CARGO_HTTP_PROXY"].map((name) => ({ [name]: proxy.address }));
    for (const setting of [...variables, { CARGO_HOME: scratch({ "config.toml": config }) }]) {
      await assertShows(envOf(env, setting));
      assert.match(proxy.seen.splice(0).join(), /^http:.*widget-core/);
    }
  });

  it("says when one wants a password", async (t) => {
    const [{ env }, proxy] = [await serve(t), await httpProxy(t, { login: "me:secret" })];
    await assertFails(
      envOf(env, { HTTP_PROXY: `me:secrets@${proxy.address}` }),
      /^[^\n]*the proxy wants a user name.*\n$/,
    );
  });

  it("gives up on one that stays silent", async (t) => {
    const [{ env }, port] = [await serve(t), await listening(t, net.createServer())];
    const settings = { RUST_DOCS_DOCS_RS_URL: "https://localhost:1", RUST_DOCS_TIMEOUT_MS: "300" };
    for (const scheme of ["http", "socks5h"])
      await assertFails(envOf(env, settings, { ALL_PROXY: `${scheme}://127.0.0.1:${port}` }), /no answer for 0\.3 s/);
  });

  it("matches no_proxy as curl does", () => {
    const isExempt = (url, list) => !proxyFor(new URL(url), { all_proxy: "proxy.test:1", no_proxy: list });
    for (const [url, exempting, other] of [
      ["https://docs.rs", "a.test, docs.rs", "ocs.rs"],
      ["https://a.docs.rs", ".docs.rs", "b.docs.rs"],
      ["https://docs.rs", "DOCS.rs:443", "docs.rs:80"],
      ["https://docs.rs", "*", "10.0.0.0/0"],
      ["http://10.1.2.3:81", "10.0.0.0/8", "10.0.0.0/16,2.3,10.0.0.0/99"],
      ["http://[fd00::1]", "fd00::/8", "fe80::/10"],
      ["http://[::1]:81", "[::1]:81", "::2"],
    ])
      assert.deepEqual([isExempt(url, exempting), isExempt(url, other)], [true, false], url);
  });
});

it("sends a mirror its login, and neither shows it nor takes it to another server", async (t) => {
  const [mirror, other] = [await serve(t), await serve(t)];
  mirror.intercept = ({ url }, response) => response.writeHead(302, { location: other.url + url }).end();
  const env = envOf(other.env, { RUST_DOCS_DOCS_RS_URL: mirror.url.replace("//", "//me:secret%40@") });
  await assertShows(env);
  const loginsTo = ({ requests }) => [...new Set(requests.map(({ headers }) => headers.authorization))];
  assert.deepEqual([loginsTo(mirror), loginsTo(other)], [[basic("me:secret@")], [undefined]]);
  const refused = await cli(SHOW, { ...env, RUST_DOCS_DOCS_RS_URL: "ftp://me:secret@localhost" });
  assert.match(refused.stderr, /not "ftp:\/\/localhost"/);
});

it("does not try again before the date in Retry-After", async (t) => {
  const standIn = await serve(t);
  const later = new Date(Date.now() + 3_600_000).toUTCString();
  standIn.intercept = (_, response) => response.writeHead(429, { "retry-after": later }).end();
  assert.match((await cli(SHOW, isolatedEnv(standIn.env))).stderr, /too many requests/);
  const paths = nonEmpty(standIn.take());
  assert.deepEqual(paths, [...new Set(paths)]);
});

const LINUX_ONLY = { skip: process.platform !== "linux" && "it needs Linux's handling of a full backlog" };

it("waits for a slow handshake where a host's other address is out of reach", LINUX_ONLY, async (t) => {
  const standIn = await serve(t);
  const server = spawn(process.execPath, [
    "-e",
    `const server = net.createServer((client) => client.on("error", () => {}).pipe(net.connect(${portOf(standIn)}, "127.0.0.1").on("error", () => {})).pipe(client));
    server.listen({ port: 0, host: "127.0.0.1", backlog: 1 }, () => console.log(server.address().port));`,
  ]);
  t.after(() => server.kill("SIGKILL"));
  const port = Number(await once(server.stdout, "data"));
  // A stopped server with a full backlog leaves a handshake unanswered.
  server.kill("SIGSTOP");
  const fillers = [1, 2].map(() =>
    net
      .connect(port, "127.0.0.1")
      .on("error", () => {})
      .unref(),
  );
  await Promise.all(fillers.map((socket) => once(socket, "connect")));
  const lookup = `require("node:dns").lookup = (_, __, answer) => {
    process.stderr.write("looked up\\n");
    process.nextTick(answer, null, [{ address: "127.0.0.1", family: 4 }, { address: "::1", family: 6 }]);
  };`;
  const NODE_OPTIONS = `--require ${join(scratch({ "lookup.cjs": lookup }), "lookup.cjs")}`;
  const child = startCli(SHOW, envOf(standIn.env, { RUST_DOCS_DOCS_RS_URL: `http://localhost:${port}`, NODE_OPTIONS }));
  child.stderr.once("data", () => sleep(600).then(() => server.kill("SIGCONT")));
  const { stdout, stderr } = await finished(child);
  assert.match(stdout, /Part/, stderr);
});
