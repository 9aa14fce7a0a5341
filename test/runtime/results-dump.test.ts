import { describe, expect, test } from "vitest";
import { dumpValue } from "../../runtime/results/dump.js";
import { defineLayout, makeDict, makeList as list, makeRecord } from "../../runtime/index.js";

const record = (tokens, names) => makeRecord(defineLayout(Object.keys(names)), tokens, Object.values(names));
const entry = (key, value) => record([key, value], { key, value });

// The last two columns are what as_list() and dump() gave in pyparsing 3.3.2.
const shapes = [
  [
    "nested lists",
    list(["a", list(["b", list([]), list(["c"])]), "d"]),
    ["a", ["b", [], ["c"]], "d"],
    "['a', ['b', [], ['c']], 'd']\n[0]:\n  a\n[1]:\n  ['b', [], ['c']]\n  [0]:\n    b\n  [1]:\n    []\n  [2]:\n    ['c']\n[2]:\n  d",
  ],
  ["an empty list", list([]), [], "[]"],
  [
    "a list of records",
    list([record(["a", "=", "1"], { k: "a", v: "1" }), record(["b", "=", "2"], { k: "b", v: "2" })]),
    [
      ["a", "=", "1"],
      ["b", "=", "2"],
    ],
    "[['a', '=', '1'], ['b', '=', '2']]\n[0]:\n  ['a', '=', '1']\n  - k: 'a'\n  - v: '1'\n[1]:\n  ['b', '=', '2']\n  - k: 'b'\n  - v: '2'",
  ],
  [
    "a named repetition",
    record(["a", ",", "b", "c"], { first: "a", rest: list(["b", "c"]) }),
    ["a", ",", "b", "c"],
    "['a', ',', 'b', 'c']\n- first: 'a'\n- rest: ['b', 'c']",
  ],
  [
    "an empty named repetition",
    record(["a", ","], { first: "a", rest: list([]) }),
    ["a", ","],
    "['a', ',']\n- first: 'a'\n- rest: []",
  ],
  [
    "an empty named group",
    record(["f", list([])], { f: "f", args: list([]) }),
    ["f", []],
    "['f', []]\n- args: []\n- f: 'f'\n[0]:\n  f\n[1]:\n  []",
  ],
  [
    "records in records",
    record(
      [
        record([record(["a", "=", "1"], { k: "a", v: "1" }), "+", record(["b", "=", "2"], { k: "b", v: "2" })], {
          left: record(["a", "=", "1"], { k: "a", v: "1" }),
          right: record(["b", "=", "2"], { k: "b", v: "2" }),
        }),
        ";",
      ],
      {
        sum: record([record(["a", "=", "1"], { k: "a", v: "1" }), "+", record(["b", "=", "2"], { k: "b", v: "2" })], {
          left: record(["a", "=", "1"], { k: "a", v: "1" }),
          right: record(["b", "=", "2"], { k: "b", v: "2" }),
        }),
      },
    ),
    [[["a", "=", "1"], "+", ["b", "=", "2"]], ";"],
    "[[['a', '=', '1'], '+', ['b', '=', '2']], ';']\n- sum: [['a', '=', '1'], '+', ['b', '=', '2']]\n  - left: ['a', '=', '1']\n    - k: 'a'\n    - v: '1'\n  - right: ['b', '=', '2']\n    - k: 'b'\n    - v: '2'\n  [0]:\n    ['a', '=', '1']\n    - k: 'a'\n    - v: '1'\n  [1]:\n    +\n  [2]:\n    ['b', '=', '2']\n    - k: 'b'\n    - v: '2'\n[0]:\n  [['a', '=', '1'], '+', ['b', '=', '2']]\n  - left: ['a', '=', '1']\n    - k: 'a'\n    - v: '1'\n  - right: ['b', '=', '2']\n    - k: 'b'\n    - v: '2'\n  [0]:\n    ['a', '=', '1']\n    - k: 'a'\n    - v: '1'\n  [1]:\n    +\n  [2]:\n    ['b', '=', '2']\n    - k: 'b'\n    - v: '2'\n[1]:\n  ;",
  ],
  [
    "a named repetition of records",
    record(["do", record(["a", "=", "1"], { k: "a", v: "1" }), record(["b", "=", "2"], { k: "b", v: "2" })], {
      pairs: list([record(["a", "=", "1"], { k: "a", v: "1" }), record(["b", "=", "2"], { k: "b", v: "2" })]),
    }),
    ["do", ["a", "=", "1"], ["b", "=", "2"]],
    "['do', ['a', '=', '1'], ['b', '=', '2']]\n- pairs: [['a', '=', '1'], ['b', '=', '2']]\n  [0]:\n    ['a', '=', '1']\n    - k: 'a'\n    - v: '1'\n  [1]:\n    ['b', '=', '2']\n    - k: 'b'\n    - v: '2'\n[0]:\n  do\n[1]:\n  ['a', '=', '1']\n  - k: 'a'\n  - v: '1'\n[2]:\n  ['b', '=', '2']\n  - k: 'b'\n  - v: '2'",
  ],
  [
    "names in Python's order",
    record(["a", "b", "c", "d", "e", "f", "g"], {
      b: "a",
      B: "b",
      "\ud835\udc1a": "c",
      "\uff41": "d",
      a10: "e",
      a: "f",
      _: "g",
    }),
    ["a", "b", "c", "d", "e", "f", "g"],
    "['a', 'b', 'c', 'd', 'e', 'f', 'g']\n- B: 'b'\n- _: 'g'\n- a: 'f'\n- a10: 'e'\n- b: 'a'\n- \uff41: 'd'\n- \ud835\udc1a: 'c'",
  ],
  [
    "numbers",
    list([
      0,
      -7,
      1.5,
      0.0001,
      1e-5,
      1.5e-7,
      1e-100,
      1e21,
      1.5e300,
      123456789012345,
      Infinity,
      -Infinity,
      NaN,
      list([]),
    ]),
    [0, -7, 1.5, 0.0001, 1e-5, 1.5e-7, 1e-100, 1e21, 1.5e300, 123456789012345, Infinity, -Infinity, NaN, []],
    "[0, -7, 1.5, 0.0001, 1e-05, 1.5e-07, 1e-100, 1e+21, 1.5e+300, 123456789012345, inf, -inf, nan, []]\n[0]:\n  0\n[1]:\n  -7\n[2]:\n  1.5\n[3]:\n  0.0001\n[4]:\n  1e-05\n[5]:\n  1.5e-07\n[6]:\n  1e-100\n[7]:\n  1e+21\n[8]:\n  1.5e+300\n[9]:\n  123456789012345\n[10]:\n  inf\n[11]:\n  -inf\n[12]:\n  nan\n[13]:\n  []",
  ],
  [
    "booleans and null",
    list([true, false, null, list([])]),
    [true, false, null, []],
    "[True, False, None, []]\n[0]:\n  True\n[1]:\n  False\n[2]:\n  None\n[3]:\n  []",
  ],
  [
    "quotes",
    list(["it's", 'say "x"', "'\"", "a\\b", "", " ", list([])]),
    ["it's", 'say "x"', "'\"", "a\\b", "", " ", []],
    "[\"it's\", 'say \"x\"', '\\'\"', 'a\\\\b', '', ' ', []]\n[0]:\n  it's\n[1]:\n  say \"x\"\n[2]:\n  '\"\n[3]:\n  a\\b\n[4]:\n  \n[5]:\n   \n[6]:\n  []",
  ],
  [
    "control and wide characters",
    list([
      "\t\n\r",
      "\u0000\u007f\u00a0\u00ad",
      "\u00e9\u65e5\ud83d\ude00",
      "\u2028\u200b\udb40\udc01",
      "\ud800",
      list([]),
    ]),
    ["\t\n\r", "\u0000\u007f\u00a0\u00ad", "\u00e9\u65e5\ud83d\ude00", "\u2028\u200b\udb40\udc01", "\ud800", []],
    "['\\t\\n\\r', '\\x00\\x7f\\xa0\\xad', '\u00e9\u65e5\ud83d\ude00', '\\u2028\\u200b\\U000e0001', '\\ud800', []]\n[0]:\n  \t\n\r\n[1]:\n  \u0000\u007f\u00a0\u00ad\n[2]:\n  \u00e9\u65e5\ud83d\ude00\n[3]:\n  \u2028\u200b\udb40\udc01\n[4]:\n  \ud800\n[5]:\n  []",
  ],
  [
    "arrays and objects from actions",
    list([[1, ["a"]], { k: [null], "it's": {} }, list([])]),
    [[1, ["a"]], { k: [null], "it's": {} }, []],
    "[[1, ['a']], {'k': [None], \"it's\": {}}, []]\n[0]:\n  [1, ['a']]\n[1]:\n  {'k': [None], \"it's\": {}}\n[2]:\n  []",
  ],
  [
    "named constants",
    record([0, false, "it's"], { zero: 0, no: false, text: "it's" }),
    [0, false, "it's"],
    '[0, False, "it\'s"]\n- no: False\n- text: "it\'s"\n- zero: 0',
  ],
  ["an unmatched name", record(["a"], { name: "a", size: undefined }), ["a"], "['a']\n- name: 'a'"],
  ["no name matched", record([], { size: undefined }), [], "[]"],
  [
    "a dict",
    makeDict([entry("b", "1"), entry("a", "2"), entry("b", "3")], false),
    [
      ["b", "1"],
      ["a", "2"],
      ["b", "3"],
    ],
    "[['b', '1'], ['a', '2'], ['b', '3']]\n- a: '2'\n- b: '3'\n[0]:\n  ['b', '1']\n  - key: 'b'\n  - value: '1'\n[1]:\n  ['a', '2']\n  - key: 'a'\n  - value: '2'\n[2]:\n  ['b', '3']\n  - key: 'b'\n  - value: '3'",
  ],
  ["an empty dict", makeDict([], false), [], "[]"],
];

