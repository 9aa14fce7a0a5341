import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { corpusFiles, describeCorpus } from "../support/corpora.js";
import { errorOf, load } from "../support/parsers.js";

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

describeCorpus("the json2cpp corpus", () => {
  test("is accepted, with its names", () => {
    for (const { text, namespace, classes, interfaces } of corpusFiles("jsf")) {
      const { namespaces, definitions } = parser.parse(text);
      const names = (kind) => definitions.filter((each) => each.kind === kind).map(({ name }) => name);
      expect([namespaces, names("Class"), names("Interface")]).toEqual([[namespace], classes, interfaces]);
    }
  });
});
