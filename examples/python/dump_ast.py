"""Prints a line of JSON for each Python file under a folder: its text, and its tree if `ast.parse` accepts it."""

import ast
import json
import pathlib
import sys
import sysconfig
import tokenize
import warnings

# What python.gram does not build: contexts, operators as classes, decoded constants, and the parts of an f-string.
LEFT_OUT = {"ctx", "op", "ops", "kind", "simple", "level", "is_async", "type_comment", "type_ignores"}
TOKENS = (ast.Constant, ast.JoinedStr, ast.MatchSingleton)


def fields_of(node):
    if isinstance(node, TOKENS):
        return {}
    fields = {name: value for name, value in ast.iter_fields(node) if name not in LEFT_OUT}
    if isinstance(node, ast.ExceptHandler):
        fields["exception"] = fields.pop("type")
    if isinstance(node, ast.ClassDef):
        fields["args"] = fields.pop("bases")
    if isinstance(node, ast.Dict):
        return {"entries": [{"key": key, "value": value} for key, value in zip(node.keys, node.values)]}
    if isinstance(node, ast.arguments):
        # The grammar keeps each default with its parameter.
        positional = node.posonlyargs + node.args
        with_defaults = positional[len(positional) - len(node.defaults) :] + node.kwonlyargs
        for parameter, default in zip(with_defaults, fields.pop("defaults") + fields.pop("kw_defaults")):
            parameter.default = default
    if isinstance(node, ast.arg):
        fields["default"] = getattr(node, "default", None)
    return fields


def describe(path):
    try:
        with tokenize.open(path) as file:
            text = file.read()
    except (SyntaxError, UnicodeDecodeError):
        return None
    try:
        return {"path": str(path), "text": text, "tree": ast.parse(text)}
    except SyntaxError as error:
        return {"path": str(path), "text": text, "error": str(error)}


warnings.simplefilter("ignore")
sys.setrecursionlimit(20_000)
folder = pathlib.Path(sys.argv[1] if len(sys.argv) > 1 else sysconfig.get_path("stdlib"))
for path in sorted(folder.rglob("*.py")):
    # A file that is not in its stated encoding has no text to compare.
    if "site-packages" not in path.relative_to(folder).parts and (file := describe(path)):
        print(json.dumps(file, default=lambda node: {"type": type(node).__name__, **fields_of(node)}))