test.each(shapes)("agrees with pyparsing on %s", (_, results, asList, dump) => {
  expect(results.asList()).toStrictEqual(asList);
  expect(results.dump()).toBe(dump);
  expect(dumpValue(results)).toBe(dump);
  expect(String(results)).toBe(dump.split("\n")[0]);
});

describe("plain results", () => {
  const cycle = { name: "a" };
  cycle.self = cycle;

  test.each([
    ["a", "'a'"],
    [12n, "12"],
    [undefined, "None"],
    [["a", ["b"]], "['a', ['b']]\n[0]:\n  a\n[1]:\n  ['b']"],
    [
      { b: 1, a: [{ c: null }], d: undefined },
      "[1, [[None]]]\n- a: [[None]]\n  [0]:\n    [None]\n    - c: None\n- b: 1",
    ],
    [[entry("a", [1])], "[['a', [1]]]\n[0]:\n  ['a', [1]]\n  - key: 'a'\n  - value: [1]"],
    [[new Date(0), new Map([[1, new Set("a")]]), /x/], "[1970-01-01T00:00:00.000Z, {1: ['a']}, /x/]"],
    [cycle, "['a', ...]\n- name: 'a'\n- self: ..."],
  ])("dumps %o", (value, dump) => {
    expect(dumpValue(value)).toBe(dump);
  });
});
