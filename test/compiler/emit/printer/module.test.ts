import { readFileSync } from "node:fs";
import { build } from "esbuild";
import { expect, test } from "vitest";
import { compile, compileAll } from "../../../support/compile.js";
import { strictErrors } from "../../../support/strict.js";

const json = readFileSync("grammars/json.gram", "utf8");
const PRINTER_NAMES = /Print|PRINT|print(?!able|\(…)|formOf/;

test("a bundle that only parses holds nothing of the printer", async () => {
  const bundle = async (name) => {
    const { files } = await compile(json, { runtime: "inline" });
    const contents = `${files[0].text.replace(/^export \{[^}]*\};$|^export /gm, "")}\nconsole.log(${name});`;
    return (await build({ stdin: { contents, loader: "ts" }, bundle: true, write: false })).outputFiles[0].text;
  };
  expect(await bundle("print")).toMatch(PRINTER_NAMES);
  expect(await bundle("parse")).not.toMatch(PRINTER_NAMES);
});

test("without %printer, @print leaves no trace", async () => {
  const { files } = await compile(json.replace("%printer;", ""), { runtime: "inline" });
  expect(files[0].text).not.toMatch(PRINTER_NAMES);
});

test("print is typed", async () => {
  const modules = await compileAll([
    { file: "a.gram", text: '%printer; %spans; %start s, n; s = name:[a-z]+ "(" args:s* ")" ; n = [0-9]+ => Number ;' },
    { file: "b.gram", text: '%printer; %results full; s = name:[a-z]+ "(" args:s* ")" ;' },
  ]);
  const text = `
    import * as a from "./a.js";
    import * as b from "./b.js";
    a.print(a.parse("f()"));
    a.print({ name: "f", args: [{ name: "g", args: [] }, a.parse("h()")] });
    a.print(1, { start: "n" });
    b.print(b.parse("f()"));
    b.print(b.parse("f()").toJSON());
    // @ts-expect-error A name is missing.
    a.print({ name: "f" });
    // @ts-expect-error The value of another rule.
    a.print(1);
    // @ts-expect-error A wrong type inside.
    b.print({ name: "f", args: [1] });`;
  expect(strictErrors([...modules.flatMap(({ files }) => files), { path: "use.ts", text }])).toEqual([]);
});

test.each([
  ["json", json, false],
  ["dot", readFileSync("grammars/dot.gram", "utf8"), false],
  ["expr", `${readFileSync("bench/workloads/expr/descant.gram", "utf8")}\n%printer;`, false],
  ["a dangling else", '%printer; s = `if` a:s (`else` b:s)? | ~"{" s ~"}" | std.integer ;', true],
])("%s carries the search only if the value does not decide", async (_name, text, searches) => {
  const { files } = await compile(text);
  expect(files.some(({ path }) => /printing|\.print\./.test(path))).toBe(searches);
});
