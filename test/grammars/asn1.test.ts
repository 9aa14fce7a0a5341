import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { corpusFiles, describeCorpus } from "../support/corpora.js";
import { errorOf, load } from "../support/parsers.js";

const file = "grammars/asn1.gram";
const parser = await load({ file, text: readFileSync(file, "utf8") });

const inModule = (body) => `M DEFINITIONS ::= BEGIN\n${body}\nEND`;
const moduleOf = (body) => parser.parse(inModule(body))[0];
const typeOf = (text) => parser.parse(text, { start: "type" });
const integer = (text) => ({ kind: "IntegerValue", text });
const single = (text) => ({ kind: "SingleValue", value: integer(text) });

test("reads the sample", () => {
  const [types, protocol] = parser.parse(readFileSync("grammars/samples/library.asn", "utf8"));
  expect(types).toMatchObject({
    name: "Library-Types",
    tagging: "AUTOMATIC",
    exports: ["Book", "Member", "id-library", "Page"],
  });
  expect(protocol.imports).toMatchObject([{ symbols: ["Book", "Member", "Page"], module: "Library-Types" }]);
  expect(protocol.assignments.map(({ kind }) => kind.replace("Assignment", "")).join(" ")).toBe(
    "Class Value Set Type Type Type",
  );
});

test("a constraint binds tighter than a tag, and big numbers stay exact", () => {
  expect(typeOf("[PRIVATE 3] IMPLICIT INTEGER (MIN<..18446744073709551615, ...)")).toEqual({
    kind: "Tagged",
    class: "PRIVATE",
    number: integer("3"),
    tagging: "IMPLICIT",
    operand: {
      kind: "Constrained",
      operand: { kind: "Integer" },
      constraint: {
        kind: "Constraint",
        root: { kind: "Range", min: { kind: "Min" }, minOpen: true, max: integer("18446744073709551615") },
        extensible: true,
      },
    },
  });
});

test("EXCEPT binds tighter than intersection, and that than union", () => {
  expect(typeOf("INTEGER (1 | 2 ^ 3 EXCEPT 4)").constraint.root).toEqual({
    kind: "Union",
    left: single("1"),
    right: {
      kind: "Intersection",
      left: single("2"),
      right: { kind: "Except", left: single("3"), right: single("4") },
    },
  });
});

test("a constraint after OF belongs to the item", () => {
  expect(typeOf("SET SIZE (2) OF n INTEGER (1)")).toMatchObject({
    kind: "SetOf",
    constraint: { root: { kind: "Size" } },
    name: "n",
    type: { kind: "Constrained" },
  });
});

test("components keep their markers and groups in order", () => {
  const { components } = typeOf("SET { a NULL OPTIONAL, ... ! 1, [[ 2: b NULL ]], ..., COMPONENTS OF C }");
  expect(components).toMatchObject([
    { kind: "Component", name: "a", optional: true },
    { kind: "ExtensionMarker", exception: integer("1") },
    { kind: "ExtensionGroup", version: integer("2"), members: [{ name: "b" }] },
    { kind: "ExtensionMarker" },
    { kind: "ComponentsOf", type: { name: "C" } },
  ]);
});

test("a name after an imported module is its identifier only if it begins no list", () => {
  expect(moduleOf("IMPORTS a FROM X x-id b FROM Y c, D FROM Z e{} FROM W;").imports).toMatchObject([
    { symbols: ["a"], id: { name: "x-id" } },
    { symbols: ["b"], id: undefined },
    { symbols: ["c", "D"], id: undefined },
    { symbols: ["e"], module: "W" },
  ]);
});

test.each([
  ["T", "-1.5e3", { kind: "RealValue", text: "-1.5e3" }],
  ["T", '"a ""b""  \n  c"', { kind: "StringValue", text: 'a "b"c' }],
  ["T", "'01 1'B", { kind: "BitsValue", digits: "011" }],
  ["T", "a : TRUE", { kind: "ChoiceValue", alternative: "a", value: { value: true } }],
  ["T", "NULL : NULL", { kind: "TypedValue", type: { kind: "Null" }, value: { kind: "NullValue" } }],
  ["T", "N.a", { kind: "ValueReference", module: "N", name: "a" }],
  ["T", "{ }", { kind: "ListValue", items: [] }],
  ["T", "{ a 1 }", { kind: "SequenceValue", components: [{ name: "a", value: integer("1") }] }],
  ["OBJECT IDENTIFIER", "{ a 1 }", { kind: "OidValue", arcs: [{ name: "a" }, integer("1")] }],
  ["T", "{ iso(1) 2 }", { kind: "OidValue", arcs: [{ kind: "NamedArc", name: "iso" }, integer("2")] }],
  ["C", "{ &id 1 }", { kind: "Object", settings: [{ field: "&id", setting: integer("1") }] }],
  ["C", "{ REAL BY x }", { kind: "DefinedObject", items: [{ kind: "Real" }, { text: "BY" }, { name: "x" }] }],
])("reads the value %s ::= %j", (type, text, value) => {
  expect(moduleOf(`v ${type} ::= ${text}`).assignments).toMatchObject([{ value }]);
});

