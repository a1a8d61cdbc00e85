import assert from "node:assert/strict";
import { after, it } from "node:test";
import { isolatedEnv, rows } from "../support/cli.mjs";
import { corpusReleases, NO_CORPUS, newerRelease } from "../support/corpus.mjs";
import { StandIn } from "../support/stand-in.mjs";
import { suite } from "../support/suite.mjs";

/** The same docs as another release, which has no JSON. */
const asHtml = (release) => ({ ...release, version: `${release.version}-html`, json: undefined });

const known = corpusReleases((name) => /^(rand|syn|itertools|serde|clap|xml-rs)[-_]/.test(name));
const later = NO_CORPUS
  ? []
  : [newerRelease("rand", "0.8.99"), newerRelease("rand", "0.10.3"), newerRelease("itertools", "0.14.0")];
const standIn = await new StandIn([...known, ...later].flatMap((release) => [release, asHtml(release)])).start();
const env = isolatedEnv(standIn.env);
after(() => standIn.stop());

async function changes(from, to) {
  return (await rows(["diff", from, to], env)).map(({ change, path, after }) =>
    change === "moved" ? `moved ${path} to ${after}` : `${change} ${path}`,
  );
}

suite("the difference between the corpus's releases", { skip: NO_CORPUS }, () => {
  for (const from of ["0.8.5", "0.8.5-html"])
    for (const to of ["0.8.99", "0.8.99-html"])
      it(`is none from rand ${from} to ${to}`, async () => assert.deepEqual(await changes(`rand@${from}`, to), []));

  for (const { name, version } of known.filter(({ name }) => !/^(rand|syn|clap_builder)$/.test(name)))
    it(`is none from ${name}'s JSON to its HTML`, async () =>
      assert.deepEqual(await changes(`${name}@${version}`, `${version}-html`), []));

  for (const [from, to, present, absent] of [
    [
      "syn@1.0.109",
      "2.0.98",
      [
        "removed syn::NestedMeta",
        "removed syn::Attribute::parse_meta",
        "removed syn::Expr::Box",
        "changed syn::ExprLet::pat",
        "added syn::Expr::Const",
        "added syn::meta::parser",
      ],
      /syn::NestedMeta::|^removed syn::Pat(Lit|Macro|Path|Range)$|syn::DeriveInput::|^changed syn::parenthesized/,
    ],
    [
      "itertools@0.13.0",
      "0.14.0",
      [
        "changed itertools::cons_tuples",
        "changed itertools::structs::ConsTuples",
        "added itertools::Itertools::collect_array",
        "added <itertools::structs::FilterOk<I, F> as DoubleEndedIterator>",
      ],
      /^removed /,
    ],
    [
      "rand@0.8.5",
      "0.10.3",
      [
        "moved rand::distributions to rand::distr",
        "moved rand::distributions::Uniform to rand::distr::Uniform",
        "changed rand::distributions::Uniform::new",
        "moved rand::seq::SliceRandom::choose to rand::seq::IndexedRandom::choose",
        "removed rand::thread_rng",
        "deprecated rand::seq::IteratorRandom::choose_multiple",
      ],
      /^added rand::distr::Uniform$|rand::rngs::mock::StepRng::/,
    ],
  ]) {
    it(`is what the pages show, from ${from} to ${to}`, async () => {
      const found = await changes(from, to);
      assert.deepEqual(
        present.filter((line) => !found.includes(line)),
        [],
      );
      assert.deepEqual(
        found.filter((line) => absent.test(line)),
        [],
      );
    });
  }
});
