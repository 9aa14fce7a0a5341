import { cpSync, readFileSync, symlinkSync } from "node:fs";
import { expect, test } from "vitest";
import { FileWriter } from "../../src/compiler/output/files.js";
import { RUNTIME_FORMAT } from "../../src/compiler/emit/marker.js";
import { packageFile } from "../../src/node/package-files.js";
import { formatWithPrettier } from "../../src/node/prettier.js";
import { project } from "../support/project.js";
import { withoutTypes } from "../support/grammar-tests.js";
import { strictErrors } from "../support/strict.js";
import { exercising, GRAMMARS, OUTCOMES, readFixture } from "./formats.js";

const shared = ["descant-runtime", "descant-printing"].map((name) =>
  new FileWriter({ target: "ts", format: formatWithPrettier }).sharedFiles(name, "."),
);
const files = [
  ...(await Promise.all(shared)).flat(),
  ...GRAMMARS.map((name) => ({ path: `${name}.ts`, text: readFixture(`${name}.ts`) })),
];

function run(change = (text) => text) {
  return project({
    ...Object.fromEntries(files.map(({ path, text }) => [path.replace(/ts$/, "js"), change(withoutTypes(text))])),
    "package.json": '{ "type": "module" }',
    "main.js": `${exercising("js")} console.log(JSON.stringify(outcomes));`,
  }).node(["main.js"]);
}

test("parsers of format 1 work beside today's runtime file", () => {
  const { stdout, stderr } = run();
  expect(stderr).toBe("");
  expect(JSON.parse(stdout)).toEqual(OUTCOMES);
});

test("they type-check there", () => {
  expect(strictErrors(files)).toEqual([]);
});

test("a parser of a later format than its runtime says what to do, as it loads", () => {
  const { status, stderr } = run((text) => text.replace(/\bformat: 1,/, `format: ${RUNTIME_FORMAT + 1},`));
  expect(stderr).toContain("Error: The Descant runtime is too old for this parser: run descant build again");
  expect(status).toBe(1);
});

test("--check passes under another version of Descant, installed in another place", () => {
  const manifest = { ...JSON.parse(readFileSync(packageFile("package.json"), "utf8")), version: "99.1.2" };
  const { descant, node, path } = project({
    "size.gram": '%import "descant/grammars/json.gram" as json; size = width:std.number "x" height:json.value ;',
    "later/package.json": JSON.stringify(manifest),
  });
  for (const folder of ["bin", "dist", "runtime", "grammars"]) {
    cpSync(packageFile(folder), path(`later/${folder}`), { recursive: true });
  }
  symlinkSync(packageFile("node_modules"), path("later/node_modules"), "junction");
  const build = ["build", "size.gram", "--source-map"];
  expect(descant(build)).toMatchObject({ status: 0, stderr: "" });
  expect(node(["later/bin/descant.js", "--version"]).stdout).toBe("99.1.2\n");
  expect(node(["later/bin/descant.js", ...build, "--check"])).toEqual({ status: 0, stdout: "", stderr: "" });
});
