// What a converted grammar looks like. That it matches as pyparsing does is checked here too, and more widely in random.test.ts.
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { compileAll } from "../../support/compile.js";
import { loadAll } from "../../support/parsers.js";
import { compare, oracle, PYTHONS } from "../../support/pyparsing.js";
import { strictErrors } from "../../support/strict.js";

/** The program, which defines `g`; what the grammar must hold; texts, of which the first matches. */
const IDIOMS = [
  ['typo = Forward()\ntypo <<= "a" + typo\ng = typo | "aa"', ["never matches"], "aa", "a"],
  ['w = Word(alphas)\ng = w("a") + w("b")', ["a:w b:w", "w = [A-Za-z]+ ;"], "x y", "x"],
  ['g = Word(nums).set_name("a count") * 2', ['@label("a count") a_count = [0-9]+ ;'], "1 2"],
  ['head = Literal("a") + "b"\ng = head + "c"\ng.parse_string("abc")', ['head "c"', 'head = "a" "b" ;'], "a b c"],
  ['def make():\n  inner = Word("a")\n  return Group(inner) + inner\ng = make()', ["@group(inner) inner"], "a aa"],
  ['size = Word(nums)("n")\npart = size + "kg"\ng = part + "!"', ["...part", "n:size"], "1 kg!"],
  ['g = delimited_list(Word(nums), ";", allow_trailing_delim=True)', ['@list([0-9]+, ";", trailing)'], "1;2;", ";"],
  ['g = Word(nums)[2, 4] + Char("a")[...]', ["([0-9]+){2,4} ([a])*"], "1 2 a a", "1"],
  ['g = one_of("< <= =")', ['"<=" | "<" | "="'], "<=", "=<"],
  ['g = Keyword("if") + CaselessKeyword("Then")', ["`if` `Then`i", "%wordChars [$0-9A-Z_a-z];"], "if THEN", "if$"],
  [
    'g = infix_notation(common.integer, [(one_of("* /"), 2, OpAssoc.LEFT), ("+", 2, OpAssoc.LEFT)])',
    ["@infix(std.integer | ", 'chain "*" | "/"', 'chain "+"'],
    "1 + 2 * (3 + 4) / 5",
    "1 +",
  ],
  ["g = counted_array(Word(alphas))", ["items:([A-Za-z]+){count}"], "2 a b", "2 a"],
  ['g = nested_expr("[", "]")', ['~"["'], "[a [b 'c]'] []]", "[a"],
  ["g = common.number + common.hex_integer", ["std.number std.hexInteger"], "1e3 ff"],
  ["g = Word(alphas)[...]\ng.ignore(c_style_comment.copy())", ["%skip [\\t\\n\\r ] | std.cComment;"], "a /* b */ c"],
  ['g = Literal("a") + ... + "b"', ['_skipped[]:@skipTo("b")'], "a x y b"],
  ['g = Literal("a") - "b" | "a"', ['"a" @commit "b"'], "ab", "a"],
  ['g = Opt("a") & "b" & OneOrMore("c")', ['@anyOrder("a"? "b" "c"+)'], "c b c a", "a a"],
  ['g = Opt("a") + CharsNotIn(";")', ['~"" "a"? @skipping(none, [^;]+)'], "  x", "a x"],
  ['g = Keyword("on").set_parse_action(replace_with(True))', ["`on` => true"], "on"],
  ["g = OneOrMore(Word(nums)).set_parse_action(token_map(int))", ["Number(text)"], "1 2"],
  ['g = dict_of(Word(alphas), Word(nums)[...])("all")', ["dict<"], "a 1 b c 2 3"],
  ['g = Word(alphas)("first name") + Regex(r"(?P<n>\\d)")', ['namedFirst<"first name"'], "a 1"],
  ['g = make_html_tags("a")[0] + Combine(Word(nums)("n") + "x", "-", adjacent=False)("c")', [], "<a b=c>1 x"],
  ["g = Dict(Group(Word(alphas) + QuotedString('\"', '\\\\'), aslist=True), asdict=True)", [], 'a "\\"\\t"'],
  ['g = ungroup(Group("a" + Char("b")) | Word(nums + "_").set_parse_action(common.convert_to_float))', [], "1_0", "ab"],
  ["g = common.ipv6_address + common.mixed_integer", [], "::1 1-1/2", "1::2::3"],
  ["g = common.url", [], "http://example.com/a?b#c", "http://"],
];

