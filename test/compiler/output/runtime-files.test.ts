import { format } from "prettier";
import ts from "typescript";
import { expect, test } from "vitest";
import { compile } from "../../../src/compiler/compile.js";
import { runtimeReferences, runtimeText } from "../../../src/compiler/embedded/runtime-code.js";
import { runtimeDeclarations } from "../../../src/compiler/embedded/runtime.js";
import { isSharedName, sharedName } from "../../../src/compiler/output/shared-names.js";
import { readFixture, RELEASED } from "../../e2e/formats.js";
import { strictErrors } from "../../support/strict.js";

const SETTINGS = `settings = setting* ;
  setting = key:std.identifier "=" value:(std.number | std.quotedString) unit:(!(std.identifier "=") ("ms" | "s"))? ;`;

const runtimeOf = async (text, options = {}) =>
  (await compile(text, options)).files.filter(({ role }) => role === "runtime");

test("a small grammar gets one runtime file, of at most 700 lines in Prettier's default style", async () => {
  const files = await runtimeOf(SETTINGS, { format: (text, filepath) => format(text, { filepath }) });
  expect(files.map(({ path }) => path)).toEqual(["descant-runtime.ts"]);
  expect(files[0].text.trimEnd().split("\n").length).toBeLessThanOrEqual(700);
});

test.each([
  ['e = @infix([0-9], left "+") ;', ["descant-runtime.operators.ts"]],
  ['%results full; s = a:"x" ;', ["descant-runtime.cells.ts", "descant-runtime.results.ts"]],
  [
    '%printer; s = a:"x" ;',
    [
      "descant-runtime.cells.ts",
      "descant-runtime.helpers.ts",
      "descant-runtime.writer.ts",
      "descant-runtime.reprint.ts",
    ],
  ],
])("%s gets only its features", async (text, features) => {
  const files = await runtimeOf(text);
  expect(files.map(({ path }) => path).sort()).toEqual(["descant-runtime.ts", ...features].sort());
});

test("the names of the shared files are refused, and names near them are not", () => {
  const shared = ["descant-runtime", "Descant-Runtime.d", "descant-runtime.results", "descant-printing"];
  expect([...shared, "descant-results", "descant-runtime.mine"].filter(isSharedName)).toEqual(shared);
});

test("the runtime still exports all that format 1 does", () => {
  const { statements } = ts.createSourceFile(
    "a.ts",
    RELEASED["shared-ts"]["descant-runtime.ts"],
    ts.ScriptTarget.Latest,
  );
  const released = statements
    .filter(({ modifiers }) => modifiers?.[0].kind === ts.SyntaxKind.ExportKeyword)
    .map((each) => (each.name ?? each.declarationList.declarations[0].name).text);
  const exported = [...runtimeDeclarations().values()].filter(
    ({ exported, feature }) => exported && feature !== "print",
  );
  expect(exported.map(({ name }) => name)).toEqual(expect.arrayContaining(released));
  expect(released.length).toBeGreaterThan(100);
});

test("no value leaves the split file from which checked-in parsers import it", () => {
  const pinned = Object.entries(JSON.parse(readFixture("split.json")));
  const moved = pinned.flatMap(([file, names]) =>
    names.split(" ").filter((name) => sharedName(runtimeDeclarations().get(name).feature, "split") !== file),
  );
  expect(moved).toEqual([]);
});

test("renaming follows what a name means, not how it is spelled", () => {
  expect(runtimeReferences("fail", "typescript")).toEqual(["fail", "ParserState", "Fail", "FAIL"]);
  const text = runtimeText("valueOrThrow", "javascript", { rename: (name) => `${name}2` });
  expect(text).toMatch(/^function valueOrThrow2\(result\)/);
});

const FULL = '%results full; %printer; %spans; %stream; s = item* ; item = key:std.identifier "=" value:std.number ;';

test.each([
  ["js", "shared", FULL],
  ["js", "inline", FULL],
  ["cjs", "shared", FULL],
  ["js", "inline", `%code { export const one: number = 1; } ${FULL}`],
])("declarations for %s, %s are valid without skipLibCheck: %s", async (target, runtime, text) => {
  const { files, diagnostics } = await compile(text, { target, runtime });
  expect(diagnostics).toEqual([]);
  const declarations = files.filter(({ path }) => /\.d\.c?ts$/.test(path));
  expect(declarations[0].text).toContain("export declare function parseStream");
  expect(strictErrors(declarations, { skipLibCheck: false, verbatimModuleSyntax: false })).toEqual([]);
});

test.each(["%spans;", "%results full;"])("a printer with %s and code of its own type-checks", async (directive) => {
  const { diagnostics } = await compile(`%printer; ${directive} %code { export const one = 1; } s = a:"x" b:"y" ;`);
  expect(diagnostics).toEqual([]);
});
