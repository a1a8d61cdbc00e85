import assert from "node:assert/strict";
import { cpSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { it } from "node:test";
import { documented } from "../index/documented.mjs";
import { cli, rows } from "../support/cli.mjs";
import { serve, warmEnv } from "../support/fixtures.mjs";
import { projectOf } from "../support/project.mjs";

const RELEASED = join(import.meta.dirname, "released");
const [shelf] = documented([
  { name: "shelf", version: "1.0.0", files: { "lib.rs": readFileSync(join(RELEASED, "shelf.rs")) } },
]);
const project = projectOf([shelf]);
const members = async (env) => {
  const methods = await rows(["methods", "shelf::Shelf"], env, project);
  return methods.map(({ name }) => name).filter((name) => /^(put|width|dust|clone)$/.test(name));
};

for (const commit of ["6ac9be7", "309d78e"]) {
  const cachedEnv = (extra) => {
    const env = warmEnv(extra);
    cpSync(join(RELEASED, commit), env.RUST_DOCS_CACHE_DIR, { recursive: true });
    return env;
  };

  it(`keeps the members that ${commit} cached while offline, and indexes anew once online`, async (t) => {
    const env = cachedEnv();
    const search = ["search", "stow", "--source", "shelf@1.0.0", "--json"];
    const offline = await cli(search, env);
    assert.equal(offline.rows[0].url, "https://docs.rs/shelf/1.0.0/shelf/struct.Shelf.html#method.put");
    assert.match(offline.messages.join(), /indexed by an earlier rust-docs/);
    assert.deepEqual(await members(env), ["put", "width", "clone", "dust"]);

    const standIn = await serve(t, [shelf]);
    assert.deepEqual((await cli(search, { ...env, ...standIn.env })).messages, []);
    const [found] = await rows(["search", "-> shelf::Board", "--source", "shelf@1.0.0"], env);
    assert.equal(found.path, "shelf::Shelf::put");
  });

  it(`prefers what ${commit} cached to a bare list of items`, async (t) => {
    const standIn = await serve(t, [{ ...shelf, json: undefined }]);
    standIn.intercept = (request, response) => request.url.endsWith("/download") && response.writeHead(500).end();
    assert.deepEqual(await members(cachedEnv(standIn.env)), ["put", "width", "clone", "dust"]);
  });
}
