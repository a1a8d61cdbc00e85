// Places in code that uses published crates. The expected pages are model-labelled.
import { join } from "node:path";
import { after, before, it } from "node:test";
import { loadSource } from "../../src/library/catalog/sources.ts";
import { scratch } from "../support/cli.mjs";
import { corpusReleases, NO_CORPUS } from "../support/corpus.mjs";
import { assertMarks, libraryIn } from "../support/cursor.mjs";
import { warmEnv } from "../support/fixtures.mjs";
import { manifest } from "../support/project.mjs";
import { StandIn } from "../support/stand-in.mjs";
import { suite } from "../support/suite.mjs";

const releases = corpusReleases((archive) =>
  /^(anyhow|axum|clap|futures|itertools|regex|serde|thiserror|tokio)/.test(archive),
);
const standIn = await new StandIn(releases).start();
const library = libraryIn(warmEnv(standIn.env));
after(() => Promise.all([library.close(), standIn.stop()]));

const dependencies = releases.map(({ name, version }) => `${name} = "=${version}"`).join("\n");
const folder = scratch({ "Cargo.toml": manifest("app", `[dependencies]\n${dependencies}`), "src/main.rs": "" });

const CASES = {
  anyhow: `use anyhow::{bail, Context, Result};
    fn f() -> «anyhow/type.Result»Result<()> {
      let text = std::fs::read_to_string("").«trait.Context.*context»context("")?;
      text.lines().next().«trait.Context.*with_context»with_context(|| "")?.«primitive.str.*trim$»trim(); «macro.bail»bail!("") }`,
  "derives' helpers": `use serde::Deserialize; use thiserror::Error;
    #[derive(«derive.Deserialize»Deserialize)] #[«derive.Deserialize»serde(«derive.Deserialize»default)] struct A {}
    #[derive(Error)] enum E { #[«thiserror/index.html#details.*Display»error("")] Io(#[«thiserror/index.html#details.*From»from] u8) }
    struct Plain { #[«error»serde(skip)] a: u8 }`,
  tokio: `use tokio::{io::AsyncReadExt, net::TcpListener, sync::mpsc, time::«std/time/struct.Duration»Duration};
    #[tokio::«attr.main»main] async fn main() {
      let (mut socket, _) = TcpListener::bind("").await.«Result.*unwrap»unwrap().«TcpListener.*accept»accept().await.unwrap();
      socket.«AsyncReadExt.*read_u8»read_u8().await; Duration::«Duration.*from_secs»from_secs(1);
      let (tx, mut rx) = mpsc::channel::<String>(1); tx.«mpsc/struct.Sender.*send»send(String::new());
      tokio::«macro.select»select! { Some(s) = rx.«mpsc/struct.Receiver.*recv»recv() => s.«String.*len»len(), }
      tokio::spawn(async { 1u8 }).await.«Result.*unwrap»unwrap(); }`,
  futures: `use futures::{stream, «trait.StreamExt»StreamExt};
    async fn f() { stream::iter([1]).«StreamExt.*map$»map(|n| n).«StreamExt.*next»next().await.«Option.*is_some»is_some(); }`,
  "a prelude's nameless traits": `use futures::prelude::*;
    fn f() { futures::stream::iter(vec![1]).«StreamExt.*then$»then(g); async {}.«FutureExt.*boxed$»boxed(); }`,
  "regex, itertools and serde_json": `use itertools::Itertools; use regex::Regex; use serde_json::Value;
    fn f(v: &Value) { let re = Regex::new("").unwrap();
      re.captures("").unwrap().«regex/struct.Captures.*get»get(1).map(|m| m.«regex/struct.Match.*as_str»as_str());
      re.split("").«Itertools.*sorted$»sorted().«Itertools.*join»join("");
      v["a"].«Value.*as_array»as_array().unwrap().«Vec.*len»len(); }`,
  "another crate's type in a signature": `async fn f(b: axum::body::Body) {
    axum::body::to_bytes(b, 1).await.«Result.*unwrap»unwrap().«first:»len(); }`,
  clap: `use clap::{Arg, Command};
    fn f() { Command::new("").«clap/struct.Command.*arg$»arg(Arg::new("").«Arg.*long$»long("")).get_matches()
      .«ArgMatches.*get_one»get_one::<String>("").«Option.*unwrap»unwrap(); }`,
};

suite("the cursor, with no language server", { skip: NO_CORPUS }, () => {
  before(() => loadSource(library.at(folder), "project"));
  for (const [name, marked] of Object.entries(CASES))
    it(name, () => assertMarks(library, marked, { file: join(folder, "src", "main.rs") }));
});
