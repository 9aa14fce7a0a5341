import { isDeepStrictEqual } from "node:util";
import { readdirSync, readFileSync } from "node:fs";
import { createPatch } from "diff";
import { beforeAll, describe, expect, test } from "vitest";
import { generate } from "../../bench/workloads/expr/input.js";
import { withoutPositions } from "../compiler/emit/printer/support.js";
import { SEEDS } from "../properties/settings.js";
import { corpusCases, corpusFiles, describeCorpus } from "../support/corpora.js";
import { editAtRandom, picker } from "../support/edits.js";
import { loadNamed } from "../support/parsers.js";

// The spans only tell the test which lines a removed item had.
const shipped = (name, more = "") => `%import "descant/grammars/${name}.gram"; %spans; %printer; ${more}`;
const COMMENTS = { json: "//", expr: "//", dot: "//", sql: "--", "named-conf": "#" };

let parsers;
beforeAll(async () => {
  parsers = await loadNamed({
    json: shipped("json", "%skip [ \\t\\r\\n] | std.slashComment;"),
    expr: `%spans; %printer; ${readFileSync("bench/workloads/expr/descant.gram", "utf8")}`,
    ...Object.fromEntries(["dot", "sql", "named-conf"].map((name) => [name, shipped(name)])),
  });
});

const plain = (value) => JSON.parse(JSON.stringify(withoutPositions(value)));

/** `text` with numbered comments beside and between its lines, in one of the ways that a file may be saved. */
function annotated(name, text, pick) {
  let count = 0;
  const comment = () => `${COMMENTS[name]} <${count++}>`;
  const marked = text.replace(/\r?\n/g, (end) => pick([end, end, ` ${comment()}${end}`, `${end}${comment()}${end}`]));
  const saved = pick(["", "\ufeff"]) + (pick([false, true]) ? marked.replace(/\r?\n/g, "\r\n") : marked);
  const [before, after] = [text, saved].map((each) => parsers[name].safeParse(each));
  return after.ok && isDeepStrictEqual(plain(before.value), plain(after.value)) ? saved : text;
}

const numbersIn = (text) => text.match(/ <\d+>/g) ?? [];

/** The comments that may go with `removed`: in it, on its lines and directly above. Without a span it may be anywhere. */
function commentsOf(removed, text) {
  if (removed === undefined) return [];
  if (!removed?.span) return numbersIn(text);
  const above = /(?:^[ \t]*(?:\/\/|--|#|\/?\*).*\r?\n|^.*\*\/\s*\n)*^.*(?![^])/m.exec(
    text.slice(Math.max(removed.span.start - 3000, 0), removed.span.start),
  );
  const rest = /^[\s)\]]*[,;]?.*/.exec(text.slice(removed.span.end));
  return numbersIn((above?.[0] ?? "") + text.slice(removed.span.start, removed.span.end) + rest[0]);
}

/** What goes wrong when `original` is edited at random, and how many edits were compared. */
function tryEdits(name, texts, seed, editsEach) {
  const { parse, print, reprint, safeParse } = parsers[name];
  const pick = picker(seed);
  const breaches = [];
  let compared = 0;
  for (const original of texts.filter((each) => each?.length < 20_000 && safeParse(each).ok)) {
    const text = annotated(name, original, pick);
    if (reprint(text, structuredClone(parse(text))) !== text) breaches.push({ text, problem: "it changes by itself" });
    for (let count = 0; count < editsEach; count++) {
      const value = structuredClone(parse(text));
      const edit = editAtRandom(value, pick);
      try {
        if (!edit || !print(value)) continue;
      } catch {
        continue;
      }
      const result = reprint(text, value);
      const [excused, kept] = [commentsOf(edit.removed, text), numbersIn(result)];
      const isCrlf = (each) => !/(?<!\r)\n/.test(each);
      const problem = [
        !isDeepStrictEqual(plain(parse(result)), plain(value)) && "it has another value",
        numbersIn(text).some((each) => !kept.includes(each) && !excused.includes(each)) && "a comment is lost",
        new Set(kept).size < kept.length && "a comment is doubled",
        text.startsWith("\ufeff") !== result.startsWith("\ufeff") && "the byte-order mark is lost",
        text.includes("\n") &&
          isCrlf(text) &&
          !isCrlf(result) &&
          !JSON.stringify(value).includes("\\n") &&
          "it mixes line endings",
      ].find(Boolean);
      if (problem) breaches.push({ problem, edit: edit.kind, text: createPatch(name, text, result) });
      compared++;
    }
  }
  return { breaches: breaches.sort((a, b) => a.text.length - b.text.length).slice(0, 2), compared };
}

function expectLaws(name, texts, seed, editsEach, fewest) {
  const { breaches, compared } = tryEdits(name, texts, seed, editsEach);
  expect(breaches).toEqual([]);
  expect(compared).toBeGreaterThan(fewest);
}

describe.each(SEEDS)("reprint gives the edited value and keeps the other comments, DESCANT_SEED=%i", (seed) => {
  test("expr", () =>
    expectLaws(
      "expr",
      Array.from({ length: 30 }, (_, index) => generate(600, seed + index).text),
      seed,
      10,
      100,
    ));

  test.each(["dot", "sql", "named-conf", "json"])("the sample of %s", (name) => {
    const extension = name === "named-conf" ? "conf" : name;
    const samples = readdirSync("grammars/samples").filter((file) => file.endsWith(`.${extension}`));
    expectLaws(
      name,
      samples.map((file) => readFileSync(`grammars/samples/${file}`, "utf8")),
      seed,
      100,
      20,
    );
  });

  describeCorpus("on the corpora", () => {
    test.each(["json", "dot", "sql", "named-conf"])("%s", (name) => {
      const inputs = name === "sql" ? corpusCases(name) : corpusFiles(name);
      expectLaws(
        name,
        inputs.map(({ input, text }) => input ?? text),
        seed,
        name === "sql" ? 1 : 5,
        50,
      );
    });
  });
});
