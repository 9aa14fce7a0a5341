import { readFileSync } from "node:fs";
import { isIPv6 } from "node:net";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { checkAll } from "../../src/node/compile.js";
import { compileAll } from "../support/compile.js";
import { asJson, loadWithTests, outcomeOfTest, withoutTypes } from "../support/grammar-tests.js";
import { errorOf, importModule, loadNamed } from "../support/parsers.js";
import { strictErrors } from "../support/strict.js";

const source = { text: readFileSync("grammars/std.gram", "utf8"), file: "grammars/std.gram" };
const same = (...texts) => Object.fromEntries(texts.map((text) => [text, text]));
const tag = (name, attributes = {}, selfClosing = false) => ({ name, attributes, selfClosing });

/** For each rule: the texts that it accepts, with their values, then those that it rejects. */
const CASES = {
  integer: [{ "0": 0, "007": 7, "9007199254740991": 2 ** 53 - 1 }, ["", "-1", "1.5", "1 2", "١"]],
  signedInteger: [{ "5": 5, "+5": 5, "-12": -12 }, ["-", "- 1", "--1", "1.0"]],
  hexInteger: [{ "0": 0, fF: 255, "1e3": 483, "0b1": 177 }, ["", "0xff", "g", "f f"]],
  real: [{ "1.5": 1.5, "-.5": -0.5, "2.": 2, "0.0000001": 1e-7 }, ["5", ".", "1 .5", "1.5e3"]],
  number: [{ "5": 5, "-5.": -5, "+.5E-1": 0.05, "1e3": 1000 }, ["1e", "e3", ".", "1 e3", "NaN", "0x1"]],
  fraction: [{ "1/3": 1 / 3, "-3 / 4": -0.75, "0/5": 0, "22/-07": -22 / 7 }, ["1", "1/", "1/0", "1/-00", "1.5/2"]],
  identifier: [same("a", "_1", "größe", "変数", "𝒳"), ["", "1a", "a-b", "a b", "$"]],
  quotedString: [{ '"a b"': "a b", "' \"'": ' "', "''": "", '"#/*"': "#/*" }, ["a", "'a\"", '"a']],
  doubleQuoted: [
    { '"\\n\\r\\t\\b\\f\\v\\0"': "\n\r\t\b\f\v\0", '"\\"\\\\\\q"': '"\\q', '"\\x41\\u00e9\\u{1F600}"': "Aé😀" },
    ["'a'", '"a\nb"', '"a\\"', '"\\x4"', '"\\u12"', '"\\u{110000}"', '"a""b"'],
  ],
  singleQuoted: [{ "'it\\'s'": "it's", "'\\\\\"'": '\\"', "'\\ud83d\\ude00'": "😀" }, ['"a"', "'a\rb'", "'a\\'"]],
  rawString: [{ '"c:\\art\\new"': "c:\\art\\new", "'it\\'s \"'": "it\\'s \"", "''": "" }, ['"a\\"', '"a\nb"', "a"]],
  tripleQuoted: [
    { '""""""': "", '"""a\n"b"" \\t"""': 'a\n"b"" \t', "'''a\\\nb\"\"\"'''": 'ab"""' },
    ['"a"', '"""a""', "\"\"\"a'''"],
  ],
  sqlString: [{ "''": "", "''''": "'", "'it''s\n\\'": "it's\n\\" }, ["'''", "'a' 'b'", '"a"']],
  doubledQuoted: [{ '"a""b"': 'a"b', "'a''\"\"'": 'a\'""' }, ['"a\\"b"', '"a']],
  cComment: [same("/**/", "/* a\n * b **/", "/* /* */"), ["/*/", "/* a", "/* /* */ */", "// a"]],
  slashComment: [same("//", "// a\\"), ["/ /", "// a\\\nb"]],
  cppComment: [same("/* a */", "// a \\ b", "// a\\\r\nb"), ["// a\nb", "/* a"]],
  hashComment: [same("#", "# a # b"), ["a", "# a\rb"]],
  htmlComment: [same("<!---->", "<!-->", "<!--->", "<!-- a --!>", "<!-- a\n-- b --->"), ["<!-- a ->", "<! -- a -->"]],
  nested: [
    { "()": [], "( a\n(b,c (d))e )": ["a", ["b,c", ["d"]], "e"], '("a )" don\'t)': ['"a )"', "don't"] },
    ["", "a", "(a", "(a))", "(a (b)"],
  ],
  csvField: [{ "": "", " a  b ": "a  b", ' "a,\n""" ': 'a,\n"', '5" nail': '5" nail' }, ["a,b", '"a', '"a"b']],
  commaSeparated: [{ "": [""], ",": ["", ""], '#a b , ,"c,d"': ["#a b", "", "c,d"] }, ["a,\nb", 'a,"b']],
  ipv4: [same("0.0.0.0", "192.0.2.255", "249.199.99.09"), ["1.2.3", "1.2.3.256", "1.2.3.4.5", "1. 2.3.4"]],
  ipv6: [
    same("::", "::1", "1::", "1:2:3:4:5:6:7:8", "1:2:3:4:5:6:7::", "::FFFF:192.0.2.1", "1:2:3:4:5:6:192.0.2.1"),
    [":::", "1::2::3", "1:2:3:4:5:6:7", "1:2:3:4::5:6:7:8", "12345::", "::1.2.3", "1:2:3:4:5:6::1.2.3.4"],
  ],
  macAddress: [
    same("00:00:5e:00:53:AF", "00-00-5e-00-53-af", "00.00.5e.00.53.af"),
    ["00:00:5e-00-53-af", "00:00:5e:00:53", "0:0:5e:0:53:af"],
  ],
  uuid: [
    same("123e4567-e89b-12d3-A456-426614174000"),
    ["123e4567e89b12d3a456426614174000", "123e4567-e89b-12d3-a456-42661417400g"],
  ],
  url: [
    same(
      "http://a",
      "http://example.com./a",
      "http://u:p@ss@a.example:/x",
      "http://-a-.example:065535",
      "file:///etc/hosts",
      "http://0x7f.1",
      "app://a.1",
      "git+ssh://me:pw@ex-ample.com:22/a%20b?c=d&e#f",
      "http://[2001:db8::1]/",
      "https://bücher.example?ü",
    ),
    [
      "example.com",
      "http://",
      "http://a:65536/",
      "http://192.0.2.256/",
      "http://a.1",
      "http:///",
      "http://a..b",
      "http://a/b c",
      "http://a:port",
      "mailto:a@example.com",
    ],
  ],
  isoDate: [
    same("2024-02-29", "2000-02-29", "1999-12-31"),
    ["1900-02-29", "2024-04-31", "2024-13-01", "2024-1-1", "2024"],
  ],
  isoDateTime: [
    same("2024-01-02T03:04", "2024-01-02 23:59:60.123Z", "2024-01-02T03:04:05-0800", "2024-01-02T03:04+01:00"),
    ["2024-01-02", "2024-01-02T24:00", "2024-01-02T03:60", "2024-01-02T03:04:5", "2024-01-02T03:04 Z"],
  ],
  htmlOpenTag: [
    {
      "<p>": tag("p"),
      "<a b=1 c B=2>": tag("a", { b: "1", c: "" }),
      '<a b=it\'s c="d"e=x<y f=>': tag("a", { b: "it's", c: "d", e: "x<y", f: "" }),
      "<aÉ/b / >": tag("aÉ", { b: "" }),
      "<a b=c'\"/>": tag("a", { b: "c'\"/" }),
      "<br/>": tag("br", {}, true),
      "<A\nHREF = 'x\">' data-n=/a/b hidden>": tag("a", { href: 'x">', "data-n": "/a/b", hidden: "" }),
      '<my-icon constructor="" />': tag("my-icon", { constructor: "" }, true),
    },
    ["< p>", "<p", "</p>", "<1>", "<a b='c>"],
  ],
  htmlCloseTag: [{ "</p>": "p", "</H1\n>": "h1", "</p a='>'/>": "p" }, ["<p>", "</ p>", "</p a"]],
  htmlEntity: [
    {
      "&amp;": "&",
      "&AMP": "&",
      "&notin;": "∉",
      "&#65": "A",
      "&#150;": "–",
      "&#x81;": "\x81",
      "&#159;": "Ÿ",
      "&nbsp;": "\u00a0",
      "&Eacute;": "É",
      "&#65;": "A",
      "&#x1F600;": "😀",
      "&#1114112;": "\ufffd",
    },
    ["&hellip", "& amp;", "&nope;", "&#;", "&#xg;"],
  ],
};
const NAMES = Object.keys(CASES);

