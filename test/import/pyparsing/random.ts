// Random pyparsing programs, with texts that they are likely to match.

const NAMES = ['"a"', '"b"', '"c"', '"d"', '"xs*"', '"ys*"', '"a"', '"b"', '"a*"', '"two words"'];
const GAPS = ["", "", " ", " ", " ", " ", "  ", "\n", " \n ", "\t", " #c\n", "/*c*/"];

/** `sample` makes a list of tokens. `isSolid`: it cannot match without consuming, so it may be repeated. */
const part = (code, sample, isSolid = true) => ({ code, sample, isSolid });

function terminalOf({ pick, weighted }) {
  const of = (code, ...texts) => part(code, () => [pick(texts)]);
  const marker = (code, ...texts) => part(code, () => (texts.length > 0 ? [pick(texts)] : []), false);
  const mark = pick([..."(),;:=+-"]);
  const word = pick(["if", "in", "int", "x"]);
  return weighted([
    [8, () => of(`Literal("${mark}")`, mark)],
    [4, () => of(`Suppress("${mark}")`, mark)],
    [
      4,
      () =>
        of(
          `${pick(["Literal", "Keyword", "CaselessKeyword", "CaselessLiteral"])}("${word}")`,
          word,
          word,
          word.toUpperCase(),
        ),
    ],
    [
      6,
      () =>
        pick([
          of("Word(alphas)", "ab", "if", "x"),
          of("Word(nums)", "1", "42"),
          of('Word(alphas, alphanums + "_")', "a1", "b_"),
        ]),
    ],
    [
      4,
      () =>
        pick([
          of("common.integer", "7", "10"),
          of("common.number", "1.5", "-2", "1e3"),
          of("common.real", "1.5", ".5"),
          of("common.identifier", "é_1", "k"),
          of("common.fraction", "1/2", "3 / 4"),
          of("Word(nums).set_parse_action(lambda t: int(t[0]))", "3", "007"),
          of("Word(hexnums).set_parse_action(token_map(int, 16))", "ff", "10"),
          of("Word(alphas).add_parse_action(common.upcase_tokens)", "ab"),
          of("quoted_string.copy().set_parse_action(remove_quotes)", '"a b"', "'c'"),
        ]),
    ],
    [
      5,
      () =>
        pick([
          of('one_of("< <= = ==")', "<", "<=", "=="),
          of('one_of("if in int", as_keyword=True)', "if", "int"),
          of('one_of("If x", caseless=True)', "IF", "X"),
          of('Keyword("if", ident_chars="abc")', "if"),
          of("Word(nums, exact=2)", "12", "123"),
          of("Word(alphas, nums, max=3)", "a1", "a123"),
          of("Word(alphas, min=2, as_keyword=True)", "ab", "a"),
          of('Char("xy")', "x", "y"),
          of('CharsNotIn(",;()")', "a b", "1"),
          of('White(" ")', " "),
          of('Regex(r"\\w+\\b")', "é1", "a"),
          of('Regex(r"(?P<a>[a-z])(?P<n>\\d)?")', "a1", "b"),
          of(`QuotedString('"', esc_char="\\\\")`, '"a\\"b"', '"\\t"', '"\\\\t"'),
          of(`QuotedString("'", esc_quote="''")`, "'a''b'", "'x'"),
          of('QuotedString("[[", end_quote_char="]]", multiline=True)', "[[a]b]]", "[[\n]]"),
          of('make_html_tags("a")[0]', "<a B='c' d/>", "<A>"),
          of('make_xml_tags("a")[1]', "</a>", "</ a >"),
          of("common.ipv6_address", "1::2", "1:2:3:4::5:6:7:8", "::ffff:1.2.3.4"),
          of("common.mixed_integer", "1-1/2", "3"),
          of('Regex(r"(?i:-?(?:[\\d_]+|nan|inf))").set_parse_action(common.convert_to_float)', "NaN", "-inf", "1_0"),
          of("nested_expr()", "(a (b) 'c)')", "()"),
          of("counted_array(Word(alphas))", "2 a b", "0", "1 x"),
        ]),
    ],
    [
      2,
      () =>
        pick([
          marker("Empty()"),
          marker("LineEnd()", "\n"),
          marker("LineEnd().suppress()", "\n"),
          marker("LineStart()", "\n"),
          marker("StringEnd()"),
          marker("StringStart()"),
          marker("WordStart(alphas)"),
          // At the start of a text, WordEnd would look at its last character.
          of('("x" + WordEnd(alphas))', "x"),
          marker('PrecededBy("x")'),
          marker("rest_of_line.copy()", "a b\n"),
        ]),
    ],
  ]);
}

