import { mkdirSync, symlinkSync } from "node:fs";
import js from "@eslint/js";
import { ESLint } from "eslint";
import tseslint from "typescript-eslint";
import * as vite from "vite";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import webpack from "webpack";
import { packageFile } from "../../src/node/package-files.js";
import plugin from "../../src/plugins/unplugin.js";
import { project } from "../support/project.js";

const SIZE = 'size = width:std.integer "x" height:std.integer ;';
const LINES = '%results full; lines = @recover(line, ";")* ; line = n:std.integer ";" ;';
const PASSES = { status: 0, stderr: "" };

/** A project with two grammars, in which these packages are installed. */
function having(packages, files = {}) {
  const made = project({ "package.json": '{ "type": "module" }', "size.gram": SIZE, "lines.gram": LINES, ...files });
  mkdirSync(made.path("node_modules"));
  for (const name of packages) {
    symlinkSync(packageFile(`node_modules/${name}`), made.path(`node_modules/${name}`), "junction");
  }
  return { ...made, build: (...flags) => expect(made.descant(["build", "*.gram", ...flags])).toMatchObject(PASSES) };
}

test("webpack bundles a grammar through the plugin, and a built parser", async () => {
  const { build, node, path } = having([], {
    "main.js": `import { parse } from "./size.gram"; import * as lines from "./lines.js";
      console.log(JSON.stringify([parse("1x2"), lines.parse("3;")]));`,
  });
  build("--target", "js");
  const output = { path: path("out"), filename: "main.cjs" };
  const settings = { mode: "production", context: path("."), entry: "./main.js", output, plugins: [plugin.webpack()] };
  const stats = await new Promise((done, fail) =>
    webpack(settings, (error, stats) => (error ? fail(error) : done(stats))),
  );
  expect(stats.toJson()).toMatchObject({ errors: [], warnings: [] });
  expect(JSON.parse(node(["out/main.cjs"]).stdout)).toEqual([{ width: 1, height: 2 }, [{ n: 3 }]]);
});

test.each([
  ["Jest", ["--target", "cjs"], "js", 'const { parse } = require("./lines.cjs");', {}],
  ["ts-jest", ["--import-extension", "none"], "ts", 'import { parse } from "./lines";', { preset: "ts-jest" }],
])("%s runs a parser, and shows its error", (_name, flags, extension, imports, jest) => {
  const { build, node } = having(["ts-jest", "typescript"], {
    "package.json": JSON.stringify({ jest: { ...jest, cacheDirectory: "<rootDir>/.cache", watchman: false } }),
    "tsconfig.json": '{ "compilerOptions": { "target": "es2022", "module": "commonjs", "strict": true } }',
    [`a.test.${extension}`]: `${imports} ${extension === "ts" ? "declare const test: any, expect: any;" : ""}
      test("good", () => expect(parse("1;").toJSON()).toEqual([{ n: 1 }]));
      test("bad", () => void parse("x;"));`,
  });
  build(...flags);
  const { stderr } = node([packageFile("node_modules/jest/bin/jest.js"), "--runInBand"], { env: { NO_COLOR: "1" } });
  expect(stderr).toContain("1 failed, 1 passed");
  expect(stderr).toContain("ParseError: 1:1: expected");
});

test.each(["ts", "js"])("ESLint has no warning about the target %s, even with no rule on", async (target) => {
  const { build, path } = having([]);
  build("--target", target);
  for (const config of [
    [tseslint.configs.base, { files: ["**/*.ts"] }],
    [js.configs.recommended, ...tseslint.configs.strict],
  ]) {
    const results = await new ESLint({ cwd: path("."), overrideConfigFile: true, overrideConfig: config }).lintFiles(
      ".",
    );
    expect(results.length).toBeGreaterThan(3);
    expect(results.flatMap(({ messages }) => messages)).toEqual([]);
  }
});

