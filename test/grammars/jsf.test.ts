import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { corpusFiles, describeCorpus } from "../support/corpora.js";
import { errorOf, load } from "../support/parsers.js";
import { strictErrors } from "../support/strict.js";

const file = "grammars/jsf.gram";
const parser = await load({ file, text: readFileSync(file, "utf8") });

const fieldOf = (text) => parser.parse(`class C { ${text} };`).definitions[0].fields[0];

test.each([
  'description="a \\"b\\" // c", optional="false", default="1"',
  'default="1", description="a \\"b\\" // c", optional="false"',
  'optional="false" /* d */, default="1", description="a \\"b\\" // c"',
])("takes attributes in the order %s", (attributes) => {
  expect(fieldOf(`@jsonname="n", ${attributes} int m;`)).toEqual({
    jsonName: "n",
    description: 'a "b" // c',
    optional: false,
    default: "1",
    type: { kind: "Primitive", name: "int" },
    name: "m",
  });
});

test("reads nested vectors, a bare JSON name and a trailing `optional`", () => {
  expect(fieldOf("@jsonname=n vector<vector<interval>> m optional;")).toEqual({
    jsonName: "n",
    type: { kind: "Vector", item: { kind: "Vector", item: { kind: "Named", name: "interval" } } },
    name: "m",
    markedOptional: true,
  });
});

test.each([
  ["class C { int a; };", "a field"],
  ['class C { @jsonname="a" int a };', '";"'],
  ['class C { @jsonname="a" int a; }', '";"'],
  ['class C { @jsonname="a" vector a; };', '"<"'],
  ['class C { @jsonname="a", optional="yes" int a; };', '"true" or "false"'],
  ['class C { @jsonname="a", default="1", default="2" int a; };', '"description" or "optional"'],
  ["Interface I { Request(C) {}; };", '"Response"'],
  ["Interface I { Request {}; Response(C) {}; };", "a field"],
])("rejects %s", (text, message) => {
  expect(errorOf(parser, text).message).toContain(message);
});

describe("the script that writes TypeScript", () => {
  const run = (path) =>
    spawnSync(process.execPath, ["examples/jsf-to-typescript/jsf-to-typescript.js", path], { encoding: "utf8" });

  test("gives types that fit the JSON, and only that", () => {
    const { stdout, stderr } = run("grammars/samples/orders.jsf");
    expect(stderr).toBe("");
    expect(stdout).toContain('  /** Absent in some countries */\n  "post-code"?: string;\n');
    const uses = `
      export const order: PlaceOrderRequest = { street: "High St", lines: [{ sku: "a", qty: 1 }], gift: true };
      export const lines: ListLinesResponse = order.lines;
      // @ts-expect-error The inherited street is required.
      export const homeless: PlaceOrderRequest = { lines };`;
    expect(strictErrors([{ path: "orders.ts", text: stdout + uses }])).toEqual([]);
  }, 60_000);

  test("reports a faulty file", () => {
    expect(run("grammars/samples/named.conf")).toMatchObject({
      status: 1,
      stdout: "",
      stderr: expect.stringContaining("named.conf:2:1: expected"),
    });
  });
});

describeCorpus("the json2cpp corpus", () => {
  test("is accepted, with its names", () => {
    for (const { text, namespace, classes, interfaces } of corpusFiles("jsf")) {
      const { namespaces, definitions } = parser.parse(text);
      const names = (kind) => definitions.filter((each) => each.kind === kind).map(({ name }) => name);
      expect([namespaces, names("Class"), names("Interface")]).toEqual([[namespace], classes, interfaces]);
    }
  });
});
