import { describe, expect, test, vi } from "vitest";
import { project } from "../../support/project.js";

const SIZE = 'size = width:std.integer "x" height:std.integer ;';
const PASSES = { status: 0, stderr: "" };

test("--import-extension outranks package.json, which outranks deno.json", () => {
  const { descant, read, write } = project({ "size.gram": SIZE, "deno.json": "{}" });
  const imported = (...flags) => {
    expect(descant(["build", "size.gram", ...flags])).toMatchObject(PASSES);
    return /from "(.*)"/.exec(read("size.ts"))[1];
  };
  expect(imported()).toBe("./descant-runtime.ts");
  write("package.json", '{ "descant": { "importExtension": "none" } }');
  expect(imported()).toBe("./descant-runtime");
  expect(imported("--import-extension", "js")).toBe("./descant-runtime.js");
});

test("--watch follows the files that %code imports, also while one is missing", async () => {
  const { start, read, write } = project({
    "a.gram": '%code { import { make } from "./lib/make.js"; } a = "x" => (make()) ;',
  });
  let said = "";
  start(["build", "a.gram", "--watch"]).stderr.on("data", (text) => (said += text));
  await vi.waitFor(() => expect(said).toContain("Watching"), 60_000);
  write("lib/value.ts", "export const value: number = 1;");
  write("lib/make.ts", 'import { value } from "./value.js"; export const make = () => value;');
  await vi.waitFor(() => expect(read("a.ts")).toContain("type A = number"), 60_000);
  write("lib/value.ts", 'export const value: string = "";');
  await vi.waitFor(() => expect(read("a.ts")).toContain("type A = string"), 60_000);
});

test("a grammar in a package is named as in %import, and built into the current folder", () => {
  const { descant, has } = project({ "node_modules/sizes/size.gram": SIZE });
  expect(descant(["parse", "descant/grammars/dot.gram", "-t", "graph {}"])).toMatchObject(PASSES);
  expect(descant(["parse", "sizes/size.gram", "-t", "1x2"]).stdout).toBe('{"width":1,"height":2}\n');
  expect(descant(["build", "sizes/size.gram"])).toMatchObject(PASSES);
  expect(has("size.ts")).toBe(true);
});

test.each([
  [".prettierrc", "{ a: [ }"],
  [".prettierrc", '{ "tabWidth": "wide" }'],
  ["prettier.config.mjs", 'import "not-installed";'],
])("a Prettier config that cannot be used is named: %s with %s", (name, text) => {
  const { status, stderr } = project({ "size.gram": SIZE, [name]: text }).descant(["build", "size.gram"]);
  expect(stderr).toMatch(new RegExp(`^error: cannot use the Prettier config .*${name}: `));
  expect(status).toBe(2);
});

test.each(["a (x)", "[id]", "a{b,c}", "+(a)!"])("globs work in and into a folder named %s", (folder) => {
  const { descant, path } = project({ [`${folder}/in/a.gram`]: SIZE, [`${folder}/in/bad.gram`]: "=" });
  for (const [cwd, start] of [
    [".", path(folder)],
    [folder, path(folder)],
    [".", folder],
    [`${folder}/in`, ".."],
    [`${folder}/in`, `../../${folder}`],
  ]) {
    expect(
      descant(["check", `${start}/**/*.gram`, `!${start}/in/bad.gram`], { cwd }),
      `${start} in ${cwd}`,
    ).toMatchObject(PASSES);
  }
});

test("a file that refuses to be renamed onto, as an open one does on Windows, is written in place", () => {
  const { descant, read } = project({
    "size.gram": SIZE,
    "refuse.cjs": `require("node:fs/promises").rename = async () => { throw Object.assign(new Error(), { code: "EPERM" }); };
      require("node:module").syncBuiltinESMExports();`,
  });
  expect(descant(["build", "size.gram"], { env: { NODE_OPTIONS: "--require ./refuse.cjs" } })).toMatchObject(PASSES);
  expect(read("size.ts")).toContain("export function parse");
});

describe("--context", () => {
  const files = {
    "count.gram": `%context Map<string, number>; %stream; words = word* ;
      word = w:std.identifier => ($context.set(w, ($context.get(w) ?? 0) + 1).get(w)) ;
      %test words "a" => [6];`,
    "a.txt": "a a",
    "value.ts": 'export default new Map<string, number>([["a", 5]]);',
    "maker.cjs": 'module.exports = () => new Map([["a", 5]]);',
    "none.mjs": "export const context = 1;",
  };

  test.each(["value.ts", "maker.cjs"])("takes the module %s, and each input gets its own context", (module) => {
    const { descant } = project(files);
    expect(descant(["parse", "count.gram", "a.txt", "a.txt", "--context", module]).stdout).toBe("[6,7]\n[6,7]\n");
    expect(descant(["test", "count.gram", "--context", module])).toMatchObject(PASSES);
  });

  test.each([[["parse", "a.txt"]], [["parse", "a.txt", "--stream"]], [["test"]], [["sample"]]])(
    "is asked for by %j",
    ([command, ...rest]) => {
      const { status, stderr } = project(files).descant([command, "count.gram", ...rest]);
      expect(stderr).toContain("needs a context of type `Map<string, number>`; give it with --context");
      expect(status).toBe(command === "sample" ? 0 : 1);
    },
  );

  test.each([
    ["none.mjs", "no default export"],
    ["missing.js", "cannot read missing.js"],
  ])("refuses %s", (module, message) => {
    const { status, stderr } = project(files).descant(["parse", "count.gram", "a.txt", "--context", module]);
    expect(stderr).toContain(message);
    expect(status).toBe(2);
  });
});
