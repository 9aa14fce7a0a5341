import { readdirSync, readFileSync } from "node:fs";
import { format } from "prettier";
import { describe, expect, test } from "vitest";
import { compile } from "../../src/compiler/index.js";
import { ts } from "../../src/compiler/libraries/typescript.js";
import * as plugin from "../../src/plugins/prettier.js";
import { formatGrammar } from "../../src/tools/format/format.js";
import { tokensIn, treeOfGrammar } from "../../src/tools/syntax/tree.js";
import { sourceOf } from "../properties/print.js";
import { arbitraryOf } from "../properties/random/dice.js";
import { randomGrammar } from "../properties/random/grammars.js";
import { sample, SEEDS } from "../properties/settings.js";

const [SEED] = SEEDS;

const formatted = (text, printWidth = 60) => formatGrammar(text, { printWidth });

describe("the layout", () => {
  test.each([
    ["spaces", `s=|x [] :~ a<b,"c"i> {2,3}&{n<2}... p ?#T;`, `s = x[]:~a<b, "c"i>{2,3} &{ n<2 } ...p? #T ;`],
    [
      "directives",
      `% literals  drop ;%start a,b;%skip [ ]|c ;%test a "x"=>[1,2] ;`,
      `%literals drop;\n%start a, b;\n%skip [ ] | c;\n%test a "x" => [1,2];`,
    ],
    ["a bare built-in before parentheses", `s = @end (a) @list (a,b,);`, `s = @end (a) @list(a, b) ;`],
    ["neighbours", `a = b;\n@token long = c;\n\n\n\nd = e;`, `a           = b ;\n@token long = c ;\n\nd = e ;`],
    [
      "a long choice",
      `statement = "if" condition block #If | "while" condition block #While;`,
      `statement =\n  | "if" condition block #If\n  | "while" condition block #While\n  ;`,
    ],
    ["a choice in a column", `s = a\n| b;`, `s =\n  | a\n  | b\n  ;`],
    ["a short sequence", `s = a\n   b;`, `s = a b ;`],
    [
      "a long sequence",
      `query = "select" columns:columns\n"from" table:table\n"where" test:expression #Query;`,
      `query =\n  "select" columns:columns\n  "from" table:table\n  "where" test:expression #Query ;`,
    ],
    [
      "a list of words",
      `word = ${[..."abcdefghijklmn"].map((each) => `\`${each}\``).join("|")};`,
      "word =\n  | `a` | `b` | `c` | `d` | `e` | `f` | `g` | `h` | `i`\n  | `j` | `k` | `l` | `m` | `n`\n  ;",
    ],
    [
      "a table of operators",
      `e = @infix(atom, prefix "-" #Negate, left "*" #Times\n| "/" #Over, chain "<", => f);`,
      `e = @infix(atom,\n  prefix "-" #Negate,\n  left   "*" #Times\n       | "/" #Over,\n  chain  "<", => f,\n) ;`,
    ],
    [
      "TypeScript",
      `%code {const a={b:1}\nfunction f(x){return x}}\ns:Array< {a:1} > =x:a=>(x+1)|b=>{return[1,2]};`,
      `%code {\n  const a = { b: 1 };\n  function f(x) {\n    return x;\n  }\n}\ns: Array<{ a: 1 }> =\n  | x:a => (x + 1)\n  | b => { return [1, 2]; }\n  ;`,
    ],
    ["TypeScript with an error", `s = a => (1 +* 2);`, `s = a => (1 +* 2) ;`],
    [
      "comments",
      `// top\n\n/// doc\ns = a // one\n// two\n| /* three */ b ; // four\n// end`,
      `// top\n\n/// doc\ns =\n  | a // one\n  // two\n  | /* three */ b\n  ; // four\n// end`,
    ],
    ["nothing but a comment", `\n\n// a  \n\n`, `// a`],
  ])("of %s", async (_name, text, expected) => {
    expect(await formatted(text)).toBe(`${expected}\n`);
    expect(await formatted(expected)).toBe(`${expected}\n`);
  });

  test("changes no template, whatever its tag", async () => {
    const template = "css`a{b:c}  \n      ${x}\n`";
    expect(await formatted(`s = x:a => {const y=${template}\nreturn y} | x:b => (${template});`)).toMatch(
      new RegExp(`(?:${template.replace(/[${}]/g, "\\$&")}[^]*){2}`),
    );
  });

  test("follows Prettier's settings, as its plugin", async () => {
    const options = { filepath: "a.gram", plugins: [plugin], singleQuote: true, endOfLine: "auto" };
    expect(await format(`\ufeffs="a"=>("b");\r\n`, options)).toBe(`\ufeffs = "a" => ('b') ;\r\n`);
    expect(await format(`s="a"=>(1+2);`, { ...options, embeddedLanguageFormatting: "off" })).toBe(
      `s = "a" => (1+2) ;\n`,
    );
    await expect(format(`s = a , b ;`, options)).rejects.toThrow(/a comma does not join.*\(1:7\)/);
  });
});

