import { once } from "node:events";
import { Worker } from "node:worker_threads";
import { describe, expect, test } from "vitest";
import { compileForLoading } from "../../src/node/compile-for-loading.js";
import { corpusFiles, describeCorpus } from "../support/corpora.js";
import { errorOf } from "../support/parsers.js";
import { factsOf } from "./dot-facts.js";
import { expectSound, loadShipped, sample, shippedSource } from "./shipped.js";

const [grammar] = await loadShipped("dot");
const dot = grammar.parser;
const statementsOf = (body) => dot.parse(`digraph { ${body} }`)[0].statements;
const node = (id, port?, compass?) => ({ type: "NodeId", id, port, compass });

test("has no warning, and its examples hold", () => expectSound(grammar));

describe("results", () => {
  test("each kind of statement has its tag", () => {
    expect(statementsOf("NODE [a=1; b=2][c=3] k = v; x, y [d=4] subgraph s { z } x:p:n -> y, z -> {}")).toEqual([
      {
        type: "Defaults",
        target: "node",
        attributes: [
          { key: "a", value: "1" },
          { key: "b", value: "2" },
          { key: "c", value: "3" },
        ],
      },
      { type: "Attribute", key: "k", value: "v" },
      { type: "Node", nodes: [node("x"), node("y")], attributes: [{ key: "d", value: "4" }] },
      { type: "Subgraph", id: "s", statements: [{ type: "Node", nodes: [node("z")], attributes: [] }] },
      {
        type: "Edge",
        endpoints: [
          node("x", "p", "n"),
          { type: "NodeList", nodes: [node("y"), node("z")] },
          { type: "Subgraph", statements: [] },
        ],
        attributes: [],
      },
    ]);
  });

  test.each([
    ["nodes", "nodes"],
    ["é_1→", "é_1→"],
    ["-.5", "-.5"],
    ["1.", "1."],
    ['"node"', "node"],
    ['""', ""],
    ['"a\\\\"', "a\\\\"],
    ['"a\\\nb\nc"', "ab\nc"],
    ['"// /* #"', "// /* #"],
    ['"a" /* + */ +\n"b" + <c>', "abc"],
    ['<a> + "b"', "ab"],
    ['< <i>"</i> >', { type: "Html", text: ' <i>"</i> ' }],
  ])("the ID %j", (text, id) => expect(statementsOf(text)[0].nodes).toEqual([node(id)]));

  test("a file may hold several graphs", () => {
    expect(dot.parse('# 1 "cpp"\nStrict Graph{a--b b--a} digraph 2 {a->b a->b} // end').map(factsOf)).toEqual([
      { name: null, directed: false, strict: true, nodes: 2, edges: 1 },
      { name: "2", directed: true, strict: false, nodes: 2, edges: 2 },
    ]);
  });

  test("the sample", () => {
    expect(dot.parse(sample("pipeline.dot")).map(factsOf)).toEqual([
      { name: "release pipeline", directed: true, strict: false, nodes: 5, edges: 5 },
    ]);
  });
});

describe("entry rules", () => {
  const edge = { type: "Edge", endpoints: [node("a"), node("b")], attributes: [] };
  const pair = (key, value) => ({ key, value });

  test.each([
    ["digraphStatement", "a -> b;", edge, "a -> b"],
    ["graphStatement", "a--b", edge, "a -- b"],
    ["graphStatement", 'k="v"', { type: "Attribute", ...pair("k", "v") }, "k=v"],
    ["attributeList", "[]", [], "[]"],
    ["attributeList", "[a=1;]", [pair("a", "1")], "[a=1]"],
    ["attributeLists", "[a=1][b=2]", [pair("a", "1"), pair("b", "2")], "[a=1, b=2]"],
    ["id", '"no" + "de"', "node", '"node"'],
    ["id", "<<b>x</b>>", { type: "Html", text: "<b>x</b>" }, "<<b>x</b>>"],
  ])("%s reads and prints %s", (start, text, value, printed) => {
    expect(dot.parse(text, { start })).toEqual(value);
    expect(dot.print(value, { start })).toBe(printed);
  });

  test.each([
    ["digraphStatement", "a -> b -- c"],
    ["graphStatement", "a -> b"],
    ["graphStatement", "a; b"],
    ["id", "node"],
  ])("%s rejects %s", (start, text) => expect(dot.safeParse(text, { start }).ok).toBe(false));
});

describe("errors", () => {
  test.each([
    "a;;",
    "a [b]",
    "a [,]",
    "a:b:c:d",
    "a + b",
    '"a" + b',
    "node",
    "subgraph s",
    "a,",
    "<<a>",
    "a = b [c=d]",
  ])("%j is rejected", (body) => expect(dot.safeParse(`graph { ${body} }`).ok).toBe(false));

  test.each([
    ["graph { a -> b }", "1:11: an edge is -> in a digraph and -- in a graph"],
    ["digraph { { a -> b -- c } }", "1:20: an edge is -> in a digraph and -- in a graph"],
    ["digraph { a -> -> b }", "1:16: expected a node or a subgraph"],
    ["digraph { a [b=] }", "1:16: expected an ID"],
  ])("%j", (text, message) => expect(errorOf(dot, text).message).toContain(message));
});

test("worker threads parse at the same time, each with its own results", async () => {
  const { files } = await compileForLoading(shippedSource("dot"));
  const parser = `data:text/javascript;base64,${Buffer.from(files[0].text).toString("base64")}`;
  const script = `
    const { parentPort, workerData: { parser, texts, waiting } } = require("node:worker_threads");
    import(parser).then(({ safeParse }) => {
      Atomics.sub(waiting, 0, 1);
      while (Atomics.load(waiting, 0) > 0) Atomics.wait(waiting, 1, 0, 1);
      parentPort.postMessage(texts.map((text) => safeParse(text)).map(({ value, error }) => value ?? error.message));
    });`;
  const jobs = [1, 2, 3, 4].map((worker) =>
    Array.from(
      { length: 50 },
      (_, n) => `graph g${worker} { ${`a${worker} -- { b${n} } `.repeat(n)} ${"}".repeat(n % 3)}`,
    ),
  );
  const waiting = new Int32Array(new SharedArrayBuffer(8));
  waiting[0] = jobs.length;
  const workers = jobs.map((texts) => new Worker(script, { eval: true, workerData: { parser, texts, waiting } }));
  try {
    const results = await Promise.all(workers.map(async (worker) => (await once(worker, "message"))[0]));
    const alone = (text) => dot.safeParse(text).value ?? errorOf(dot, text).message;
    expect(results).toEqual(jobs.map((texts) => texts.map(alone)));
  } finally {
    await Promise.all(workers.map((worker) => worker.terminate()));
  }
});

describeCorpus("the DOT corpus", () => {
  test("has Graphviz's verdicts, names and counts", () => {
    for (const { file, text, valid, name, directed, strict, nodes, edges, graphs = 1 } of corpusFiles("dot")) {
      const { ok, value } = dot.safeParse(text);
      expect.soft(ok, file).toBe(valid);
      if (!ok) continue;
      expect.soft(value.length, file).toBe(graphs);
      expect.soft(factsOf(value[0]), file).toEqual({ name, directed, strict, nodes, edges });
    }
  });
});
