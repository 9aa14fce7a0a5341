"""Records what pyparsing forgets while a grammar is built: where each element was made, and from what."""

import collections
import os
import sys

import pyparsing as pp

LIBRARY = os.path.dirname(os.path.abspath(pp.__file__)) + os.sep
OWN = os.path.dirname(os.path.abspath(__file__)) + os.sep

# `helper` is the function of pyparsing that made the element, and `arguments` are those that matter of it.
Origin = collections.namedtuple("Origin", "place helper arguments")
NO_ORIGIN = Origin(None, None, None)

# Children that were an And, Or or MatchFirst of their own until streamline() put them into their parent.
Run = collections.namedtuple("Run", "start end element")

# The calls that made elements. A frame that is kept keeps its variables.
frames = {}


def is_library(code):
    return code.co_filename.startswith(LIBRARY)


def is_users(code):
    return not code.co_filename.startswith((LIBRARY, OWN, "<frozen"))


def origin_of(element):
    return getattr(element, "_descant_origin", NO_ORIGIN)


def runs_of(element):
    return getattr(element, "_descant_runs", ())


def given_name_of(element):
    """The name that the user's own code gave with set_name."""
    return getattr(element, "_descant_name", None)


def lineage_of(element):
    """The element, the one that it is a copy of, and so on."""
    while element is not None:
        yield element
        element = getattr(element, "_descant_source", None)


def _origin_at(frame):
    place = helper = arguments = None
    while frame is not None and frame not in frames:
        code = frame.f_code
        if is_users(code):
            # The place of a subclass's instance is where that was asked for.
            if code.co_name != "__init__" or not isinstance(frame.f_locals.get("self"), pp.ParserElement):
                place = place or {"file": code.co_filename, "line": frame.f_lineno}
                frames[frame] = None
        elif place is None and is_library(code) and code.co_name in ("one_of", "infix_notation", "nested_expr"):
            helper = code.co_name
            if helper == "one_of":
                arguments = {key: frame.f_locals.get(key) for key in ("symbols", "caseless", "asKeyword")}
        frame = frame.f_back
    if place is None and frame is not None:
        place = {"file": frame.f_code.co_filename, "line": frame.f_lineno}
    return Origin(place, helper, arguments)


def _runs_after(before, after):
    runs, start = [], 0
    for child in before:
        if start < len(after) and after[start] is child:
            start += 1
            continue
        runs.append(Run(start, start + len(child.exprs), child))
        runs.extend(Run(start + run.start, start + run.end, run.element) for run in runs_of(child))
        start += len(child.exprs)
    return runs


def _after(owner, method, record):
    original = getattr(owner, method)

    def recording(self, *args, **kwargs):
        result = original(self, *args, **kwargs)
        record(self, result, sys._getframe(1))
        return result

    setattr(owner, method, recording)


def start():
    """Call this before the user's module is imported."""

    def made(element, _, caller):
        element._descant_origin = _origin_at(caller)

    def copied(element, copy, caller):
        copy._descant_source = element
        _origin_at(caller)

    def named(element, _, caller):
        element._descant_name = element.customName if is_users(caller.f_code) else None

    _after(pp.ParserElement, "__init__", made)
    _after(pp.ParserElement, "copy", copied)
    for method in ("set_name", "setName"):
        if hasattr(pp.ParserElement, method):
            _after(pp.ParserElement, method, named)

    streamline = pp.ParseExpression.streamline

    def recording_streamline(self):
        before = list(self.exprs)
        result = streamline(self)
        if len(before) == 2 and len(self.exprs) > 2:
            self._descant_runs = _runs_after(before, self.exprs)
        return result

    pp.ParseExpression.streamline = recording_streamline
