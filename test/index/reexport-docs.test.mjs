import assert from "node:assert/strict";
import { join } from "node:path";
import { it } from "node:test";
import { isolatedEnv, rows } from "../support/cli.mjs";
import { serve } from "../support/fixtures.mjs";
import { documented } from "./documented.mjs";

const MILL = `mod works {
    pub struct Wheel;
    /// Made of granite.
    pub struct Stone;
    /// Holds the grain.
    pub struct Hopper;
    /// # Safety
    pub struct Belt;
    pub fn grind() {}
}
mod store {
    /// Of hemp.
    pub struct Sack;
}
/// Turns in the stream.
pub use works::Wheel;
/// Crushes wheat.
pub use works::Stone;
/// Feeds the stone.
///
/// Keep it dry.
pub use works::Hopper;
/// Drives the stone.
pub use works::Belt;
/// Makes flour.
pub use works::grind as mill;
/// From the store.
pub use store::*;`;

it("takes the comment on a `pub use` from the JSON, as the pages have it", async (t) => {
  const [mill] = documented([{ name: "mill", version: "1.0.0", files: { "lib.rs": MILL } }]);
  const env = isolatedEnv((await serve(t, [{ ...mill, archive: false }])).env);
  const summaries = async (source) =>
    Object.fromEntries((await rows(["list", "--source", source], env)).map(({ path, summary }) => [path, summary]));
  const fromJson = await summaries("mill");
  assert.deepEqual(fromJson, await summaries(join(mill.html, "mill")));
  assert.equal(fromJson["mill::Stone"], "Crushes wheat. Made of granite.");
  assert.equal((await rows(["search", "keep it dry", "--source", "mill"], env))[0].path, "mill::Hopper");
});
