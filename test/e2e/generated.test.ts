import { spawnSync } from "node:child_process";
import { readdirSync, readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { strictErrors } from "../support/strict.js";

const descant = (...args) => spawnSync(process.execPath, ["bin/descant.js", ...args], { encoding: "utf8" });

test("the parser that reads grammars is what it makes of its own grammar", () => {
  expect(
    descant("build", "src/compiler/syntax/descant.gram", "--runtime", "inline", "--check", "--deny-warnings"),
  ).toMatchObject({ status: 0 });
});

test("the shipped parsers are fresh, and their grammars have no warnings", () => {
  expect(descant("build", "--check", "--deny-warnings")).toMatchObject({ status: 0 });
});

test("the shipped parsers pass the strictest TypeScript", () => {
  const paths = readdirSync("grammars")
    .filter((name) => name.endsWith(".ts"))
    .map((name) => `grammars/${name}`);
  expect(paths.length).toBeGreaterThan(8);
  expect(
    strictErrors(
      [...paths, "src/compiler/syntax/descant.ts"].map((path) => ({ path, text: readFileSync(path, "utf8") })),
    ),
  ).toEqual([]);
});
