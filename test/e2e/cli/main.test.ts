import { readFileSync } from "node:fs";
import { pathToFileURL } from "node:url";
import { expect, test } from "vitest";
import { project } from "../../support/project.js";

const { version } = JSON.parse(readFileSync(new URL("../../../package.json", import.meta.url), "utf8"));

test("every command has help with an example", () => {
  const { descant } = project();
  const commands = [...descant(["--help"]).stdout.matchAll(/^ {2}(?!help)([a-z]+) /gm)].map((match) => match[1]);
  expect(commands).toEqual(expect.arrayContaining(["build", "check", "parse", "scan", "transform", "init"]));
  for (const command of commands) {
    expect(descant([command, "--help"])).toMatchObject({
      status: 0,
      stdout: expect.stringContaining(`$ descant ${command} `),
    });
  }
});

test("--help and --version load neither the compiler nor its libraries", () => {
  const { descant, path } = project({
    "a.gram": 's = "a" ;',
    "register.mjs": 'import { register } from "node:module"; register("./refuse.mjs", import.meta.url);',
    "refuse.mjs": `export function resolve(specifier, context, next) {
      if (/ts-morph|prettier|compile\\.js$/.test(specifier)) throw new Error("loaded " + specifier);
      return next(specifier, context);
    }`,
  });
  const env = { NODE_OPTIONS: `--import ${pathToFileURL(path("register.mjs"))}` };
  expect(descant(["--version"], { env })).toEqual({ status: 0, stdout: `${version}\n`, stderr: "" });
  expect(descant(["build", "--help"], { env })).toMatchObject({ status: 0, stderr: "" });

  const refused = descant(["check", "a.gram"], { env });
  expect(refused.stderr).toMatch(/^error: unexpected Error: loaded \S*compile\.js[^\n]*\n$/);
  expect(refused.status).toBe(2);
});

test.each([
  [[], "Usage: descant"],
  [["biuld"], "Did you mean build?"],
  [["build"], "no grammar given"],
  [["build", "a.gram", "--target", "py"], "ts, js, cjs"],
  [["build", "a.gram", "--watch", "--check"], "cannot be used with"],
  [["parse", "a.gram"], "cannot read a.gram: no such file"],
  [["parse", "."], ". is a folder"],
  [["parse", "a.gram", "--encoding", "klingon"], "latin1"],
  [["parse", "a.gram", "in.txt", "--text", "x"], "either --text or files"],
])("the wrong call %j exits with 2", (args, words) => {
  const { descant } = project({ "package.json": "{}" });
  expect(descant(args)).toEqual({ status: 2, stdout: "", stderr: expect.stringContaining(words) });
});

test("colour is off in a pipe, on with FORCE_COLOR, and off again with NO_COLOR", () => {
  const { descant } = project();
  const isColoured = (env) => descant(["parse", "missing.gram"], { env }).stderr.includes("\x1b[31m");
  expect([{ CI: "true" }, { FORCE_COLOR: "1" }, { FORCE_COLOR: "1", NO_COLOR: "1" }].map(isColoured)).toEqual([
    false,
    true,
    false,
  ]);
});
