import { spawnSync } from "node:child_process";
import { readdirSync, readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { compileAll } from "../../src/node/compile.js";
import { strictErrors } from "../support/strict.js";

const descant = (...args) => spawnSync(process.execPath, ["bin/descant.js", ...args], { encoding: "utf8" });
const read = (path) => readFileSync(path, "utf8");

test("the parser that reads grammars is what it makes of its own grammar", () => {
  expect(
    descant("build", "src/compiler/syntax/*.gram", "--runtime", "inline", "--check", "--deny-warnings"),
  ).toMatchObject({ status: 0, stderr: "" });
});

test("all that `npm run generate` writes is fresh", () => {
  expect(descant("build", "--check", "--deny-warnings")).toMatchObject({ status: 0, stderr: "" });
});

test("the shipped grammars have no warnings, and their parsers pass the strictest TypeScript", async () => {
  const paths = readdirSync("grammars")
    .filter((name) => name.endsWith(".gram") && name !== "std.gram")
    .map((name) => `grammars/${name}`);
  expect(paths.length).toBeGreaterThan(8);
  const results = await compileAll(paths.map((file) => ({ file, text: read(file) })));
  expect(results.flatMap(({ diagnostics }) => diagnostics)).toEqual([]);
  const own = { path: "src/compiler/syntax/descant.ts", text: read("src/compiler/syntax/descant.ts") };
  expect(strictErrors([...results.flatMap(({ files }) => files), own])).toEqual([]);
});
