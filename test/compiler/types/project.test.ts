import { mkdirSync, symlinkSync } from "node:fs";
import { dirname } from "node:path";
import { describe, expect, test } from "vitest";
import { check, compile } from "../../../src/compiler/index.js";
import { diskHost as host } from "../../../src/node/host.js";
import { loadParser } from "../../../src/node/load-parser.js";
import { project } from "../../support/project.js";

const options = (compilerOptions, rest = {}) => JSON.stringify({ compilerOptions, ...rest });
const messagesOf = ({ diagnostics }) => diagnostics.map(({ message }) => message);

/** As Vite's templates have it. */
const SOLUTION = {
  "tsconfig.json":
    '{ "files": [], "references": [{ "path": "./tsconfig.node.json" }, { "path": "./tsconfig.app.json" }] }',
  "tsconfig.node.json": '{ "include": ["vite.config.ts"] }',
  "tsconfig.app.json": '{ // The app.\n "extends": ["./config/base"], "include": ["src"], }',
  "config/base.json": options({ paths: { "@/*": ["../src/*"] }, types: ["build"], allowImportingTsExtensions: true }),
  "node_modules/@types/build/index.d.ts": "declare const BUILD: number;",
  "src/env.d.ts": "interface ImportMeta { env: { PATH: string } }",
  "src/twice.ts": 'import { two } from "@/lib/two"; export const twice = (n: number) => n * two;',
  "src/lib/two.ts": "export const two = 2;",
};

describe("tsconfig.json", () => {
  test("gives paths, types and declaration files, and is among the dependencies", async () => {
    const { path } = project(SOLUTION);
    const text =
      '%code { import { twice } from "@/twice"; } s = "x" => ({ n: twice(BUILD), path: import.meta.env.PATH }) ;';
    const result = await check(text, { file: path("src/a.gram"), host });
    expect(messagesOf(result)).toEqual([]);
    expect(result.model.types.S).toBe("{ n: number; path: string; }");
    const read = [
      "src/a.gram",
      "src/twice.ts",
      "src/lib/two.ts",
      "tsconfig.app.json",
      "config/base.json",
      "src/env.d.ts",
    ];
    expect(result.dependencies).toEqual(read.map(path));
  });

  test("gives aliases to a parser that is loaded, which has import.meta.env too", async () => {
    const { path } = project(SOLUTION);
    const text = '%code { import { twice } from "@/twice"; } s = n:std.integer => ([twice(n), import.meta.env.PATH]) ;';
    const { parser } = await loadParser({ text, file: path("src/a.gram") });
    expect(parser.parse("4")).toEqual([8, process.env.PATH]);
  });

  test("gives the libraries, also to an imported file", async () => {
    const { path } = project({
      "tsconfig.json": options({ lib: ["es2022", "webworker"] }),
      "reader.ts": "export const reader = () => new FileReaderSync();",
    });
    const text = '%code { import { reader } from "./reader.js"; } s = "x" => (reader()) ;';
    expect((await check(text, { file: path("a.gram"), host })).model.types.S).toBe("FileReaderSync");
  });

  test.each(["{ broken", '{ "extends": "./tsconfig.json" }', '{ "extends": "missing", "references": 1 }', "null"])(
    "does no harm as %s",
    async (config) => {
      const { path } = project({ "tsconfig.json": config });
      expect(messagesOf(await compile('s = "x" => (new URL($text)) ;', { file: path("a.gram"), host }))).toEqual([]);
    },
  );
});