function expressionOf(dice, depth, rules, forward) {
  const { pick, weighted, times, chance, int } = dice;
  const inner = () => expressionOf(dice, depth - 1, rules, forward);
  const solid = () => {
    const each = inner();
    return each.isSolid ? each : part(`("x" + ${each.code})`, (fuel) => ["x", ...each.sample(fuel)]);
  };
  const around = (write, each = inner()) => part(write(each.code), each.sample, each.isSolid);
  const joined = (operator, parts) => `(${parts.map(({ code }) => code).join(` ${operator} `)})`;
  const repeated = (write, min, max, between = []) => {
    const each = solid();
    const sample = (fuel) => times(min, max, (index) => [...(index > 0 ? between : []), ...each.sample(fuel)]).flat();
    return part(write(each.code), sample, min > 0);
  };
  const all = (operator, parts, order = (each) => each) =>
    part(
      joined(operator, parts),
      (fuel) => order(parts).flatMap((each) => each.sample(fuel)),
      parts.some((each) => each.isSolid),
    );
  const any = (operator) => {
    const parts = times(2, 3, inner);
    return part(
      joined(operator, parts),
      (fuel) => pick(parts).sample(fuel),
      parts.every((each) => each.isSolid),
    );
  };
  const optional = (write, each = inner()) =>
    part(write(each.code), (fuel) => (chance(0.6) ? each.sample(fuel) : []), false);
  const ahead = (write) => {
    const each = inner();
    return part(
      `(${write(chance(0.5) ? each.code : terminalOf(dice).code)} + ${each.code})`,
      each.sample,
      each.isSolid,
    );
  };
  const operators = () => {
    const operand = solid();
    const levels = times(1, 3, () => [
      pick(["+", "*", "**", "!"]),
      pick([1, 2, 2, 2]),
      pick(["LEFT", "LEFT", "RIGHT"]),
    ]);
    const table = levels.map(
      ([operator, arity, side]) => `("${operator}", ${arity}, OpAssoc.${side}${chance(0.2) ? ", own" : ""})`,
    );
    const sample = (fuel) => {
      if (fuel <= 0 || chance(0.3)) return operand.sample(fuel - 1);
      if (chance(0.2)) return ["(", ...sample(fuel - 1), ")"];
      const [operator, arity, side] = pick(levels);
      return [
        ...(arity === 2 || side === "LEFT" ? sample(fuel - 1) : []),
        operator,
        ...(arity === 2 || side === "RIGHT" ? sample(fuel - 1) : []),
      ];
    };
    return part(`infix_notation(${operand.code}, [${table.join(", ")}])`, sample);
  };
  const keyed = (key) => {
    const each = inner();
    return part(`(Literal("${key}") + ${each.code})`, (fuel) => [key, ...each.sample(fuel)]);
  };
  const entry = () => {
    const value = inner();
    const sample = (fuel) => times(1, 3, () => [pick(["k", "l"]), ...value.sample(fuel)]).flat();
    return part(`Dict(OneOrMore(Group(Char("kl") + ${value.code})))`, sample);
  };
  const skipTo = () => {
    const target = solid();
    const options = pick(["", "", ", include=True", ", ignore=quoted_string.copy()", ', fail_on=";"']);
    const code = `SkipTo(${target.code}${options})${options.includes("include") ? "" : ` + ${target.code}`}`;
    return part(`(${code})`, (fuel) => [pick(["?", "? ?", "'+'", ""]), ...target.sample(fuel)]);
  };

  if (depth <= 0 || chance(0.1)) return rules.length > 0 && chance(0.4) ? pick(rules) : terminalOf(dice);
  return weighted([
    [16, () => all("+", times(2, 3, inner))],
    [1.5, () => all("-", times(2, 2, inner))],
    [7, () => any("|")],
    [2, () => any("^")],
    [
      1.5,
      () =>
        all(
          "&",
          [keyed("p"), optional((x) => `Opt(${x})`, keyed("q")), optional((x) => `ZeroOrMore(${x})`, keyed("r"))],
          (parts) => parts.toSorted(() => int(-1, 1)),
        ),
    ],
    [6, () => optional((x) => pick([`Opt(${x})`, `Opt(${x})`, `Opt(${x})`, `Opt(${x}, "none")`]))],
    [3, () => repeated((x) => `ZeroOrMore(${x})`, 0, 2)],
    [3, () => repeated((x) => pick([`OneOrMore(${x})`, `OneOrMore(${x}, stop_on="x")`, `${x}[1, 3]`]), 1, 3)],
    [1, () => repeated((x) => pick([`(${x} * 2)`, `${x}[2, ...]`]), 2, 2)],
    [
      3,
      () =>
        repeated(
          (x) => `delimited_list(${x}${pick(["", "", ", allow_trailing_delim=True", ", combine=True"])})`,
          1,
          3,
          [","],
        ),
    ],
    [7, () => around((x) => `Group(${x})`)],
    [11, () => around((x) => `${x}(${pick(NAMES)})`)],
    [2, () => around((x) => `Suppress(${x})`)],
    [3, () => around((x) => `Combine(${x}${pick(["", "", "", ', "_", adjacent=False'])})`)],
    [2, () => ahead(pick([(x) => `~${x}`, (x) => `FollowedBy(${x})`]))],
    [
      2,
      () =>
        around(
          pick([
            (x) => `original_text_for(${x})`,
            (x) => `Located(${x})`,
            (x) => `ungroup(Group(${x}))`,
            (x) => `ungroup(Group(${x}) | Literal("?") + "?")`,
            (x) => `Group(${x}, aslist=True)`,
          ]),
        ),
    ],
    [
      2,
      () =>
        around(
          (x) =>
            `${x}.copy().${pick(["add_parse_action(own)", "set_parse_action(replace_with(1))", 'set_name("a thing")'])}`,
        ),
    ],
    [
      1.5,
      () =>
        around(
          (x) => `${x}.copy().${pick(["leave_whitespace()", 'set_whitespace_chars(" ")', "ignore(c_style_comment)"])}`,
        ),
    ],
    [1.5, operators],
    [1.5, entry],
    [1.5, skipTo],
    [
      2,
      () => part(`Group("{" + Opt(loop) + "}")`, (fuel) => ["{", ...(fuel > 0 ? forward.sample(fuel - 1) : []), "}"]),
    ],
    [1, () => part(`("<" + Opt(loop) + ">")`, (fuel) => ["<", ...(fuel > 0 ? forward.sample(fuel - 1) : []), ">"])],
  ]);
}

