"""Answers the tests' questions with pyparsing itself. It reads and writes a line of JSON for each."""

import contextlib
import io
import json
import math
import os
import runpy
import signal
import sys

sys.path.insert(0, os.path.join(os.path.dirname(__file__), "..", "..", "python"))

import descant_import

descant_import.start_recording()

import pyparsing as pp
from descant_graph import Graph
from descant_record import frames

graphs = {}


class TookTooLong(BaseException):
    pass


def took_too_long(*_):
    raise TookTooLong


def plain(value):
    if isinstance(value, pp.ParseResults):
        return {"items": [plain(each) for each in value], "names": {str(key): plain(value[key]) for key in value.keys()}}
    if isinstance(value, (list, tuple)):
        return [plain(each) for each in value]
    if isinstance(value, dict):
        return {"object": {str(key): plain(each) for key, each in value.items()}}
    if isinstance(value, float) and not math.isfinite(value):
        return {"number": json.dumps(value)}
    return value if isinstance(value, (str, int, float, type(None))) else repr(value)


def graph(source, expression):
    frames.clear()
    pp.ParserElement.set_default_whitespace_chars(" \n\t\r")
    module = descant_import.load(source)
    graphs[source, expression] = Graph(descant_import.evaluate(module, source, expression), module)
    return graphs[source, expression].as_data()


def outcome(element, text, seconds):
    """None if pyparsing has no answer: it loops for ever, or an action raises."""
    signal.setitimer(signal.ITIMER_VIRTUAL, seconds)
    try:
        return {"ok": True, "value": plain(element.parse_string(text, parse_all=True))}
    except pp.ParseBaseException:
        return {"ok": False}
    except (Exception, TookTooLong):
        return None
    finally:
        signal.setitimer(signal.ITIMER_VIRTUAL, 0)


def parse(source, expression, left_out, texts, seconds):
    """`left_out` are the actions to clear: the id of an element, and the action's index."""
    elements = graphs[source, expression].elements
    originals = [(each, each.parseAction) for each in elements]
    for index, element in enumerate(elements):
        element.parseAction = [action for at, action in enumerate(element.parseAction) if [index, at] not in left_out]
    elements[0].parse_with_tabs()
    outcomes = [outcome(elements[0], text, seconds) for text in texts]
    for element, actions in originals:
        element.parseAction = actions
    return outcomes


def texts(file):
    """What a program parses when it is run."""
    found = {}
    original = pp.ParserElement._parseNoCache

    def recording(self, text, *args, **kwargs):
        found[text] = None
        return original(self, text, *args, **kwargs)

    cached = pp.ParserElement._parseCache
    pp.ParserElement._parse = pp.ParserElement._parseNoCache = recording
    sys.argv[:] = [file]
    sys.path.insert(0, os.path.dirname(file))
    with contextlib.suppress(Exception, SystemExit):
        runpy.run_path(file, run_name="__main__")
    pp.ParserElement._parseNoCache = original
    if pp.ParserElement._parse is not cached:
        pp.ParserElement._parse = original
    return list(found)


sys.setrecursionlimit(10_000)
signal.signal(signal.SIGVTALRM, took_too_long)
questions, sys.stdin = sys.stdin, io.StringIO()
for line in questions:
    name, *arguments = json.loads(line)
    try:
        with contextlib.redirect_stdout(io.StringIO()):
            answer = {"value": {"graph": graph, "parse": parse, "texts": texts}[name](*arguments)}
    except Exception as error:
        answer = {"error": repr(error)}
    print(json.dumps(answer), flush=True)