test.each(["SET-Up", "ANY-Thing", "IMPLICIT-Tag", "NULL-Type", "TIME-Stamp", "END-Point"])("%s is a name", (name) => {
  expect(typeOf(`[0] ${name}`).operand).toEqual({ kind: "TypeReference", name });
  expect(typeOf(`T (${name})`).constraint.root).toMatchObject({ kind: "Includes", type: { name } });
});

test("reads assignments without a module", () => {
  const body = "A ::= SET OF B  b B ::= 1  B ::= INTEGER";
  expect(parser.parse(body, { start: "assignmentList" })).toEqual(moduleOf(body).assignments);
});

test("a name that begins with a keyword is read as any other", () => {
  const body = `IMPORTS a FROM X x % FROM Y;  A ::= [%.n] INTEGER (%)  B ::= T (%.a | %)  v T ::= %.a  % ::= P { % }`;
  const treeWith = (name) => JSON.stringify(moduleOf(body.replaceAll("%", name))).replaceAll(name, "%");
  const keywords = new Set(readFileSync(file, "utf8").match(/(?<=`)[A-Z-]+(?=`)/g));
  expect(keywords.size).toBeGreaterThan(50);
  for (const name of [...keywords].flatMap((keyword) => [`${keyword}-T`, `${keyword}-1`])) {
    expect(treeWith(name), name).toBe(treeWith("Plain"));
  }
});

test.each([
  ["{ BOOLEAN }", "Boolean"],
  ["{ Item }", "TypeReference"],
  ["{ 5 TRUE }", "IntegerValue BooleanValue"],
  ["{ 1, REAL }", "IntegerValue Word Real"],
  ["{ Item Item ID 1 }", "TypeReference TypeReference Word IntegerValue"],
  ["{ TYPE a < B VALUE T : 5 }", "Word Selection Word TypedValue"],
  ["{ TYPE o.&T ID o.&id }", "Word FieldType Word ValueReference"],
  ["{ ALL { { ID 1 } } ONE { REAL 1 } }", "Word ElementSet Word DefinedObject"],
])("the object %s holds %s", (text, kinds) => {
  const [{ value }] = moduleOf(`k K ::= ${text}`).assignments;
  expect(value.items.map(({ kind }) => kind).join(" ")).toBe(kinds);
});

test.each([
  ["&T", "NULL", "Null"],
  ["&v", "NULL", "NullValue"],
  ["&Set", "{ 1 }", "ElementSet"],
  ["&v", "{ M.a }", "ListValue"],
  ["&object", "{ Item }", "DefinedObject"],
])("the field %s takes %s as a %s", (field, text, kind) => {
  const [object, { fields }] = moduleOf(
    `k K ::= { ${field} ${text} }  K ::= CLASS { ${field} DEFAULT ${text} }`,
  ).assignments;
  expect([object.value.settings[0].setting.kind, fields[0].default.kind]).toEqual([kind, kind]);
});

test.each([
  "a RELATIVE-OID ::= { b 1 }",
  "a [0] IMPLICIT OBJECT IDENTIFIER ::= { b 1 }",
  "a T ::= OBJECT IDENTIFIER : { b 1 }",
  "A ::= SET { a OBJECT IDENTIFIER DEFAULT { b 1 } }",
  "A ::= OCTET STRING (ENCODED BY { b 1 })",
  "K ::= CLASS { &id OBJECT IDENTIFIER DEFAULT { b 1 } }",
])("%s holds an object identifier", (body) => {
  expect(JSON.stringify(moduleOf(body))).toContain('{"kind":"OidValue","arcs":[{"kind":"ValueReference","name":"b"');
});

