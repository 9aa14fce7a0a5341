// The recipes for ASN.1 and for the versions of BIND, and the table of versions beside BIND's own checker.
import { spawnSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, describe, expect, test } from "vitest";

const folder = mkdtempSync(join(tmpdir(), "descant-schemas-"));
afterAll(() => rmSync(folder, { recursive: true }));

function fileWith(text) {
  const path = join(folder, "input");
  writeFileSync(path, text);
  return path;
}
const node = (...words) => spawnSync(process.execPath, words, { encoding: "utf8" });

describe("the script that resolves an ASN.1 type", () => {
  const run = (path, name) => node("examples/asn1-resolve/resolve-type.js", path, name);

  test("gives its output, in which the recursion is marked", () => {
    const root = JSON.parse(run("examples/asn1-resolve/folders.asn", "Folder").stdout);
    expect(root).toEqual(JSON.parse(readFileSync("examples/asn1-resolve/output.json", "utf8")));
    const [file, inner] = root.type.components[1].type.type.type.type.alternatives;
    expect(file.type.type).toEqual({ kind: "Builtin", name: "UTF8String" });
    expect(inner.type).toEqual({ kind: "TypeReference", name: "Folder", recursive: true });
  });

  test("looks a name up in the module that uses it", () => {
    const path = fileWith(`
      M DEFINITIONS ::= BEGIN IMPORTS B FROM N X FROM Far; A ::= SET { b B, c C, x X } C ::= NULL END
      N DEFINITIONS ::= BEGIN B ::= C C ::= REAL END`);
    expect(JSON.parse(run(path, "M.A").stdout).type.components.map(({ type }) => type)).toMatchObject([
      { name: "B", type: { name: "C", type: { kind: "Real" } } },
      { name: "C", type: { kind: "Null" } },
      { name: "X", external: true },
    ]);
  });

  test("tells a recursion from another use of the same parameterised type", () => {
    const path = fileWith("A ::= L { BOOLEAN } B ::= L { REAL } L { T } ::= SET { t T, next L { T }, b B }");
    expect(JSON.parse(run(path, "A").stdout).type.type.components.map(({ type }) => type)).toMatchObject([
      { kind: "Boolean" },
      { name: "L", recursive: true },
      { type: { type: { components: [{ type: { kind: "Real" } }, {}, { type: { recursive: true } }] } } },
    ]);
  });

  test.each([
    ["A ::= SET OF B", "B is not defined"],
    ["A ::= SET OF", ":1:13: expected"],
    ["A ::= L { REAL } L { T } ::= SET OF L { SET OF T }", "L keeps using itself"],
  ])("reports %s", (text, message) => {
    expect(run(fileWith(text), "A")).toMatchObject({ status: 1, stdout: "", stderr: expect.stringContaining(message) });
  });
});

describe("the script that tells which versions accept a named.conf", () => {
  const run = (...words) => node("examples/named-conf-versions/which-versions.js", ...words);

  test("gives its output", () => {
    const stdout = readFileSync("examples/named-conf-versions/output.txt", "utf8");
    expect(run("grammars/samples/named.conf")).toMatchObject({ status: 0, stdout });
    expect(stdout).toContain("9.16, 9.18, 9.20: accepted\n");
  });

  test("fails if none of those asked for does", () => {
    expect(run(fileWith("options { dnssec-enable yes; };"), "9.18.49", "9.20")).toMatchObject({
      status: 1,
      stdout: "9.18.49, 9.20: 1:11: this option was removed in BIND 9.18\n",
    });
  });
});

const installed = spawnSync("named-checkconf", ["-v"], { encoding: "utf8" }).stdout?.trim();

test.runIf(installed)("a version gives named-checkconf's verdicts (skipped without it)", async () => {
  const { safeParse } = await import("descant/grammars/named-conf");
  const blocks = ["options {", "view v {", "server ::1 {", 'zone z { type master; file "f";'];
  const options = ["recursion no", "recursoin no", "dnssec-enable no", "request-ixfr no", "edns no", "check-svcb no"];
  for (const text of blocks.flatMap((block) => options.map((option) => `${block} ${option}; };`))) {
    const { stdout, stderr } = spawnSync("named-checkconf", [fileWith(text)], { encoding: "utf8" });
    const isKnown = !/unknown option|no longer exists/.test(stdout + stderr);
    expect(safeParse(text, { context: { version: installed } }).ok, text).toBe(isKnown);
  }
});