/** The program, and what its one TODO says. */
const TODOS = [
  ["g = Word(nums).add_condition(lambda t: t[0] != '0')", /the condition is left out/],
  ["g = Word(nums).set_fail_action(print)", /fail action/],
  ["g = CloseMatch('abc')", /the class CloseMatch/],
  ["class Odd(Regex):\n  def postParse(self, s, l, t): return t\ng = Odd('a')", /the class Odd/],
  ["g = 'a' + Forward()", /this Forward/],
  ["g = FollowedBy(Word(nums)('n')) + Word(nums)", /names inside this FollowedBy/],
  ["g = Word(alphas) & Keyword('a')", /parts of this Each/],
  ["g = PrecededBy(Word(nums), retreat=3) + 'a'", /PrecededBy/],
  ["g = Regex(r'(a)?(?(1)b|c)')", /conditional group/],
  ["g = Regex('(a)(b)', as_group_list=True)", /as_group_list/],
  ["g = Opt('a', default=object())", /the default is a Python object/],
  ["g = Combine(common.real + 'x')", /this Combine joins values/],
  ["g = SkipTo(common.ipv6_address)", /an IPv6 address with too many parts/],
  ["g = IndentedBlock(Word(nums))", /@indented/],
  ["g = 'a' + LineEnd() + LineEnd()", /two line ends/],
  ["g = Group(rest_of_line + LineEnd())[...]", /one more round/],
  ["g = Word(nums)[1, ...].set_parse_action(lambda t: int(t[0]))", /the parse action is left out/],
];

describe.skipIf(PYTHONS.length === 0).each(PYTHONS.length > 0 ? PYTHONS : [{ version: "(skipped without it)" }])(
  "pyparsing $version",
  ({ python, version }) => {
    let pyparsing, folder;
    let count = 0;
    beforeAll(() => void ([pyparsing, folder] = [oracle(python), mkdtempSync(join(tmpdir(), "descant-"))]));
    afterAll(() => {
      pyparsing.close();
      rmSync(folder, { recursive: true });
    });

    function convert(program) {
      const file = join(folder, `program${count++}.py`);
      writeFileSync(file, `from pyparsing import *; common = pyparsing_common\n${program}\n`);
      return pyparsing.convert(file, "g");
    }

    test("grammars keep their names, are written in Descant's idiom, and compile strictly", async () => {
      const all = [];
      for (const [program, expected, ...texts] of IDIOMS) {
        const { text, todos, outcomesOf } = await convert(program);
        for (const each of expected) expect.soft(text, program).toContain(each);
        expect.soft(todos, program).toEqual([]);
        all.push({ program, text, texts, outcomes: await outcomesOf(texts) });
      }
      const parsers = await loadAll(all.map(({ text }) => text));
      for (const [index, { program, texts, outcomes }] of all.entries()) {
        expect.soft(outcomes[0].ok, program).toBe(true);
        expect.soft(compare(parsers[index], texts, outcomes, version).difference, program).toBeUndefined();
      }
      const results = await compileAll(all.map(({ text }, index) => ({ text, file: `g${index}.gram` })));
      expect(strictErrors(results.flatMap(({ files }) => files))).toEqual([]);
    });

    test("what cannot be carried over has a TODO with its line, and the grammar still compiles", async () => {
      const texts = [];
      for (const [program, message] of TODOS) {
        const { text, todos } = await convert(program);
        const place = { line: program.split("\n").length + 1 };
        expect.soft(todos, program).toMatchObject([{ place, message: expect.stringMatching(message) }]);
        expect.soft(text, program).toMatch(message);
        texts.push(text);
      }
      await loadAll(texts);
    });
  },
);
