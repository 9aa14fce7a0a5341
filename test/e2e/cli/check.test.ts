import { pathToFileURL } from "node:url";
import { expect, test } from "vitest";
import { readPage } from "../../support/markdown.js";
import { project } from "../../support/project.js";

const FILES = {
  "good.gram": 's = "a" ;',
  "unused.gram": 's = "a" ;\nspare = "b" ;',
  "base.gram": "word = lettre+ ;\nletter = [a-z] ;",
  "one.gram": '%import "./base.gram";\ns = word ;',
  "two.gram": '%import "./base.gram";\ns = word word ;',
};

test("--json prints one array, with an error in a shared import once", () => {
  const { descant, has } = project(FILES);
  const { status, stdout, stderr } = descant(["check", "--json", "good.gram", "one.gram", "two.gram"]);
  const fix = "did you mean `letter`?";
  const message = `there is no rule \`lettre\`; ${fix}`;
  expect(JSON.parse(stdout)).toEqual([
    {
      severity: "error",
      code: "undefined-rule",
      message,
      fix,
      file: "base.gram",
      line: 1,
      column: 8,
      endLine: 1,
      endColumn: 14,
    },
  ]);
  expect([status, stderr, has("good.ts")]).toEqual([1, "", false]);
});

test("a warning has a frame, and fails only with --deny-warnings", () => {
  const { descant } = project(FILES);
  const stderr = expect.stringMatching(
    /^unused\.gram:2:1: warning\[unused-rule\]: .*\n 2 \| spare = "b" ;\n {3}\| \^\n$/,
  );
  expect(descant(["check", "unused.gram"])).toEqual({ status: 0, stdout: "", stderr });
  expect(descant(["check", "unused.gram", "--deny-warnings"])).toEqual({ status: 1, stdout: "", stderr });
});

test("unreadable grammars are named, and the others are still checked", () => {
  const { descant } = project({ "empty.gram": "", "latin.gram": Buffer.from('s =\n "caf\xe9" ;', "latin1") });
  const { status, stdout, stderr } = descant(["check", "--json", "gone.gram", "latin.gram", "*.peg", "empty.gram"]);
  expect(stderr).toContain("cannot read gone.gram: no such file");
  expect(stderr).toContain("latin.gram:2:6: error: the bytes here are not UTF-8; save the grammar as UTF-8");
  expect(stderr).toContain("no file matches *.peg");
  expect(JSON.parse(stdout)).toMatchObject([{ severity: "error", file: "empty.gram" }]);
  expect(status).toBe(2);
});

test("TypeScript is loaded for a grammar with an action, and not for the README's", () => {
  const { descant, path } = project({
    "readme.gram": readPage("README.md").parts.find(({ words }) => words?.[0] === "descant").text,
    "action.gram": "s = w:[a-z]+ => (w.length) ;",
    "register.mjs": 'import { register } from "node:module"; register("./refuse.mjs", import.meta.url);',
    "refuse.mjs": `export function resolve(specifier, context, next) {
      if (/ts-morph|^typescript$/.test(specifier)) throw new Error("loaded TypeScript");
      return next(specifier, context);
    }`,
  });
  const env = { NODE_OPTIONS: `--import ${pathToFileURL(path("register.mjs"))}` };
  expect(descant(["check", "readme.gram"], { env })).toEqual({ status: 0, stdout: "", stderr: "" });
  expect(descant(["check", "action.gram"], { env }).stderr).toContain("loaded TypeScript");
});
