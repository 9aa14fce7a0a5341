import { readFileSync } from "node:fs";
import { beforeAll, expect, test } from "vitest";
import { loadNamed } from "../support/parsers.js";

const shipped = (name) => `%import "descant/grammars/${name}.gram"; %printer;`;

const GRAMMARS = {
  json: shipped("json"),
  dot: shipped("dot"),
  sql: shipped("sql"),
  zones: shipped("named-conf"),
  expr: `${readFileSync("bench/workloads/expr/descant.gram", "utf8")}\n%printer;`,
  ini: String.raw`
    %printer;
    %skip [ \t] | std.hashComment;
    file = @lineEnd* section* ;
    section = "[" name:word "]" @lineEnd+ entries:@dict((entry @lineEnd+)*) ;
    entry = key:word "=" value:(std.integer | word | std.quotedString) ;
    word = [a-z_]+ ;`,
  words: String.raw`%printer; %skip [ \t\r\n] | std.hashComment; words = [a-z]+* ;`,
  tree: String.raw`
    %printer;
    %skip [ \t\r\n] | std.hashComment;
    nodes = node* ;
    node = name:[a-z]+ (":" children:@indented(node))? ;`,
  counted: `
    %printer;
    %context { left: number };
    s = &{ $context.left-- > 0 } word:[a-z]+ ;`,
};

let parsers;
beforeAll(async () => void (parsers = await loadNamed(GRAMMARS)));

const lines = (...all) => all.map((line) => `${line}\n`).join("");

const OPTIONS = ["options {", '    directory "/var"; # where', "    // why", "    recursion yes;", "};"];
const ZONE_A = ["// zone a", 'zone "a" { type master; file "a.db"; }; // end a'];
const ZONE_B = ["// zone b", 'zone "b" {', "\ttype master;", '\tfile "b.db";   // the file', "};"];
const ZONES = lines("// header", "", ...OPTIONS, "", ...ZONE_A, "", ...ZONE_B);
const SUMS = lines("x = (a + b) * c; // one", "y = ((d)) + e*f(1,2); // two");
const QUERY = "select a, -- first\n       b as c\nfrom t -- table\nwhere (x = 'p')\norder by a desc limit 5, 10;";
const INI = "# top\n\n[a] # first\n# about x\nx=1 # one\ny='two'\n\n# about b\n[b]\nz=w";
const crlf = (value) => JSON.stringify(value, null, 4).replaceAll("\n", "\r\n");

