// Runs the examples in README.md and docs/*.md, and follows their links. A page is read from top to bottom:
//
//   ```descant               Compiles with no error or warning, and its %test lines hold.
//   ```descant name.gram     The same. Other blocks on the page import it as "./name.gram", or its parser as "./name.js".
//   ```descant reports=code  The compiler reports this code, and no other.
//   ```descant fragment      Not run; nor is any block that is not listed here, such as a bare ```ts.
//   ```ts run                Type-checks and runs as a module. After `expression; // => value`, the two are deeply equal.
//   ```text output           What the ```ts run block before it logged.
//
// In a table with the columns Input and Result, each row is a parse. Input is the text, with `\n` for a line break if
// the column is headed "Input (escaped)". Result is a JavaScript value, compared as JSON, or the word "fails". The grammar
// is the row's first cell, which holds rules or one expression; it may use the rules of the last block named common.gram.
// Where Input is itself the first column, the grammar is the last block.
import { execFile } from "node:child_process";
import { existsSync, mkdirSync, mkdtempSync, readdirSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { basename, dirname, join, resolve } from "node:path";
import { promisify } from "node:util";
import { afterAll, describe, expect, test } from "vitest";
import { compileAll } from "../../src/node/compile.js";
import { asJson, loadWithTests, outcomeOfTest, withoutTypes } from "../support/grammar-tests.js";
import { anchorsOf, readPage } from "../support/markdown.js";
import { strictErrors } from "../support/strict.js";

const root = mkdtempSync(join(tmpdir(), "descant-docs-"));
afterAll(() => rmSync(root, { recursive: true }));
writeFileSync(join(root, "package.json"), '{ "type": "module" }');
mkdirSync(join(root, "node_modules"));
symlinkSync(resolve("."), join(root, "node_modules/descant"), "junction");
symlinkSync(resolve("node_modules/@codemirror"), join(root, "node_modules/@codemirror"), "junction");

const paths = ["README.md", ...readdirSync("docs").map((name) => `docs/${name}`)];
const pages = paths.filter((path) => path.endsWith(".md") && existsSync(path)).map(examplesOf);

function examplesOf(path) {
  const { parts, links } = readPage(path);
  const folder = join(root, basename(path, ".md"));
  mkdirSync(folder);
  const [grammars, scripts] = [[], []];
  let [lastBlock, common] = [undefined, ""];
  for (const { line, words = [], text, header, rows } of parts) {
    const option = (pattern) => words.map((word) => pattern.exec(word)?.[1]).find(Boolean);
    if (words[0] === "descant" && !words.includes("fragment")) {
      const name = option(/^(.+\.gram)$/);
      const file = join(folder, name ?? `line-${line}.gram`);
      lastBlock = { line, text, file, name, reports: option(/^reports=(.+)$/), rows: [] };
      grammars.push(lastBlock);
      writeFileSync(file, text);
      if (name === "common.gram") common = '%import "./common.gram";\n';
    } else if (words[0] === "ts" && words.includes("run")) {
      scripts.push({ line, path: join(folder, `${basename(path, ".md")}-${line}.ts`), text: withAssertions(text) });
    } else if (words[0] === "text" && words.includes("output")) {
      scripts.at(-1).output = text;
    } else if (header?.includes("Result") && header.some((cell) => cell.startsWith("Input"))) {
      for (const row of rows) {
        const parse = parseOf(header, row.cells);
        if (header[0].startsWith("Input")) lastBlock.rows.push(parse);
        else {
          const [first] = row.cells;
          const rules = first.endsWith(";") ? first : `example = ${first} ;`;
          grammars.push({
            line: row.line,
            text: common + rules,
            file: join(folder, `row-${row.line}.gram`),
            rows: [parse],
          });
        }
      }
    }
  }
  return { path, links, grammars, scripts };
}

function parseOf(header, cells) {
  const input = cells[header.indexOf("Input")] ?? cells[header.indexOf("Input (escaped)")].replaceAll("\\n", "\n");
  return { input, result: cells[header.indexOf("Result")] };
}

function withAssertions(text) {
  const body = text.replace(/^( *)(.+); \/\/ => (.+)$/gm, "$1assertSame($2, $3);");
  return `${body}\nimport { deepStrictEqual } from "node:assert";
    function assertSame(actual: unknown, expected: unknown) { deepStrictEqual(actual, expected); }`;
}

// Starting TypeScript is most of the cost, so all pages share each step.
const allGrammars = pages.flatMap(({ grammars }) => grammars);
const loaded = new Map((await loadWithTests(allGrammars)).map((result, index) => [allGrammars[index], result]));
const imported = pages.flatMap(({ grammars, scripts }) =>
  grammars.filter(({ name }) => name && scripts.some(({ text }) => text.includes(name.replace(/gram$/, "js")))),
);
const modules = (await compileAll(imported)).flatMap(({ files }) => files);
const typeScript = [...modules, ...pages.flatMap(({ scripts }) => scripts)];
const asJs = (path) => path.replace(/\.ts$/, ".js");
for (const { path, text } of typeScript) writeFileSync(asJs(path), withoutTypes(text));

test("the TypeScript of all pages type-checks", () => {
  const relaxed = { noUnusedLocals: false, isolatedDeclarations: false, declaration: false, types: ["node"] };
  expect(strictErrors(typeScript, relaxed)).toEqual([]);
});

describe.each(pages)("$path", ({ path, links, grammars, scripts }) => {
  test("has no broken link", () => {
    const broken = links.filter((link) => {
      const [file, anchor] = link.split("#");
      const target = file ? join(dirname(path), file) : path;
      return !existsSync(target) || (anchor && target.endsWith(".md") && !anchorsOf(target).includes(anchor));
    });
    expect(broken).toEqual([]);
  });

  if (grammars.length > 0) {
    test("its grammars do as it says", () => {
      for (const grammar of grammars) {
        const { line, reports, rows } = grammar;
        const { diagnostics, tests, parser } = loaded.get(grammar);
        const where = `${path}:${line}`;
        const codes = [...new Set(diagnostics.map(({ code }) => code))];
        expect.soft(codes, `${where} ${diagnostics.map(({ message }) => message)}`).toEqual(reports ? [reports] : []);
        if (!parser) continue;
        for (const each of tests)
          expect.soft(outcomeOfTest(parser, each), `${where} ${each.input}`).toEqual(each.expected);
        for (const { input, result } of rows) {
          const { ok, value, error } = parser.safeParse(input);
          const expected = result === "fails" ? result : [asJson(new Function(`return (${result});`)())];
          expect.soft(ok ? [asJson(value)] : "fails", `${where} ${input} ${error ?? ""}`).toEqual(expected);
        }
      }
    });
  }

  if (scripts.length > 0) {
    test("its TypeScript runs", async () => {
      for (const script of scripts) {
        const options = { cwd: dirname(script.path), env: { ...process.env, FORCE_COLOR: "0" } };
        const { stdout } = await promisify(execFile)(process.execPath, [asJs(script.path)], options);
        if (script.output) expect.soft(stdout, `${path}:${script.line}`).toBe(script.output);
      }
    });
  }
});