const IMPORTERS = {
  "no directives": "",
  "%skip none and %literals drop": "%skip none; %literals drop; %wordChars [^ ];",
  "%results full and %spans": "%results full; %spans; %tagField name; %skip [ \\t];",
};
const call = (name) => (name === "nested" ? 'std.nested<"(", ")">' : `std.${name}`);
const usingAll = (directives) =>
  `${directives} %start *;\n${NAMES.map((name) => `${name} = ${call(name)} ;`).join("\n")}`;

const [library] = await loadWithTests([source]);
const parsers = await loadNamed({
  ...Object.fromEntries(Object.entries(IMPORTERS).map(([title, directives]) => [title, usingAll(directives)])),
  commented: `%skip [ \\n] | std.cppComment | std.hashComment | std.htmlComment;
    all = (std.quotedString | std.url | std.number | std.nested<\`begin\`, \`end\`>)* ;`,
});
const plain = parsers["no directives"];

test("the library has no warnings, and each of its rules is tested and documented", () => {
  expect(library.diagnostics).toEqual([]);
  const defined = [...source.text.matchAll(/^(?:@.*\) )?([a-z]\w*)(?:<.*?>)? =(?!>)/gm)].map(([, name]) => name);
  expect(defined.toSorted()).toEqual(NAMES.toSorted());
  const manual = readFileSync("docs/standard-library.md", "utf8");
  expect(NAMES.filter((name) => !manual.includes(`| \`std.${name}`))).toEqual([]);
});