describe("a ParseError", () => {
  test("is logged by pino, with each of its errors", () => {
    const { build, node } = having(["pino"], {
      "main.js": `import pino from "pino"; import * as size from "./size.js"; import * as lines from "./lines.js";
        const log = pino();
        log.error(size.safeParse("1 by 2").error);
        log.error(lines.safeParse("a; 1; b;").error);`,
    });
    build("--target", "js");
    const logged = node(["main.js"])
      .stdout.trim()
      .split("\n")
      .map((line) => JSON.parse(line).err);
    expect(logged.map((error) => error.aggregateErrors.map(({ column }) => column))).toEqual([[3], [1, 7]]);
    expect(logged[0]).toMatchObject({ type: "ParseError", message: '1:3: expected "x", found "by"' });
  });

  test("is shown by Vitest with its stack", () => {
    const { build, node } = having(["vitest"], {
      "a.test.js":
        'import { test } from "vitest"; import { parse } from "./size.js";\ntest("a", () => parse("1 by 2"));',
    });
    build("--target", "js");
    const { stderr } = node([packageFile("node_modules/vitest/vitest.mjs"), "run"], { env: { NO_COLOR: "1" } });
    expect(stderr).toContain('ParseError: 1:3: expected "x"');
    expect(stderr).toContain("a.test.js:2:");
    expect(stderr).not.toContain("Function<");
  });

  test("from a Vite plugin is shown with its frame", async () => {
    const { build, path } = having([], { "main.js": "export {};" });
    build("--target", "js");
    const { parse } = await import(path("size.js"));
    const plugins = [{ name: "sizes", transform: (_code, id) => void (id.endsWith("main.js") && parse("1 by 2")) }];
    const settings = { root: path("."), logLevel: "silent", plugins };
    await expect(vite.build({ ...settings, build: { ssr: "main.js" } })).rejects.toThrow(
      /expected "x"[^]*1 by 2\n {2}\^/,
    );
    const server = await serve(settings);
    const error = await server.transformRequest("/main.js").catch((thrown) => thrown);
    expect(error.frame).toBe("1 by 2\n  ^");
    expect(vite.buildErrorMessage(error)).toContain("1 by 2");
  });
});

async function serve(settings) {
  const server = await vite.createServer({ ...settings, server: { middlewareMode: true, ws: false } });
  onTestFinished(() => server.close());
  return server;
}

describe("Vite's server", () => {
  const started = async (files) => {
    const made = having([], files);
    const server = await serve({ root: made.path("."), logLevel: "silent", plugins: [plugin.vite()] });
    await vi.waitFor(() => expect(server.watcher.getWatched()[made.path(".")]).toContain("a.gram"), 20_000);
    return { ...made, server };
  };

  test.each([
    ["broken", { "part.gram": "part = ;;" }],
    ["missing", {}],
  ])("reloads once an imported grammar that was %s is fixed", async (_name, files) => {
    const { server, write } = await started({ "a.gram": '%import "./part.gram"; a = part ;', ...files });
    await expect(server.transformRequest("/a.gram")).rejects.toThrow("part.gram");
    const send = vi.spyOn(server.ws, "send");
    write("part.gram", 'part = "fixed" ;');
    await vi.waitFor(() => expect(send).toHaveBeenCalledWith({ type: "full-reload" }), 20_000);
    expect((await server.transformRequest("/a.gram")).code).toContain("fixed");
  });

  test("follows a type that %code imports", async () => {
    const { server, read, write } = await started({
      "tsconfig.json": "{}",
      "a.gram": '%code { import type { T } from "./t.js"; } a = "x" => ((JSON.parse("{}") as T).n) ;',
      "t.ts": "export interface T { n: number }",
    });
    await server.transformRequest("/a.gram");
    expect(read("a.d.gram.ts")).toContain("type A = number");
    write("t.ts", "export interface T { n: boolean }");
    await vi.waitFor(async () => {
      await server.transformRequest("/a.gram");
      expect(read("a.d.gram.ts")).toContain("type A = boolean");
    }, 20_000);
  });
});
