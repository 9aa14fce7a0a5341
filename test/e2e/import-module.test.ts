import { readdirSync } from "node:fs";
import { expect, test } from "vitest";
import { project } from "../support/project.js";

const LOADER = new URL("../../dist/src/node/loader/import-module.js", import.meta.url);

/** In a process of its own, since vitest would resolve the imports in place of Node. */
function load(files, modules) {
  const { node, path } = project({ ...files, "temporary/.keep": "" });
  const listing = () => readdirSync(path("."), { recursive: true });
  const script = `import { importModule } from "${LOADER}";
    for (const code of ${JSON.stringify(modules)}) {
      const module = importModule(code, "src/g.gram");
      console.log(await module.then((m) => m.default(), (error) => error.name + ": " + error.message));
    }`;
  const before = listing();
  const { stdout, stderr } = node(["--input-type=module", "--eval", script], { env: { TMPDIR: path("temporary") } });
  expect(stderr).toBe("");
  expect(listing()).toEqual(before);
  return stdout.trimEnd().split("\n");
}

test("imports are resolved from the grammar's folder, and no file is left behind", () => {
  const files = {
    "package.json": '{ "type": "module", "imports": { "#own": "./src/plain.js" } }',
    "node_modules/dep/package.json": '{ "exports": { "import": "./main.mjs" } }',
    "node_modules/dep/main.mjs": 'export default "package";',
    "src/plain.js": 'export default "js";',
    "src/100% odd.mjs": 'export default "mjs";',
    "src/typed.ts": 'import { Shape } from "./types.js"; enum E { A = "ts" } export default E.A as Shape;',
    "src/typed.js": 'export default "stale";',
    "src/folder/index.ts": 'export { default } from "dep";',
    "src/even.ts": 'import { odd } from "./odd.js"; export const even = (n: number): boolean => !n || odd(n - 1);',
    "src/odd.ts": 'import { even } from "./even.ts"; export const odd = (n: number): boolean => !!n && even(n - 1);',
    "src/where.ts": "export default import.meta.url.split('/').slice(-2).join('/');",
  };
  const expected = {
    "./plain.js": "js",
    "./100%25 odd.mjs": "mjs",
    "./typed.js": "ts",
    "./typed.ts": "ts",
    "../src/typed": "ts",
    "./folder": "package",
    dep: "package",
    "#own": "js",
    "./where.js": "src/where.ts",
  };
  const modules = [
    ...Object.keys(expected).map((specifier) => `import value from "${specifier}"; export default () => value;`),
    'import { posix } from "node:path"; import { format } from "util"; export default () => format(posix.sep);',
    'import { even } from "./even.js"; export default () => even(10);',
    'export default async () => (await import("./typed.js")).default;',
    'export default () => import("optional").catch(() => "absent");',
    `export default () => 'import x from "./plain.js"';`,
  ];
  expect(load(files, modules)).toEqual([
    ...Object.values(expected),
    "/",
    "true",
    "ts",
    "absent",
    'import x from "./plain.js"',
  ]);
});

test("what cannot be imported is named", () => {
  const files = { "src/broken.ts": "export const a = 1;\nexport const = 2;", "src/far.ts": 'import "./gone.js";' };
  const modules = ["./gone.js", "absent", "./far.js", "./broken.js"].map((specifier) => `import "${specifier}";`);
  expect(load(files, modules)).toEqual([
    'LoadError: cannot find "./gone.js", which g.gram imports',
    'LoadError: cannot find "absent", which g.gram imports',
    'LoadError: cannot find "./gone.js", which far.ts imports',
    expect.stringMatching(/^LoadError: cannot import src\/broken\.ts:2:14: /),
  ]);
});