/** A grammar, a text, a change to its value, and the new text. */
const CASES = {
  "a value rewrites its own token": [
    "zones",
    ZONES,
    (v) => (v[2].clauses[1].value = 'n"w'),
    ZONES.replace("b.db", 'n\\"w'),
  ],
  "a string keeps its quotes": ["ini", INI, (v) => (v[0].entries.y = "it's"), INI.replace("'two'", "'it\\'s'")],
  "an optional part comes in its place": [
    "zones",
    ZONES,
    (v) => (v[1].class = "IN"),
    ZONES.replace('"a" {', '"a" IN {'),
  ],
  "a keyword takes the case of its neighbours": [
    "sql",
    QUERY,
    (v) => ((v.body.quantifier = "DISTINCT"), (v.orderBy[0].direction = "ASC")),
    QUERY.replace("select", "select distinct").replace("desc", "asc"),
  ],
  "a form that the printer would not choose stays": [
    "sql",
    QUERY,
    (v) => (v.limit.count.text = "20"),
    QUERY.replace("10", "20"),
  ],
  "the last of two equal keys changes": [
    "json",
    '{"b": 1, "2": 2, "b": 3}',
    (v) => (v.b = 4),
    '{"b": 1, "2": 2, "b": 4}',
  ],
  "a tag changes every token that depends on it": [
    "dot",
    "digraph {\n  a -> b; // ab\n}",
    (v) => (v[0].type = "Graph"),
    "graph {\n  a -- b; // ab\n}",
  ],

  "parentheses go": ["expr", SUMS, (v) => (v[0].value.op = "+"), SUMS.replace("(a + b) * c", "a + b + c")],
  "parentheses come": ["expr", SUMS, (v) => (v[1].value.right.op = "||"), SUMS.replace("e*f(1,2)", "(e||f(1,2))")],
  "needless parentheses stay": ["expr", SUMS, (v) => (v[1].value.left = "q"), SUMS.replace("((d))", "((q))")],

  "a new item takes the indentation of the one before it": [
    "zones",
    ZONES,
    (v) => v.push({ type: "Zone", name: "c", clauses: [{ type: "ZoneType", value: "hint" }] }),
    ZONES + lines("", 'zone "c" {', "\ttype hint;", "};"),
  ],
  "a new item takes the line ending": [
    "json",
    crlf({ list: [{ n: 1, t: ["p"] }] }),
    (v) => v.list.push({ n: 2, t: ["q", "r"] }),
    crlf({
      list: [
        { n: 1, t: ["p"] },
        { n: 2, t: ["q", "r"] },
      ],
    }),
  ],
  "a new item takes the separator": [
    "expr",
    SUMS,
    (v) => v[1].value.right.right.args.unshift(0),
    SUMS.replace("f(1", "f(0,1"),
  ],
  "a new item lines up": [
    "sql",
    QUERY,
    (v) => v.body.columns.push({ type: "AllColumns", table: "t" }),
    QUERY.replace("as c", "as c,\n       t.*"),
  ],
  "a new item goes under a comment that belongs to the line before": [
    "ini",
    "[a] # c\n# next\n[b]\n",
    (v) => (v[0].entries.x = 1),
    "[a] # c\nx = 1\n# next\n[b]\n",
  ],
  "a new item follows a comment that ends the text": ["words", "a # one", (v) => v.push("b"), "a # one\nb"],
  "a new item goes into an indented block": [
    "tree",
    lines("a:", "    b: # bee", "        c", "d"),
    (v) => (v[0].children[0].children.push({ name: "x" }), v[0].children.push({ name: "y" })),
    lines("a:", "    b: # bee", "        c", "        x", "    y", "d"),
  ],
  "the first item follows the comments": [
    "ini",
    "# only\n",
    (v) => v.push({ name: "c", entries: {} }),
    "# only\n[c]\n",
  ],

  "a removed item takes the comments above it and on its line": [
    "zones",
    ZONES,
    (v) => (v[0].clauses.pop(), v.splice(1, 1)),
    lines("// header", "", ...OPTIONS.toSpliced(2, 2), "", ...ZONE_B),
  ],
  "a removed item takes its separator": [
    "sql",
    QUERY,
    (v) => v.body.columns.shift(),
    QUERY.replace("a, -- first\n       ", ""),
  ],
  "a removed clause takes its line": ["sql", QUERY, (v) => delete v.body.where, QUERY.replace("where (x = 'p')\n", "")],
  "a removed entry leaves the comment of its section": [
    "ini",
    INI,
    (v) => delete v[0].entries.x,
    INI.replace("# about x\nx=1 # one\n", ""),
  ],

  "new entries do not inherit the comments of a removed one": [
    "ini",
    "[a]\nk=0\n# about x\nx=1 # one\n",
    (v) => (v[0].entries = { k: 0, p: 2, q: 3 }),
    "[a]\nk=0\np=2\nq=3\n",
  ],

  "moved items keep their comments": [
    "zones",
    ZONES,
    (v) => v.reverse(),
    lines("// header", "", ...ZONE_B, "", ...ZONE_A, "", ...OPTIONS),
  ],
  "an item keeps its comments in another list": [
    "zones",
    ZONES,
    (v) => v[2].clauses.push(v[0].clauses.pop()),
    lines(
      "// header",
      "",
      ...OPTIONS.toSpliced(2, 2),
      "",
      ...ZONE_A,
      "",
      ...ZONE_B.toSpliced(4, 0, "\t// why", "\trecursion yes;"),
    ),
  ],
  "a byte-order mark stays first": ["words", "\ufeffa b\r\n", (v) => v.reverse(), "\ufeffb a\r\n"],
};

test.each(Object.entries(CASES))("%s", (_title, [name, text, change, expected]) => {
  const { parse, reprint } = parsers[name];
  const value = JSON.parse(JSON.stringify(parse(text)));
  expect(reprint(text, value)).toBe(text);
  change(value);
  expect(reprint(text, value)).toBe(expected);
});

test("a value that cannot be written gives its path in the whole value", () => {
  const { parse, reprint } = parsers.words;
  const text = "a b c d e f g h i j k";
  expect(() => reprint(text, parse(text).with(9, "?"))).toThrow(
    expect.objectContaining({ name: "PrintError", path: [9] }),
  );
});

test("a text that does not parse gives its own error", () => {
  expect(() => parsers.words.reprint("a ?", ["a"])).toThrow(parsers.words.ParseError);
});

test("a text that is read differently the second time is refused", () => {
  const context = new (class {
    left = 1;
  })();
  expect(() => parsers.counted.reprint("a", { word: "b" }, { context })).toThrow(/read differently/);
});
