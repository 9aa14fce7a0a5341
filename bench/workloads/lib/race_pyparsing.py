"""Reads {text, expected} from standard input, checks pyparsing's result, and prints the MB/s of three parses."""

import json
import sys
import time

import pyparsing as pp

S = pp.Suppress


def number(pattern):
    return pp.Regex(pattern).set_parse_action(lambda t: float(t[0]))


def json_grammar():
    value = pp.Forward()
    string = pp.Regex(r'"(?:[^"\\]|\\.)*"').set_parse_action(lambda t: json.loads(t[0]))
    members = pp.Opt(pp.DelimitedList(pp.Group(string + S(":") + value)))
    obj = (S("{") + members + S("}")).set_parse_action(lambda t: {key: item for key, item in t})
    array = pp.Group(S("[") + pp.Opt(pp.DelimitedList(value)) + S("]"), aslist=True)
    words = {"true": True, "false": False, "null": None}
    word = pp.one_of(list(words)).set_parse_action(lambda t: [words[t[0]]])
    value <<= obj | array | string | number(r"-?\d+(\.\d+)?([eE][+-]?\d+)?") | word
    return value, lambda result: result[0]


def expr_grammar():
    def fold(t):
        left, *rest = t[0]
        for op, right in zip(rest[::2], rest[1::2]):
            left = {"op": op, "left": left, "right": right}
        return left

    expr, unary = pp.Forward(), pp.Forward()
    name = pp.Word(pp.alphas + "_", pp.alphanums + "_")
    call = (name + S("(") + pp.Opt(pp.DelimitedList(expr)) + S(")")).set_parse_action(
        lambda t: {"callee": t[0], "args": list(t[1:])}
    )
    atom = call | name | number(r"\d+(\.\d+)?") | S("(") + expr + S(")")
    prefixed = (pp.one_of("- !") + unary).set_parse_action(lambda t: {"op": t[0], "operand": t[1]})
    unary <<= prefixed | pp.Group(atom + pp.Opt("^" + unary)).set_parse_action(fold)
    level = unary
    for operators in ["* / %", "+ -", "<= >= < >", "== !=", "&&", "||"]:
        level = pp.Group(level + (pp.one_of(operators) + level)[...]).set_parse_action(fold)
    expr <<= level
    program = pp.Group(name + S("=") + expr + S(";"))[...].ignore(pp.dbl_slash_comment)
    return program, lambda result: [{"name": name, "value": value} for name, value in result]


def log_grammar():
    pp.ParserElement.set_default_whitespace_chars(" \t")
    name = pp.Regex(r"[a-z_][\w.]*")
    quoted = pp.QuotedString('"', esc_char="\\", convert_whitespace_escapes=False)
    field = pp.Group(name + S("=") + (quoted | number(r"-?\d+(\.\d+)?(?![^ \n])") | pp.Regex(r'[^ \n"]+')))
    head = pp.Regex(r"\d{4}-\d\d-\d\d") + pp.Regex(r"[\d:.]+") + pp.one_of("TRACE DEBUG INFO WARN ERROR")
    entry = pp.Group(head + S("[") + pp.CharsNotIn("]\n") + S("]") + name + S(":") + pp.Group(field[...]) + S("\n"))
    keys = ["date", "time", "level", "thread", "logger"]
    return entry[...], lambda result: [dict(zip(keys, each), fields={k: v for k, v in each[5]}) for each in result]


grammar, plain = globals()[f"{sys.argv[1]}_grammar"]()
grammar.parse_with_tabs()
case = json.loads(sys.stdin.buffer.read(), parse_int=float)
speeds = []
for _ in range(3):
    begin = time.perf_counter()
    result = grammar.parse_string(case["text"], parse_all=True)
    speeds.append(len(case["text"].encode()) / 1e6 / (time.perf_counter() - begin))
assert plain(result) == case["expected"], "pyparsing: wrong output"
print(json.dumps(speeds))
