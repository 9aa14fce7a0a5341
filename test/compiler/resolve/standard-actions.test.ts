import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { check } from "../../../src/compiler/index.js";
import { STANDARD_RESULTS } from "../../../src/compiler/resolve/standard-actions.js";
import { NO_FILES } from "../../../src/compiler/text/host.js";
import { hasOwnTypeScript } from "../../../src/compiler/types/infer.js";
import { checkAll } from "../../../src/compiler/pipeline.js";

// The compiler trusts the library's TypeScript. A copy is an ordinary grammar, which TypeScript checks in full.
const text = readFileSync("grammars/std.gram", "utf8");
const { model } = await check(text);
const rules = model.entries.filter((name) => !name.startsWith("_"));
const usingAll = (prefix) => `%start *; ${rules.map((name) => `${name} = ${prefix}.${name} ;`).join("\n")}`;

const DIRECTIVES = ["", "%results full;", "%spans;", "%printer;", "%results full; %spans; %printer;"];
const copies = await checkAll(
  DIRECTIVES.map((directives) => ({ text: `%import "./copy.gram" as copy; ${directives} ${usingAll("copy")}` })),
  { readFile: (path) => (path === "copy.gram" ? text : undefined) },
);

test.for(DIRECTIVES.map((directives, index) => [directives, index]))(
  "under %j, the library type-checks and its actions return what the table says",
  ([, index]) => {
    const { diagnostics, checked } = copies[index];
    expect(diagnostics).toEqual([]);
    const actions = [...checked.analysis.types.signatures.values()].filter(({ role }) => role === "action");
    const found = new Set(
      actions.map(({ rule, code }) => `${rule.replace("copy.", "")}: ${checked.inferred.results.get(code.id)}`),
    );
    const written = (type) => (type === "items" ? "Attribute[]" : type);
    expect([...found].sort()).toEqual([...STANDARD_RESULTS].map(([rule, type]) => `${rule}: ${written(type)}`).sort());
  },
);

test("a grammar that uses every rule of the library has no TypeScript of its own", async () => {
  expect(rules.length).toBeGreaterThan(25);
  const [{ checked }] = await checkAll([{ text: `%printer; ${usingAll("std")}` }], NO_FILES);
  expect(hasOwnTypeScript(checked.analysis)).toBe(false);
});

test("where a rule of the library is overridden, its actions are inferred and checked again", async () => {
  const overriding = (body) => check(`s = std.fraction ; @override std.signedInteger = ${body} ;`);
  expect((await check("s = std.fraction ;")).model.types.StdFraction).toBe("number");
  expect(await overriding("[0-9]+ => BigInt")).toMatchObject({
    diagnostics: [],
    model: { types: { StdFraction: "bigint" } },
  });
  const { ok, diagnostics } = await overriding("[0-9]+");
  expect(ok).toBe(false);
  expect(diagnostics[0]).toMatchObject({ code: "type", file: "descant/grammars/std.gram" });
});
