import assert from "node:assert/strict";
import { describe, it } from "node:test";
import fc from "fast-check";
import { cli, cliProcess, isolatedEnv, rows } from "../support/cli.mjs";
import { serve } from "../support/fixtures.mjs";

const SEED = Number(process.env.FAULT_SEED ?? 20265);
const SHOW = ["show", "--json", "Widget::attach", "--source", "widget-kit"];
const SEARCH = ["search", "Part::weight", "--source", "widget-kit"];
/** The search makes seven requests or more. */
const [cutAt, ...laterStarts] = fc.sample(fc.integer({ min: 1, max: 6 }), { seed: SEED, numRuns: 10 });

const FAULTS = {
  "a stall": [() => {}, /no answer for 0\.4 s/],
  "a stall half way": [
    (response) => response.writeHead(200, { "content-length": 99 }).write("<"),
    /no answer for 0\.4 s/,
  ],
  "a reset half way": [
    (response) =>
      response.writeHead(200, { "content-length": 9999 }).write("x".repeat(100 * cutAt), () => response.destroy()),
    /connection was cut/,
  ],
  429: [(response) => response.writeHead(429).end(), /too many requests/],
  500: [(response) => response.writeHead(500).end(), /failed with HTTP 500/],
  "a redirect loop": [(response) => response.writeHead(302, { location: "/loop" }).end(), /redirects in a loop/],
  "a captive portal": [
    (response) => response.writeHead(200).end("<html><main>Please sign in</main></html>"),
    /sign-in/,
  ],
};

async function assertRecovers(env) {
  const result = await cli(SHOW, env);
  assert.deepEqual([result.status, result.messages], [0, []]);
  assert.match(result.rows[0].url, /1\.2\.0\/widgets\/struct\.Widget\.html#method\.attach$/);
  assert.equal((await rows(SEARCH, env))[0].path, "widgets::Part::weight");
}

describe(`network faults (seed ${SEED})`, { concurrency: 4 }, () => {
  Object.entries(FAULTS).forEach(([name, [inject, message]], position) => {
    it(`${name} gives one clear line, and the next try succeeds`, async (t) => {
      const standIn = await serve(t);
      const env = isolatedEnv(standIn.env);
      standIn.intercept = (_, response) => [inject(response)];
      const result = await cliProcess(SHOW, { ...env, RUST_DOCS_TIMEOUT_MS: name.includes("stall") ? "400" : "" });
      assert.deepEqual([result.status, result.stdout, result.messages.length], [1, "", 1], result.stderr);
      assert.match(result.messages[0], message);
      assert.ok(standIn.requests.length <= 11);
      standIn.intercept = undefined;
      await assertRecovers(env);
    });

    it(`${name} from request ${laterStarts[position] + 1} on leaves nothing bad in the cache`, async (t) => {
      const standIn = await serve(t);
      const env = isolatedEnv(standIn.env);
      standIn.intercept = (_, response) => standIn.requests.length > laterStarts[position] && [inject(response)];
      const { messages } = await cli(SEARCH, { ...env, RUST_DOCS_TIMEOUT_MS: name.includes("stall") ? "400" : "" });
      assert.ok(standIn.requests.length > laterStarts[position] && messages.length > 0);
      standIn.intercept = undefined;
      await assertRecovers(env);
    });
  });

  it("a refused connection gives one clear line", async (t) => {
    const [gone, standIn] = [await serve(t), await serve(t)];
    const env = isolatedEnv(gone.env);
    gone.stop();
    assert.match((await cli(SHOW, env)).stderr, /^rust-docs: could not get .*refused; check the network or proxy\n$/);
    await assertRecovers({ ...env, ...standIn.env });
  });

  it("a passing 429 and 503 are retried", async (t) => {
    const standIn = await serve(t);
    const statuses = [429, 503];
    standIn.intercept = (_, response) => statuses.length > 0 && response.writeHead(statuses.shift()).end();
    await assertRecovers(isolatedEnv(standIn.env));
  });

  it("a slow download that keeps moving is no stall", async (t) => {
    const standIn = await serve(t);
    standIn.intercept = (request, response, { body }) => {
      if (!/^\/crate\/.*\/download$/.test(request.url)) return false;
      const step = Math.ceil(body.length / 30);
      let sent = 0;
      const timer = setInterval(() => {
        response.write(body.subarray(sent, sent + step));
        sent += step;
        if (sent >= body.length) clearInterval(timer, response.end());
      }, 100);
      return true;
    };
    assert.equal(
      (await cli(["download", "widget-kit"], isolatedEnv({ ...standIn.env, RUST_DOCS_TIMEOUT_MS: "2000" }))).status,
      0,
    );
  });
});
