import { expect, test } from "vitest";
import { corpusCases, describeCorpus } from "../support/corpora.js";
import { errorOf } from "../support/parsers.js";
import { expectSound, loadShipped, sample } from "./shipped.js";

const [grammar] = await loadShipped("dbus");
const dbus = grammar.parser;
const accepts = (text, start?) => dbus.safeParse(text, { start }).ok;

test("has no warning, and its examples hold", () => expectSound(grammar));

test("a signature is a list of trees", () => {
  expect(dbus.parse("oa(yv)")).toEqual([
    { type: "ObjectPath" },
    { type: "Array", element: { type: "Struct", fields: [{ type: "Byte" }, { type: "Variant" }] } },
  ]);
  expect(dbus.parse(sample("managed-objects.dbus"))).toMatchObject([{ type: "Dict", key: { type: "ObjectPath" } }]);
});

test("every type code has its name", () => {
  expect([..."ybnqiuxtdhsogv"].map((code) => dbus.parse(code, { start: "typeCode" }).type).join(" ")).toBe(
    "Byte Boolean Int16 Uint16 Int32 Uint32 Int64 Uint64 Double UnixFd String ObjectPath Signature Variant",
  );
  expect([..."a(rem"].filter((code) => accepts(code, "typeCode"))).toEqual([]);
});

test.each([
  ["length", 255, (n) => "i".repeat(n), "a signature has at most 255 characters"],
  ["arrays", 32, (n) => `${"a".repeat(n)}i`, "arrays nest at most 32 deep"],
  ["dicts", 32, (n) => `${"a{s".repeat(n)}i${"}".repeat(n)}`, "arrays nest at most 32 deep"],
  ["arrays across a struct", 32, (n) => `a(i${"a".repeat(n - 1)}i)`, "arrays nest at most 32 deep"],
  ["structs", 32, (n) => `${"a".repeat(32)}${"(".repeat(n)}i${")".repeat(n)}`, "structs nest at most 32 deep"],
])("the limit on %s", (_, most, make, message) => {
  expect(accepts(make(most))).toBe(true);
  expect(errorOf(dbus, make(most + 1)).message).toContain(message);
});

test.each([
  ["a", "1:2: expected a type"],
  ["a{vs}", "1:3: expected a basic type"],
  ["a{sss}", '1:5: expected "}"'],
  ["{sv}", "1:1: expected a type"],
  ["i i", "1:2: expected a type"],
])("%j is rejected", (text, message) => expect(errorOf(dbus, text).message).toContain(message));

describeCorpus("the D-Bus corpus", () => {
  test("has libdbus's verdicts, except where a note says that the specification is stricter", () => {
    for (const { input, valid, single = false, note } of corpusCases("dbus")) {
      expect.soft(accepts(input), input).toBe(valid && !note);
      expect.soft(accepts(input, "completeType"), input).toBe(single && !note);
    }
  });
});
