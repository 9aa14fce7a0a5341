// The recipes that are scripts. ../examples.test.ts runs those that are a grammar and an input.
import { spawnSync } from "node:child_process";
import { copyFileSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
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

describe("the recipe that changes a zone's file", () => {
  let folder;
  beforeAll(async () => {
    folder = mkdtempSync(join(tmpdir(), "descant-zone-"));
    const grammar = {
      ...source("examples/named-conf-spans/named-conf-spans.gram"),
      output: join(folder, "named-conf-spans.js"),
    };
    const [{ files, diagnostics }] = await compileAll([grammar], { target: "js" });
    expect(diagnostics).toEqual([]);
    for (const { path, text } of files) writeFileSync(path, text);
    writeFileSync(join(folder, "package.json"), '{ "type": "module" }');
    copyFileSync("examples/named-conf-spans/set-zone-file.js", join(folder, "set-zone-file.js"));
  }, 120_000);
  afterAll(() => rmSync(folder, { recursive: true }));

  function run(bytes, ...words) {
    writeFileSync(join(folder, "named.conf"), bytes, "latin1");
    return spawnSync(process.execPath, ["set-zone-file.js", "named.conf", ...words], {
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

  test("refuses a path that would end the string", () => {
    expect(run(sample, "example.com", 'a"; x "b')).toMatchObject({ status: 1, stdout: "" });
  });
});