/** `text` with other blanks, and some comments, wherever it has blanks or a mark between two tokens. */
function scrambled(text, dice) {
  const tokens = tokensIn(treeOfGrammar(text).root);
  const gaps = [" ", " ", "  ", "\n", "\n\n\n  ", " ", "\n", " ", " ", " "];
  const comments = [" /* cN */ ", " // cN\n", "\n// cN\n", "\n/* cN\n */ ", " /* cN */\n"];
  let count = 0;
  return tokens
    .map(({ start, end, rule }, index) => {
      const [own, gap] = [text.slice(start, end), text.slice(end, tokens[index + 1]?.start)];
      if (/Text$/.test(rule) || /Text$/.test(tokens[index + 1]?.rule) || gap.trim() || own === "%") return own + gap;
      if (gap === "" && !/^[(),|~]$/.test(own)) return own;
      return own + (dice() < 0.1 ? pick(comments, dice).replace("N", count++) : pick(gaps, dice));
    })
    .join("");
}

const pick = (list, dice) => list[Math.floor(dice() * list.length)];

function diceFrom(seed) {
  return () => (seed = (seed * 48271) % 2147483647) / 2147483647;
}

/** The parser without its comments and layout, or the codes of the errors. */
async function parserOf(text, files) {
  const {
    ok,
    files: output,
    diagnostics,
  } = await compile(text, { runtime: "package", host: { readFile: (path) => files[path] } });
  if (!ok) return diagnostics.map(({ code }) => code).join();
  const source = ts.createSourceFile("a.ts", output[0].text, ts.ScriptTarget.Latest);
  return format(
    ts
      .createPrinter({ removeComments: true })
      .printFile(source)
      .replace(/\n\s*\n/g, "\n"),
    { parser: "babel-ts", objectWrap: "collapse" },
  );
}

const commentsIn = (text) => text.match(/\bc\d+\b/g) ?? [];

async function expectLaws(text, printWidth, files?) {
  const once = await formatted(text, printWidth);
  expect(await formatted(once, printWidth)).toBe(once);
  expect(commentsIn(once)).toEqual(commentsIn(text));
  if (files) expect(await parserOf(once, files)).toBe(await parserOf(text, files));
}

describe("formatting twice changes nothing more, keeps every comment, and gives the same parser", () => {
  const shipped = ["grammars", "examples"].flatMap((folder) =>
    readdirSync(folder, { recursive: true })
      .filter((name) => name.endsWith(".gram"))
      .map((name) => `${folder}/${name}`),
  );
  test.each(shipped)("%s", async (path) => {
    const text = scrambled(readFileSync(path, "utf8"), diceFrom(SEED + path.length));
    await expectLaws(text, 80, text.length < 5000 && !text.includes("%import") ? {} : undefined);
  });

  test(`random grammars, DESCANT_SEED=${SEED}`, async () => {
    for (const [index, grammar] of sample(arbitraryOf(randomGrammar), SEED, 20).entries()) {
      const { text, imported = {} } = sourceOf(grammar, "g");
      await expectLaws(scrambled(text, diceFrom(SEED + index)), 30 + index * 4, imported);
    }
  });
});