test.each([
  ["{a | b}", { kind: "Table", set: { root: { kind: "Union" } } }],
  ["{...}", { kind: "Table", set: { extensible: true } }],
  ["{{ID 1}}", { kind: "Table", set: { root: { value: { kind: "DefinedObject" } } } }],
  ["{{REAL}}", { kind: "Table", set: { root: { value: { kind: "DefinedObject" } } } }],
  ["{S}{@ .a . b}", { kind: "Table", paths: ["@.a.b"] }],
  ["o.&Values", { kind: "Includes", type: { kind: "FieldType" } }],
  ["- 1", single("-1")],
  ["CONSTRAINED BY { T : { 1 | 2 } }", { parameters: [{ kind: "TypedValue", value: { kind: "ElementSet" } }] }],
])("reads the constraint (%s)", (text, root) => {
  expect(typeOf(`K.&id (${text})`).constraint.root).toMatchObject(root);
});

test.each([
  "A ::= SEQUENCE {--x--a NULL OPTIONAL--y\n} -----\n/* a /* b */ -- */",
  "A ::= SEQUENCE { a DATE-TIME, b RELATIVE-OID, c EMBEDDED PDV, d CHARACTER STRING, e INSTANCE OF C }",
  "A ::= SEQUENCE OF a < B",
  "A ::= [XER:ATTRIBUTE] [0] [N.tag] INTEGER",
  "A ::= INTEGER (ALL EXCEPT (a<..<b | INCLUDES B) ! INTEGER : 1)",
  'A ::= IA5String (PATTERN "a" INTERSECTION FROM ({0, 1}..{0, 9}))',
  'A ::= TIME (SETTINGS "Basic=Date")',
  "A ::= B (WITH COMPONENT (WITH COMPONENTS { ..., a (1), b ABSENT }))",
  "A ::= OCTET STRING (CONTAINING B ENCODED BY { 1 2 }) (CONSTRAINED BY { -- a checksum -- })",
  "UTF8String ::= [UNIVERSAL 12] IMPLICIT OCTET STRING",
  "A ::= SEQUENCE { a N.C.&id ({S}), b C.&T ({S}{@.a, @x.y}), c o.&T }",
  "L { INTEGER : n, C : S } ::= SEQUENCE (SIZE (1..n)) OF F {{S}}",
  "S C ::= { { ID a TYPE E-List } | { ID b TYPE ECGI (SIZE (1)) } | Others, ..., c }",
  "C ::= CLASS { &T DEFAULT NULL, &v &T OPTIONAL } WITH SYNTAX { [[TYPE &T] VALUE &v] }",
])("accepts %j", (body) => {
  expect(moduleOf(body).assignments).toHaveLength(1);
});

test.each([
  ["A ::= SEQUENCE { a NULL b NULL }", 25, '","'],
  ["A ::= SEQUENCE { a NULL, }", 26, "a lower-case name"],
  ["A ::= SEQUENCE { [[ a NULL ]] }", 18, '"..."'],
  ["A ::= SEQUENCE { ..., ..., ... }", 28, "a lower-case name"],
  ["A ::= CHOICE { }", 16, "a lower-case name"],
  ["A ::= CHOICE { a NULL OPTIONAL }", 23, '"}"'],
  ["A ::= INTEGER (1..)", 19, "a value"],
  ["A ::= INTEGER ()", 16, "a value, range or other constraint"],
  ["A ::= [APPLICATION] NULL", 19, "a number"],
  ["A ::= IMPLICIT NULL", 7, "a type"],
  ["A = NULL", 3, '"::="'],
  ["A- ::= NULL", 2, '"::="'],
  ["INTEGER ::= NULL", 1, "an assignment"],
  ["a OBJECT IDENTIFIER ::= { 1, 2 }", 28, '"}"'],
  ["a T ::= { a TRUE b FALSE }", 18, '","'],
  ["a T ::= { 1, 2, }", 17, "a value"],
  ["IMPORTS A B FROM X;", 11, '"FROM"'],
])("rejects %s", (body, column, expected) => {
  expect(errorOf(parser, inModule(body))).toMatchObject({
    line: 2,
    column,
    expected: expect.arrayContaining([expected]),
  });
});

describeCorpus("the ASN.1 corpus", () => {
  test("is accepted, with its modules", () => {
    for (const { file, text, modules } of corpusFiles("asn1")) {
      const names = parser.parse(text, { source: file }).map(({ name }) => name);
      expect(names, file).toEqual(modules);
    }
  }, 60_000);
});
