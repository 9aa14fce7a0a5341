// `%editor` on real files: each is cut off, damaged in one token, and completed at a token, at seeded places.
import { spawnSync } from "node:child_process";
import { readdirSync, readFileSync } from "node:fs";
import fc from "fast-check";
import { expect, test } from "vitest";
import { arbitraryOf } from "../properties/random/dice.js";
import { corpusCases, corpusFiles, describeCorpus } from "../support/corpora.js";
import { damage, isOffered, keepsOtherNodes, refusedOffers, tokensOf, treeFault } from "../support/editor.js";
import { load } from "../support/parsers.js";

const ROUNDS = Number(process.env["DESCANT_EDITOR_ROUNDS"] ?? 300);

const textsOf = (format) => corpusFiles(format).map(({ text }) => text);
const code = "import sys, sysconfig; sys.version_info[:2] == (3, 11) and print(sysconfig.get_path('stdlib'), end='')";
const library = spawnSync("python3", ["-c", code], { encoding: "utf8" }).stdout;
const modules = () =>
  readdirSync(library)
    .filter((name) => name.endsWith(".py"))
    .sort()
    .map((name) => readFileSync(`${library}/${name}`, "utf8"));

/** Each has its grammar, the rules that count as a statement or an item, and its texts. */
const LANGUAGES = {
  JSON: ["grammars/json.gram", /^(member|array)$/, () => [...textsOf("json"), readFileSync("package.json", "utf8")]],
  DOT: ["grammars/dot.gram", /^statement$/, () => textsOf("dot")],
  SQL: [
    "grammars/sql.gram",
    /^(resultColumn|whereClause|statement)$/,
    () => corpusCases("sql").map(({ input }) => input),
  ],
  "named.conf": ["grammars/named-conf.gram", /(statement|clause|option)$/i, () => textsOf("named-conf")],
  ...(library && { Python: ["examples/python/python.gram", /^statement$/, modules] }),
};

function tally(parser, texts, itemRule, dice) {
  const counts = { broken: 0, oneError: 0, nodesKept: 0, offers: 0, refused: 0 };
  for (let round = 0; round < ROUNDS; round++) {
    const text = dice.pick(texts);
    const valid = parser.parseTree(text);
    const tokens = tokensOf(parser, text, valid);
    const change = damage(text, tokens, dice.pick);
    const noise = dice.times(0, 60, () => dice.pick(text)).join("");
    for (const each of [text, text.slice(0, dice.int(0, text.length)), change.damaged, noise])
      expect(treeFault(parser, each), each).toBeUndefined();

    const broken = parser.parseTree(change.damaged);
    if (broken.errors.length > 0) {
      counts.broken++;
      counts.oneError += Number(broken.errors.length === 1);
      counts.nodesKept += Number(keepsOtherNodes(parser, valid, broken, change, ({ rule }) => itemRule.test(rule)));
    }
    const next = dice.pick(tokens);
    const offers = parser.complete(text, next.start);
    expect.soft(isOffered(offers, text, next), text.substring(next.start - 60, next.end)).toBe(true);
    counts.offers += offers.filter(({ kind }) => kind !== "rule").length;
    counts.refused += refusedOffers(parser, text, offers).length;
  }
  return counts;
}

describeCorpus("%editor, with Python 3.11 also on its library", () => {
  test.for(Object.keys(LANGUAGES))("%s", { timeout: 600_000 }, async (name, { annotate }) => {
    const [grammar, itemRule, read] = LANGUAGES[name];
    const start = /^%start (\w+)|^(\w+)(?::.*)? *=/m.exec(readFileSync(grammar, "utf8")).findLast(Boolean);
    const parser = await load(`%import "./${grammar}"; %editor; %start ${start};`);
    const texts = read().filter(
      (text) =>
        text?.length > 20 && text.length < 20_000 && parser.safeParse(text).ok && tokensOf(parser, text).length > 0,
    );
    const [counts] = fc.sample(
      arbitraryOf((dice) => tally(parser, texts, itemRule, dice)),
      { seed: 1, numRuns: 1 },
    );
    await annotate(JSON.stringify(counts));
    expect(counts.broken).toBeGreaterThan(ROUNDS / 3);
    expect(counts.oneError / counts.broken).toBeGreaterThanOrEqual(0.9);
    expect(counts.nodesKept / counts.broken).toBeGreaterThanOrEqual(0.95);
    expect(counts.refused / counts.offers).toBeLessThanOrEqual(0.001);
  });
});