test.each(library.tests)("the example $rule $input", (line) => {
  expect(outcomeOfTest(library.parser, line)).toEqual(line.expected);
});

describe.each(Object.keys(IMPORTERS))("under %s", (title) => {
  test.each(NAMES)("std.%s", (start) => {
    const [accepted, rejected] = CASES[start];
    for (const [text, expected] of Object.entries(accepted)) {
      const value = asJson(parsers[title].parse(text, { start }));
      delete value.span;
      expect(value, text).toEqual(expected);
    }
    expect(rejected.filter((text) => parsers[title].safeParse(text, { start }).ok)).toEqual([]);
  });
});

test("comments can be skipped, and are not looked for inside a token", () => {
  const text = "1 /* a */ '/* b */' # c\n http://d/#e <!-- f --> begin g // end\n begin ending end end // h";
  expect(parsers.commented.parse(text)).toEqual([1, "/* b */", "http://d/#e", ["g", ["ending"]]]);
});

test.each([
  ["ipv4", "x", "1:1: expected an IPv4 address"],
  ["quotedString", "x", "1:1: expected a string"],
  ["hexInteger", "x", "1:1: expected a hexadecimal integer"],
])("std.%s is named in errors", (start, text, message) => {
  expect(errorOf(plain, text, { start }).message).toBe(`${message}, found "x"`);
});

test.each([
  ["ipv4", "192.0.2.1, 192.0.2.256 and 192.0.2.3.", ["192.0.2.1", "192.0.2.3"]],
  ["url", '<a href="http://a.example/b">http://c.example.</a>', ["http://a.example/b", "http://c.example"]],
  ["url", "http://a:99999/ http://b: http://c-- http://d...e", ["http://b", "http://c", "http://d"]],
  ["htmlEntity", "?a&copy=1&copyright &copy 2000", ["©"]],
  ["isoDate", "2024-01-023 2024-01-02T03:04", ["2024-01-02"]],
])("a search for std.%s does not cut a longer text short", (start, text, expected) => {
  expect([...plain.scan(text, { start })].map(({ value }) => value)).toEqual(expected);
});

test("std.ipv6 agrees with Node", () => {
  const group = fc.constantFrom(...Array(12).fill("1"), "aB0f", "", "", "12345", "192.0.2.1");
  const address = fc.array(group, { minLength: 2, maxLength: 10, size: "max" }).map((groups) => groups.join(":"));
  const agrees = (text) => plain.safeParse(text, { start: "ipv6" }).ok === isIPv6(text);
  fc.assert(fc.property(address, agrees), { seed: 1, numRuns: 5_000 });
});

test("std.url agrees with `new URL`", () => {
  const label = fc.constantFrom(
    "a",
    "-a",
    "a-",
    "a_b",
    "é",
    "0",
    "08",
    "017",
    "255",
    "256",
    "65536",
    "0x",
    "0xfF",
    "1e1",
  );
  const url = fc
    .tuple(
      fc.constantFrom("http://", "WSS://", "httpx://", "git+ssh://"),
      fc.constantFrom("", "", "@", "u:p@", "u:p@ss@"),
      fc.array(label, { minLength: 1, maxLength: 5 }).map((labels) => labels.join(".")),
      fc.constantFrom("", "."),
      fc.constantFrom("", "", ":", ":0", ":00080", ":65535", ":65536", ":100000", ":x"),
      fc.constantFrom("/", "?a@b", "#c"),
    )
    .map((parts) => parts.join(""));
  // Once it is optimised, Node's `URL.canParse` misreads Latin-1 text.
  const isUrl = (text) => {
    try {
      return !!new URL(text);
    } catch {
      return false;
    }
  };
  const agrees = (text) => plain.safeParse(text, { start: "url" }).ok === isUrl(text);
  fc.assert(fc.property(url, agrees), { seed: 1, numRuns: 5_000 });
});

