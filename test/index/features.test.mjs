import assert from "node:assert/strict";
import { it } from "node:test";
import { readAttributes } from "../../src/index/json/attributes.ts";
import { formatGate } from "../../src/model/entry.ts";
import { gateOfNotice } from "../../src/model/feature-notice.ts";

for (const [attribute, gate] of [
  ['#[doc(cfg(feature = "a"))]', "a"],
  ['#[<cfg>(all(feature = "a", unix, any(feature = "b", feature = "c")))]', "a,b|c"],
  ['#[<cfg_trace>(any(feature = "a", doc))]', ""],
  ['#[cfg(not(feature = "a"))]', ""],
  ['#[attr = CfgTrace([NameValue { name: "feature", value: Some("a"), span: src/lib.rs:1:7: 1:20 (#0) }])]', "a"],
  [
    '#[attr = CfgTrace([Any([NameValue { name: "feature", value: Some("a"), span: x.rs:1:1: 1:2 (#0) }, NameValue { name: "feature", value: Some("b"), span: x.rs:1:1: 1:2 (#0) }], x.rs:1:1: 1:2 (#0))])]',
    "a|b",
  ],
  [
    '#[attr = CfgTrace([Any([NameValue { name: "feature", value: Some("a"), span: x.rs:1:1: 1:2 (#0) }, NameValue { name: "unix", value: None, span: x.rs:1:1: 1:2 (#0) }], x.rs:1:1: 1:2 (#0))])]',
    "",
  ],
]) {
  it(`${attribute.slice(0, 70)} certainly needs "${gate}"`, () => {
    assert.equal(readAttributes({ attrs: [{ other: attribute }], deprecation: null }).features, gate);
  });
}

for (const [notice, gate] of [
  ["Available on crate feature `a` only.", "a"],
  ["Available on crate features `a` and `b` only.", "a,b"],
  ["Available on crate features `a` or `b` only.", "a|b"],
  ["Available on Unix and crate feature `a` only.", "a"],
  ["Available on Unix or crate feature `a` only.", ""],
  ["Available on crate feature `a` and (crate features `b` or `c`) only.", "a,b|c"],
  ["Available on non-crate feature `a` only.", ""],
  ["Available on `tokio_unstable` and crate feature `rt` only.", "rt"],
]) {
  it(`"${notice}" certainly needs "${gate}"`, () => assert.equal(formatGate(gateOfNotice(notice)), gate));
}
