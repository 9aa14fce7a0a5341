// The recipes that are scripts. ../examples.test.ts runs those that are a grammar and an input.
import { spawnSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { compileAll } from "../support/compile.js";
import { strictErrors } from "../support/strict.js";

const source = (file) => ({ file, text: readFileSync(file, "utf8") });
const sample = readFileSync("grammars/samples/named.conf", "utf8");

describe("the script that writes TypeScript", () => {
  const run = (path) =>
    spawnSync(process.execPath, ["examples/jsf-to-typescript/jsf-to-typescript.js", path], { encoding: "utf8" });

  test("gives types that fit the JSON, and only that", () => {
    const { stdout, stderr } = run("grammars/samples/orders.jsf");
    expect(stderr).toBe("");
    expect(stdout).toBe(readFileSync("examples/jsf-to-typescript/output.txt", "utf8"));
    expect(stdout).toContain('  /** Absent in some countries */\n  "post-code"?: string;\n');
    const uses = `
      export const order: PlaceOrderRequest = { street: "High St", lines: [{ sku: "a", qty: 1 }], gift: true };
      export const lines: ListLinesResponse = order.lines;
      // @ts-expect-error The inherited street is required.
      export const homeless: PlaceOrderRequest = { lines };`;
    expect(strictErrors([{ path: "orders.ts", text: stdout + uses }])).toEqual([]);
  }, 60_000);

  test("reports a faulty file", () => {
    expect(run("grammars/samples/named.conf")).toMatchObject({
      status: 1,
      stdout: "",
      stderr: expect.stringContaining("named.conf:2:1: expected"),
    });
  });
});

describe("the grammar of Python", () => {
  const version = spawnSync("python3", ["--version"], { encoding: "utf8" }).stdout ?? "";
  const hasPython = version.startsWith("Python 3.11.");
  const SNIPPETS = {
    valid: [
      "if a:\n  if b:\n    x\nelse:\n    y\n",
      "@d\nasync def f(a, /, b=1, *c: *T, d, **e) -> int:\n\tawait x ** -y\n",
      "match p:\n  case [1, *r] | {'k': A.b, **o} | C(x, y=-1+2j) as z if z: pass\nmatch = match(1)\n",
      "with (a as b, c): x = [i async for i in (yield) if not i in j is not k]\n",
      "try: a[1:2, ::3], *b = f(*c, k=1, **d), \\\n  'a' f'{b}'\nexcept* E as e: del a.b, (c)\n",
    ],
    invalid: [
      "f() = 1\n",
      " a\n",
      "a == not b\n",
      "f(a=1, b)\n",
      "def f(a=1, b): pass\n",
      "b'a' 'b'\n",
      "012\n",
      "if a:\nb\n",
    ],
  };

  test.runIf(hasPython)("gives the trees and verdicts of ast.parse (skipped without Python 3.11)", async () => {
    const folder = mkdtempSync(join(tmpdir(), "descant-python-"));
    const grammar = { ...source("examples/python/python.gram"), output: join(folder, "python.mjs") };
    const [{ files, diagnostics }] = await compileAll([grammar], { target: "js", runtime: "inline" });
    expect(diagnostics).toEqual([]);
    writeFileSync(files[0].path, files[0].text);
    for (const [index, text] of Object.values(SNIPPETS).flat().entries())
      writeFileSync(join(folder, `${index}.py`), text);
    const compare = (path) =>
      spawnSync(process.execPath, ["examples/python/compare.js", files[0].path, path], { encoding: "utf8" }).stdout;
    expect(compare(folder)).toBe("5 files have the same tree, 8 are rejected by both, 0 differ\n");
    const asyncio = spawnSync("python3", ["-c", "import asyncio; print(asyncio.__path__[0], end='')"], {
      encoding: "utf8",
    }).stdout;
    expect(compare(asyncio)).toMatch(/^3\d files have the same tree, 0 are rejected by both, 0 differ\n$/);
    rmSync(folder, { recursive: true });
  });
});

describe("the recipe that changes a zone's file", () => {
  let folder;
  beforeAll(() => void (folder = mkdtempSync(join(tmpdir(), "descant-zone-"))));
  afterAll(() => rmSync(folder, { recursive: true }));

  function run(bytes, ...words) {
    writeFileSync(join(folder, "named.conf"), bytes, "latin1");
    return spawnSync(process.execPath, [resolve("examples/named-conf-edit/set-zone-file.js"), "named.conf", ...words], {
      cwd: folder,
      encoding: "latin1",
    });
  }

  test("keeps every other byte", () => {
    const bytes = `# caf\xe9, not UTF-8\r\n${sample}`;
    expect(run(bytes, "EXAMPLE.com", "é.db").stdout).toBe(bytes.replace("outside/example.com.db", "\xc3\xa9.db"));
  });

  test("needs the view where several have the zone", () => {
    const text = 'view a { zone z { type hint; file "1"; }; }; view b { zone z { type hint; file "2"; }; };';
    expect(run(text, "z", "3")).toMatchObject({ status: 1, stdout: "", stderr: "found 2 zones named z, not 1\n" });
    expect(run(text, "z", "3", "b").stdout).toBe(text.replace('"2"', '"3"'));
  });

  test("escapes a path that would end the string", () => {
    expect(run(sample, "example.com", 'a"; x "b').stdout).toBe(
      sample.replace("outside/example.com.db", 'a\\"; x \\"b'),
    );
  });
});