/** A program whose grammar is `grammar`. It works on copies of the library's elements, which `ignore` would change. */
export function randomProgram(dice) {
  const { pick, times, chance, int } = dice;
  const [rules, forward] = [[], {}];
  const lines = [
    "from pyparsing import *",
    "common = pyparsing_common",
    "def own(tokens): return ['changed']",
    "loop = Forward()",
  ];
  if (chance(0.15)) lines.splice(2, 0, 'ParserElement.set_default_whitespace_chars(" \\t")');
  const define = (name, depth) => {
    const rule = expressionOf(dice, depth, rules, forward);
    lines.push(`${name} ${rule.code.replace(/common\.\w+\b(?<!_tokens|_float)/g, "$&.copy()")}`);
    return rule;
  };
  times(0, 3, (index) => rules.push({ ...define(`r${index} =`, int(0, 2)), code: `r${index}` }));
  forward.sample = define("loop <<=", int(1, 2)).sample;
  const { sample } = define("grammar =", int(1, 3));
  if (chance(0.25))
    lines.push(`grammar.ignore(${pick(["python_style_comment", "c_style_comment", '"#" + rest_of_line'])})`);

  const texts = times(40, 40, (index) => {
    const tokens = sample(2);
    if (index > 30) tokens.splice(int(0, tokens.length), int(0, 1), ...times(0, 1, () => pick(["x", "1", ",", " "])));
    const gaps = index % 4 === 0 ? [""] : index % 4 === 1 ? [" "] : GAPS.slice(0, index % 4 === 2 ? -2 : undefined);
    return (
      tokens.map((token, at) => (at > 0 || chance(0.2) ? pick(gaps) : "") + token).join("") +
      (chance(0.2) ? pick(gaps) : "")
    );
  });
  return { code: `${lines.join("\n")}\n`, texts: [...new Set(texts)] };
}
