"""Tells pyparsing's standard parse actions from those that only a person can convert."""

import contextlib
import dis
import functools
import inspect
import math
import textwrap
import types

import pyparsing as pp

from descant_record import is_library

MOST_QUOTED_LINES = 60

# What an action returns: one value, a list of one value, or a list with a value for each token.
NUMBER_SHAPES = {"{}(t[0]{})": "value", "[{}(t[0]{})]": "list", "[{}(x{}) for x in t]": "each"}

# These count only where pyparsing itself wrote them.
LIBRARY_SHAPES = {
    "t[0][1:-1]": {"kind": "unquote", "returns": "value"},
    "t[0].lower()": {"kind": "lower", "returns": "value"},
    "t[0].strip()": {"kind": "trim", "returns": "value"},
    "[x.lower() for x in t]": {"kind": "lower", "returns": "each"},
    "[x.upper() for x in t]": {"kind": "upper", "returns": "each"},
    "t[0] == '/'": {"kind": "isSlash"},
    "t[0] / t[-1]": {"kind": "quotient"},
    "t[0]": {"kind": "ungroup"},
}


def constant(value):
    """`{"value": value}` if JSON can hold it."""

    def is_plain(each):
        if type(each) in (list, tuple):
            return all(map(is_plain, each))
        if type(each) is float:
            return math.isfinite(each)
        return each is None or type(each) in (str, bool) or (type(each) is int and abs(each) < 2**53)

    return {"value": value} if is_plain(value) else None


def _variables_of(function):
    """Those that it takes from the functions around it."""
    variables = {}
    if isinstance(function, types.FunctionType):
        for name, cell in zip(function.__code__.co_freevars, function.__closure__ or ()):
            with contextlib.suppress(ValueError):  # It has no value yet.
                variables[name] = cell.cell_contents
    return variables


def _closure_of(function):
    return _variables_of(function) if isinstance(function, types.FunctionType) and is_library(function.__code__) else {}


def _unwrapped(action):
    """pyparsing wraps an action to find out how many arguments it takes, and to give it a camelCase name."""
    if isinstance(action, staticmethod):
        return _unwrapped(action.__func__)
    closure = _closure_of(action)
    inner = closure.get("func", closure.get("fn"))
    return action if inner is None or action.__code__.co_name == "pa" else _unwrapped(inner)


def _instructions(code):
    """The code of a function, whatever its variables are called."""
    last = code.co_varnames[code.co_argcount - 1] if code.co_argcount else None

    def argument(instruction):
        value = instruction.argval
        if isinstance(value, types.CodeType):
            return _instructions(value)
        if "FAST" in instruction.opname:
            names = value if isinstance(value, tuple) else (value,)
            return [(name == last, name in code.co_varnames[: code.co_argcount]) for name in names]
        return None if isinstance(value, str) and value.endswith("<listcomp>") else value

    return [(each.opname, argument(each)) for each in dis.get_instructions(code) if each.opname != "NOP"]


@functools.lru_cache(maxsize=None)
def _shape(expression):
    return _instructions(eval("lambda t: " + expression).__code__)


def _number(function, base, returns):
    if function is float and base is None:
        return {"kind": "float", "returns": returns}
    if function is int and (base is None or (type(base) is int and base >= 2)):
        return {"kind": "integer", "base": base or 10, "returns": returns}
    return None


def _by_shape(function):
    instructions = _instructions(function.__code__)
    if is_library(function.__code__):
        for expression, action in LIBRARY_SHAPES.items():
            if instructions == _shape(expression):
                return action
    for convert, base in ((float, None), (int, None), (int, 2), (int, 8), (int, 10), (int, 16)):
        if convert.__name__ in function.__globals__:
            continue
        for template, returns in NUMBER_SHAPES.items():
            if instructions == _shape(template.format(convert.__name__, "" if base is None else f", {base}")):
                return _number(convert, base, returns)
    return None


def _token_map(function, arguments):
    if len(arguments) <= 1 and function in (int, float):
        return _number(function, arguments[0] if arguments else None, "each")
    for case in ("lower", "upper"):
        is_librarys = isinstance(function, types.FunctionType) and is_library(function.__code__)
        if function is getattr(str, case) or (is_librarys and function.__code__.co_names == (case,)):
            return {"kind": case, "returns": "each"}
    return None


def _of_helper(function, id_of):
    """An action that one of pyparsing's helpers gave to the elements that it made."""
    helper, closure = function.__qualname__.split(".")[0], _closure_of(function)
    if "func" in closure and "args" in closure:
        return _token_map(closure["func"], closure["args"])
    if helper == "replace_with":
        value = constant(closure["repl_str"])
        return value and {"kind": "constant", **value}
    if helper == "counted_array" and "expr" in closure:
        return {"kind": "count", "item": id_of(closure["expr"])}
    if helper == "original_text_for" and "_original_start" in function.__code__.co_names:
        return {"kind": "originalText"}
    if helper in ("original_text_for", "locatedExpr") and not function.__code__.co_names:
        return {"kind": "position"}
    if helper == "_makeTags" and "resname" in closure:
        return {"kind": "nameResults", "resultsName": "start" + "".join(closure["resname"].replace(":", " ").title().split())}
    # What these do is part of their element's conversion.
    if helper in ("one_of", "PrecededBy", "And") or "DEFAULT_WHITE_CHARS" in function.__code__.co_names:
        return {"kind": "implied"}
    return None


def _standard(action, id_of):
    common = pp.pyparsing_common
    if action is common.mixed_integer.parseAction[-1]:
        return {"kind": "sum"}
    if action is common._short_ipv6_address.parseAction[-1]:
        return {"kind": "shortIpv6"}
    function = _unwrapped(action)
    if isinstance(getattr(function, "__self__", None), getattr(pp, "Tag", ())):
        return {"kind": "implied"}
    if not isinstance(function, types.FunctionType):
        return None
    return (is_library(function.__code__) and _of_helper(function, id_of)) or _by_shape(function)


def _source(function):
    """Where the user's function is, and its text."""
    try:
        lines, line = inspect.getsourcelines(function)
        file = inspect.getsourcefile(function)
    except (OSError, TypeError, SyntaxError):
        return {}
    text = textwrap.dedent("".join(lines[:MOST_QUOTED_LINES])).rstrip()
    if lines[MOST_QUOTED_LINES:]:
        text += "\n..."
    # The text alone does not tell apart the actions that one function has made.
    for name, value in _variables_of(function).items():
        if type(value) in (str, int, float, bool) and len(repr(value)) < 80:
            text += f"\n# {name} = {value!r}"
    return {"place": {"file": file, "line": line}, "quoted": text}


def describe_action(action, id_of):
    """`id_of` numbers the elements that an action refers to."""
    function = _unwrapped(action)
    closure = _closure_of(function)
    is_condition = "exc_type" in closure
    if is_condition:
        function = _unwrapped(closure["fn"])
    elif "func" in closure and "args" in closure:
        function = closure["func"]
    while isinstance(function, functools.partial):
        function = function.func
    if not inspect.isroutine(function) and not inspect.isclass(function):
        function = type(function)
    is_librarys = (getattr(function, "__module__", None) or "").split(".")[0] == "pyparsing"
    name = function.__qualname__.split(".<locals>")[0] if is_librarys else function.__name__
    return {
        "kind": "other",
        "isCondition": is_condition,
        "name": None if name == "<lambda>" else name,
        **({} if is_librarys else _source(function)),
        **(_standard(action, id_of) or {}),
    }
