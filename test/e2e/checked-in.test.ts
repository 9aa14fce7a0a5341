import { cpSync, mkdirSync, readdirSync, readFileSync, rmSync, symlinkSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { RUNTIME_FORMAT } from "../../src/compiler/emit/marker.js";
import { packageFile } from "../../src/node/package-files.js";
import { withoutTypes } from "../support/grammar-tests.js";
import { project } from "../support/project.js";
import { strictErrors } from "../support/strict.js";
import { exercising, GRAMMARS, OUTCOMES, readFixture, RELEASED } from "./formats.js";

const SOURCES = GRAMMARS.map((name) => `${name}.gram`);
const TOO_OLD = "Error: The Descant runtime is too old for this parser: run descant build again";
const QUIET = { status: 0, stderr: "" };

/** A project with the grammars, a small neighbour and `files`. */
function folder(target, files = {}) {
  const { descant, node, path, read, write } = project({
    ...Object.fromEntries(SOURCES.map((name) => [name, readFixture(name)])),
    "small.gram": "small = std.integer ;",
    "package.json": '{ "type": "module" }',
    ...files,
  });
  const extension = target === "cjs" ? "cjs" : "js";
  const typeScriptFiles = () =>
    readdirSync(path("."))
      .filter((name) => name.endsWith(".ts"))
      .map((name) => ({ path: name, text: read(name) }));
  const run = (script) => {
    if (target === "ts")
      for (const { path, text } of typeScriptFiles()) write(path.replace(/ts$/, "js"), withoutTypes(text));
    write("main.js", `${exercising(extension)}\n${script}`);
    return node(["main.js"]);
  };
  return {
    path,
    read,
    write,
    run,
    extension,
    build: (...args) => expect(descant(["build", ...args, "--target", target])).toMatchObject(QUIET),
    expectWorking() {
      if (target === "ts") expect(strictErrors(typeScriptFiles())).toEqual([]);
      const { stdout, stderr } = run("console.log(JSON.stringify(outcomes));");
      expect(stderr).toBe("");
      expect(JSON.parse(stdout)).toEqual(OUTCOMES);
    },
  };
}

describe.each(["ts", "js", "cjs"])("with the target %s", (target) => {
  const released = RELEASED[`shared-${target}`];
  const core = `descant-runtime.${target}`;

  test("released parsers work when a neighbour is built, in any runtime mode, and share its ParseError", () => {
    const { build, read, run, extension, expectWorking } = folder(target, released);
    for (const mode of ["inline", "package"]) build("small.gram", "--runtime", mode);
    expect(read(core)).toBe(released[core]);
    build("small.gram");
    expect(read(core)).not.toBe(released[core]);
    build("small.gram", "--check");
    expectWorking();
    const { stdout } = run(`import * as small from "./small.${extension}";
      import { ParseError, ParseResults } from "./descant-runtime.${extension}";
      console.log(small.ParseError === ParseError, program.ParseError === ParseError, records.ParseResults === ParseResults);`);
    expect(stdout).toBe("true true true\n");
  });

  test("parsers that are built one by one make a split folder, which one build repairs after a released one", () => {
    const { build, write, run, expectWorking } = folder(target);
    for (const grammar of [...SOURCES, "small.gram"]) build(grammar);
    build("*.gram", "--check");
    expectWorking();
    write(core, released[core]);
    expect(run("").stderr).toContain(TOO_OLD);
    build("small.gram");
    expectWorking();
  });
});

test("a whole runtime stays whole as its parsers are built again, until it is deleted", () => {
  const { build, path, read, expectWorking } = folder("js", RELEASED["shared-js"]);
  build("records.gram", "settings.gram");
  expectWorking();
  expect(read("records.js")).not.toContain("descant-runtime.results");
  for (const name of ["descant-runtime.js", "descant-printing.js"]) rmSync(path(name));
  build("*.gram");
  expectWorking();
  expect(read("records.js")).toContain("descant-runtime.results");
});

test("a JavaScript runtime is whole beside a whole TypeScript one, whose parsers may resolve to it", () => {
  const { build, read } = folder("js", RELEASED["shared-ts"]);
  build("small.gram");
  expect(read("descant-runtime.js")).toContain("export class ParseResults");
});

test("the checked-in TypeScript parsers work beside a runtime that is built again", () => {
  const parsers = Object.fromEntries(GRAMMARS.map((name) => [`${name}.ts`, readFixture(`${name}.ts`)]));
  const { build, write, expectWorking } = folder("ts", { ...RELEASED["shared-ts"], ...parsers });
  build("settings.gram");
  write("settings.ts", parsers["settings.ts"]);
  expectWorking();
});

describe.each(["js", "cjs"])("with descant/runtime and the target %s", (target) => {
  test("released parsers work with this package", () => {
    const { path, expectWorking } = folder(target, RELEASED[`package-${target}`]);
    mkdirSync(path("node_modules"));
    symlinkSync(packageFile("."), path("node_modules/descant"), "junction");
    expectWorking();
  });

  test("new parsers say that the released runtime is too old", () => {
    const files = ["descant-runtime", "descant-printing"].map((name) => `${name}.${target}`);
    const index = files.map((name) =>
      target === "js" ? `export * from "./${name}";` : `Object.assign(exports, require("./${name}"));`,
    );
    const { build, run } = folder(target, {
      ...Object.fromEntries(files.map((name) => [`node_modules/descant/${name}`, RELEASED[`shared-${target}`][name]])),
      [`node_modules/descant/index.${target}`]: index.join("\n"),
      "node_modules/descant/package.json": JSON.stringify({
        type: "module",
        exports: { "./runtime": `./index.${target}` },
      }),
    });
    build(...SOURCES, "--runtime", "package");
    expect(run("").stderr).toContain(TOO_OLD);
  });
});

test("a parser of a later format than its runtime says what to do, as it loads", () => {
  const { build, read, write, run } = folder("js");
  build(...SOURCES);
  write("records.js", read("records.js").replace(/\bformat: \d+,/, `format: ${RUNTIME_FORMAT + 1},`));
  const { status, stderr } = run("");
  expect(stderr).toContain(TOO_OLD);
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
