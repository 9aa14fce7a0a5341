"""Imports a module, which runs it, and writes one of its pyparsing grammars as JSON.

Usage: descant_import.py <file.py or package.module> <expression> <output.json>
"""

import importlib
import importlib.util
import json
import os
import re
import sys
import traceback


class Problem(Exception):
    """`is_setup`: the grammar may be right, but something that is needed to read it is missing."""

    def __init__(self, message, is_setup=True, place=None):
        super().__init__(message)
        self.data = {"message": message, "isSetup": is_setup, **({"place": place} if place else {})}


def start_recording():
    try:
        import pyparsing
    except ImportError:
        raise Problem(f"{sys.executable} has no pyparsing; name an interpreter that has it with --python") from None
    if int(pyparsing.__version__.split(".")[0]) < 3:
        raise Problem(f"{sys.executable} has pyparsing {pyparsing.__version__}; version 3 is needed")
    import descant_record

    descant_record.start()


def _load_file(path):
    folder, name = os.path.split(os.path.splitext(os.path.abspath(path))[0])
    sys.path[:0] = [folder]
    with open(path, "rb") as file:
        has_relative_imports = re.search(rb"^\s*from\s+\.", file.read(), re.MULTILINE)
    if has_relative_imports:
        while os.path.exists(os.path.join(folder, "__init__.py")):
            folder, package = os.path.split(folder)
            name = f"{package}.{name}"
        sys.path[:0] = [folder]
        return importlib.import_module(re.sub(r"\.__init__$", "", name))
    spec = importlib.util.spec_from_file_location(name, os.path.abspath(path))
    module = importlib.util.module_from_spec(spec)
    sys.modules.setdefault(name, module)
    try:
        spec.loader.exec_module(module)
    except SystemExit:
        pass  # A script may end so, after it has built its grammar.
    return module


def _failure(doing, error):
    from descant_record import LIBRARY, OWN

    steps = [(each.filename, each.lineno) for each in traceback.extract_tb(error.__traceback__)]
    if isinstance(error, SyntaxError) and error.filename and error.lineno:
        steps.append((error.filename, error.lineno))
    own = [{"file": file, "line": line} for file, line in steps if not file.startswith((LIBRARY, OWN, "<", sys.prefix))]
    message = f"{doing} raised {type(error).__name__}: {getattr(error, 'msg', None) or error}"
    return Problem(message, isinstance(error, ImportError), own[-1] if own else None)


def load(source):
    sys.argv[:] = [source]
    sys.path.insert(0, os.getcwd())
    if source.endswith(".py") and not os.path.isfile(source):
        raise Problem(f"{source} does not exist")
    try:
        return _load_file(source) if source.endswith(".py") else importlib.import_module(source)
    except (Exception, SystemExit) as error:
        raise _failure(f"importing {source}", error) from None


def evaluate(module, source, expression):
    """`expression` is Python. If it gives a function, that is called."""
    from pyparsing import ParserElement

    names = [name for name, value in vars(module).items() if isinstance(value, ParserElement) and name[0] != "_"]
    own = [name for name in names if not hasattr(sys.modules["pyparsing"], name)]
    advice = f"its last elements are {', '.join(own[-5:])}" if own else "a function that returns the grammar will do"
    if not expression:
        raise Problem(f"name the grammar after a colon, as in {source}:{own[-1] if own else 'grammar'}; {advice}")
    if expression.isidentifier() and not hasattr(module, expression):
        raise Problem(f"{source} has no {expression}; {advice}")
    try:
        value = eval(expression, vars(module))
        if callable(value) and not hasattr(value, "parseImpl"):
            value = value()
    except Exception as error:
        raise _failure(expression, error) from None
    if hasattr(value, "parseImpl") and not isinstance(value, ParserElement):
        raise Problem(f"{expression} is made with {type(value).__module__}; have the module import pyparsing itself")
    if not isinstance(value, ParserElement):
        raise Problem(f"{expression} gives a {type(value).__name__}, not a pyparsing element; {advice}")
    return value


def main(source, expression, output):
    # pyparsing walks a grammar by recursion, and recording makes each step deeper.
    sys.setrecursionlimit(max(sys.getrecursionlimit(), 10_000))
    try:
        start_recording()
        from descant_graph import Graph

        module = load(source)
        result = {"graph": Graph(evaluate(module, source, expression), module).as_data()}
    except Problem as problem:
        result = {"problem": problem.data}
    with open(output, "w", encoding="ascii") as file:
        json.dump(result, file)


if __name__ == "__main__":
    main(*sys.argv[1:])