test("std.isoDate agrees with the calendar", () => {
  const twoDigits = (count) => Array.from({ length: count }, (_, index) => String(index).padStart(2, "0"));
  const days = twoDigits(14).flatMap((month) => twoDigits(33).map((day) => `2023-${month}-${day}`));
  const leapDays = Array.from({ length: 801 }, (_, index) => `${1600 + index}-02-29`);
  const exists = (text) => new Date(text).toJSON()?.startsWith(text) ?? false;
  const wrong = [...days, ...leapDays].filter(
    (text) => plain.safeParse(text, { start: "isoDate" }).ok !== exists(text),
  );
  expect(wrong).toEqual([]);
});

// At this length, quadratic work would not finish, and a regex that keeps a stack would overflow.
test.each([
  ["doubleQuoted", '"', "a\\n", '"'],
  ["tripleQuoted", '"""', '""a', '"""'],
  ["sqlString", "'", "a''", "'"],
  ["cppComment", "/*", "*a", "*/"],
  ["htmlComment", "<!--", "--a", "-->"],
  ["nested", "(", "\\' \\\"", ")"],
  ["nested", "(", "  ", ")"],
  ["csvField", "a", "  ", "b"],
  ["url", "http://", "a-a.", "a"],
  ["htmlOpenTag", "<a", " b  ", ">"],
])("std.%s reads %s%s… 200,000 times over, closed or not", (start, open, middle, close) => {
  const text = open + middle.repeat(200_000);
  expect(plain.safeParse(text + close, { start }).ok).toBe(true);
  expect(plain.safeParse(`${text}\n,`, { start }).ok).toBe(false);
});

test("each `@print` writes a text that parses back", async () => {
  const [{ checked }] = await checkAll([source]);
  const printed = [...checked.analysis.grammar.rules.values()].filter(({ print }) => print);
  const members = printed.map(({ name, print }) => `${name}: ${source.text.slice(print.start, print.end)}`);
  const text = `export const printers = { ${members.join(",\n")} };`;
  expect(strictErrors([{ path: "printers.ts", text }], { isolatedDeclarations: false })).toEqual([]);
  const { printers } = await importModule(withoutTypes(text));

  const strings = fc.string({ unit: fc.constantFrom(..."a0 ,\"\"''\\\n\r\t\0😀") });
  const values = {
    hexInteger: fc.maxSafeNat(),
    real: fc.double({ noNaN: true, noDefaultInfinity: true }),
    fraction: fc.tuple(fc.integer({ min: -1e6, max: 1e6 }), fc.integer({ min: 1, max: 1e6 })).map(([a, b]) => a / b),
    htmlOpenTag: fc.constantFrom(...Object.values(CASES.htmlOpenTag[0])),
    rawString: fc.constantFrom(...Object.values(CASES.rawString[0])),
    htmlCloseTag: fc.constant("h1"),
    htmlEntity: fc.constantFrom(...'&<>"é😀'),
  };
  for (const { name } of printed) {
    const roundTrip = (value) => {
      expect(library.parser.parse(printers[name](value), { start: name }), name).toEqual(value);
    };
    fc.assert(fc.property(values[name] ?? strings, roundTrip), { seed: 1, numRuns: 200 });
  }
});

test("a module holds only the rules that it uses, and type-checks with all of them", async () => {
  const texts = ["s = std.uuid ;", usingAll(IMPORTERS["%results full and %spans"])];
  const results = await compileAll(texts.map((text, index) => ({ text, file: `g${index}.gram` })));
  expect(results.flatMap(({ diagnostics }) => diagnostics)).toEqual([]);
  const [one, all] = results.map(({ files }) => files[0].text);
  const mentioned = (module) =>
    ["a UUID", "an IPv6 address", "hellip;", "fromCodePoint"].filter((each) => module.includes(each));
  expect(mentioned(one)).toEqual(["a UUID"]);
  expect(mentioned(all)).toHaveLength(4);
  expect(strictErrors(results.flatMap(({ files }) => files))).toEqual([]);
});
