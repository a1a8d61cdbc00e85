import assert from "node:assert/strict";
import { it } from "node:test";
import { dependencyAt } from "../../src/code/manifest-line.ts";

const MANIFEST = `[package]
name = "app"
[dependencies]
serde = { version = "1", features = [
  "derive",
] }
"tokio".workspace = true
[target.'cfg(unix)'.dev-dependencies.libc]
version = "0.2"`.split("\n");

it("finds the dependency on each line of a manifest", () => {
  const expected = [undefined, undefined, undefined, "serde", "serde", "serde", "tokio", "libc", "libc"];
  assert.deepEqual(
    MANIFEST.map((_, row) => dependencyAt(MANIFEST, row)),
    expected,
  );
});