test.each([
  ["nothing", {}, {}, ".js"],
  ["a referenced config", SOLUTION, {}, ".ts"],
  ["deno.json", { "deno.json": "{}" }, {}, ".ts"],
  ["deno.json and JavaScript", { "deno.json": "{}" }, { target: "js" }, ".js"],
  ["rewritten extensions", { "tsconfig.json": options({ rewriteRelativeImportExtensions: true }) }, {}, ".ts"],
  [
    "a config in a package",
    {
      "tsconfig.json": '{ "extends": "@a/config/node" }',
      "node_modules/@a/config/package.json": '{ "exports": { "./node": "./n.json" } }',
      "node_modules/@a/config/n.json": options({ allowImportingTsExtensions: true }),
    },
    {},
    ".ts",
  ],
  ["a nearer config", { ...SOLUTION, "src/tsconfig.json": "{}" }, {}, ".js"],
  ["the option js", SOLUTION, { importExtension: "js" }, ".js"],
  ["the option none", {}, { importExtension: "none" }, ""],
  ["the option none and CommonJS", {}, { importExtension: "none", target: "cjs" }, ".cjs"],
])("the import extension follows %s", async (_name, files, settings, extension) => {
  const { path } = project(files);
  const result = await compile('%results full; s = a:"x" ;', { file: path("src/a.gram"), host, ...settings });
  const specifiers = result.files.flatMap(({ text }) => [
    ...text.matchAll(/"\.\/descant-runtime(?:\.cells|\.results)?(.*?)"/g),
  ]);
  expect(new Set(specifiers.map(([, ending]) => ending))).toEqual(new Set([extension]));
});

describe("under pnpm", () => {
  function installed() {
    const store = (name) => `node_modules/.pnpm/${name}@1.0.0/node_modules`;
    const made = project({
      "package.json": '{ "dependencies": { "outer": "1" } }',
      [`${store("outer")}/outer/package.json`]: '{ "name": "outer", "version": "1.0.0", "types": "index.d.ts" }',
      [`${store("outer")}/outer/index.d.ts`]: `import type { Inner, Box } from "inner";
        export interface Outer { a: 1 }
        export function outer(): Outer; export function inner(): Inner; export function box(): Box<Outer>[];`,
      [`${store("outer")}/outer/list.gram`]: '%import "inner/item.gram"; list = item+ ;',
      [`${store("inner")}/inner/package.json`]: '{ "name": "inner", "version": "1.0.0", "types": "index.d.ts" }',
      [`${store("inner")}/inner/index.d.ts`]: "export interface Inner { b: 2 } export interface Box<T> { item: T }",
      [`${store("inner")}/inner/item.gram`]: "item = std.integer ;",
    });
    for (const [link, name] of [
      ["node_modules/outer", "outer"],
      [`${store("outer")}/inner`, "inner"],
    ]) {
      mkdirSync(dirname(made.path(link)), { recursive: true });
      symlinkSync(made.path(`${store(name)}/${name}`), made.path(link), "junction");
    }
    return made;
  }

  test("an inferred type names only what the project can import", async () => {
    const text = `%start a, b, c; %code { import { outer, inner, box } from "outer"; }
      a = "a" => (outer()) ; b = "b" => (inner()) ; c = "c" => (box()) ;`;
    const { model } = await check(text, { file: installed().path("a.gram"), host });
    expect(model.types).toEqual({
      A: 'import("outer").Outer',
      B: "{ b: 2; }",
      C: '{ item: import("outer").Outer; }[]',
    });
  });

  test("a grammar is imported from a package, and that one's from another", async () => {
    const { parser } = await loadParser({
      text: '%import "outer/list.gram"; s = list ;',
      file: installed().path("a.gram"),
    });
    expect(parser.parse("1 2")).toEqual([1, 2]);
  });
});

test("a folder beside the grammar comes before a package, and a package's exports count", async () => {
  const { path } = project({
    "lib/a.gram": 'a = "folder" ;',
    "node_modules/lib/a.gram": 'a = "package" ;',
    "node_modules/closed/package.json": '{ "exports": { "./open": "./src/a.gram" } }',
    "node_modules/closed/src/a.gram": 'a = "open" ;',
  });
  const importing = (name) => check(`%import "${name}"; s = a ;`, { file: path("s.gram"), host });
  expect((await importing("lib/a.gram")).model.types.A).toBe('"folder"');
  expect((await importing("closed/open")).model.types.A).toBe('"open"');
  expect(messagesOf(await importing("closed/src/a.gram"))).toEqual([expect.stringContaining("`exports`")]);
});
