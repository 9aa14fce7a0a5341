"""Describes a pyparsing grammar as plain data. src/import/pyparsing/graph.ts says what each field means."""

import re

import pyparsing as pp

from descant_actions import constant, describe_action
from descant_names import Names, library_name_of
from descant_record import origin_of, runs_of

KINDS = {
    **{
        kind: kind
        for kind in """
            Empty NoMatch Literal CaselessLiteral Keyword Word Regex QuotedString CharsNotIn White Tag
            LineStart LineEnd StringStart StringEnd WordStart WordEnd AtLineStart AtStringStart
            And Or MatchFirst Each FollowedBy PrecededBy NotAny Opt OneOrMore ZeroOrMore SkipTo
            IndentedBlock Located Combine Group Dict Suppress Forward
        """.split()
    },
    "_SingleCharLiteral": "Literal",
    "_WordRegex": "Word",
    "_ErrorStop": "ErrorStop",
    "FollowedBy>": "OperatorLookahead",
    "ParseElementEnhance": "Forward",
    "ParserElement": "NoMatch",
}

FLAGS = {"i": re.IGNORECASE, "m": re.MULTILINE, "s": re.DOTALL, "x": re.VERBOSE, "a": re.ASCII}


def _kind_of(element):
    """The nearest class that Descant knows, and the name of a class below it that matches in a way of its own."""
    custom = None
    for each in type(element).__mro__:
        if each.__module__.startswith("pyparsing") and each.__name__ in KINDS:
            return KINDS[each.__name__], custom
        if any(method in vars(each) for method in ("preParse", "parseImpl", "postParse")):
            custom = custom or each.__name__


def _either(element, *names):
    """pyparsing has renamed some attributes."""
    return next(vars(element)[name] for name in names if name in vars(element))


def _characters(characters):
    return "".join(sorted(set(characters)))


def _pattern(compiled):
    return {"pattern": compiled.pattern, "flags": "".join(key for key, bit in FLAGS.items() if compiled.flags & bit)}


def _lengths(element):
    return {"min": element.minLen, "max": None if element.maxLen >= 2**31 - 1 else element.maxLen}


def _word(element):
    has_regex = getattr(element, "re", None) is not None
    # Word's regex and its loop do not agree in these cases.
    if has_regex and (element.asKeyword or element.maxLen == 2):
        return {"kind": "Regex", **_pattern(element.re)}
    return {
        "first": _characters(_either(element, "init_chars", "initChars")),
        "rest": _characters(element.bodyChars),
        "endsWord": not has_regex and bool(element.maxSpecified or element.asKeyword),
        "startsWord": bool(element.asKeyword),
        **_lengths(element),
    }


def _quoted_string(element):
    scanner = getattr(element, "unquote_scan_re", None)
    codes = scanner and re.search(r"\((\\\\\[0-7\].*?)\)", scanner.pattern)
    unquoting = {
        "open": _either(element, "quote_char", "quoteChar"),
        "close": _either(element, "end_quote_char", "endQuoteChar"),
        "escape": _either(element, "esc_char", "escChar") or "",
        "escapedQuote": _either(element, "esc_quote", "escQuote") or "",
        "hasBlanks": bool(_either(element, "convert_whitespace_escapes", "convertWhitespaceEscapes")),
        "isOnePass": scanner is not None,
        "codes": codes[1] if codes else None,
    }
    is_unquoted = _either(element, "unquote_results", "unquoteResults")
    return {"kind": "Regex", **_pattern(element.re), "unquoting": unquoting if is_unquoted else None}


def _details(kind, element, id_of):
    if kind == "Literal":
        return {"text": element.match}
    if kind == "CaselessLiteral":
        return {"kind": "Literal", "text": element.returnString, "isCaseless": True}
    if kind == "Keyword":
        characters = _characters(_either(element, "ident_chars", "identChars"))
        return {"text": element.match, "isCaseless": bool(element.caseless), "characters": characters}
    if kind == "Word":
        return _word(element)
    if kind == "Regex":
        one_of = origin_of(element).arguments
        return {
            **_pattern(element.re),
            "oneOf": one_of and {**one_of, "caseless": bool(one_of["caseless"]), "asKeyword": bool(one_of["asKeyword"])},
            "option": "as_group_list" if element.asGroupList else "as_match" if element.asMatch else None,
        }
    if kind == "QuotedString":
        return _quoted_string(element)
    if kind == "CharsNotIn":
        return {"characters": _characters(element.notChars), **_lengths(element)}
    if kind == "White":
        return {"characters": _characters(element.matchWhite), **_lengths(element)}
    if kind in ("WordStart", "WordEnd"):
        return {"characters": _characters(element.wordChars)}
    if kind == "LineStart":
        return {"characters": _characters(element.skipper.whiteChars | (element.orig_whiteChars & {"\n"}))}
    if kind == "Tag":
        return {"text": element.tag_name, "constant": constant(element.tag_value)}
    if kind == "Opt" and type(element.defaultValue).__name__ != "_NullToken":
        return {"hasDefault": True, "constant": constant(element.defaultValue)}
    if kind in ("OneOrMore", "ZeroOrMore") and element.not_ender is not None:
        return {"stop": id_of(element.not_ender.expr)}
    if kind == "SkipTo":
        if hasattr(element, "ignorer"):
            over = element.ignorer.ignoreExprs
        else:
            over = [] if element.ignoreExpr is None else [element.ignoreExpr]
        return {
            "includesTarget": bool(element.includeMatch),
            "stop": None if element.failOn is None else id_of(element.failOn),
            "over": [id_of(each) for each in over],
        }
    if kind == "Combine":
        return {"text": element.joinString, "isAdjacent": bool(element.adjacent)}
    if kind in ("Group", "Dict"):
        return {"isPlain": bool(getattr(element, "_asPythonList", None) or getattr(element, "_asPythonDict", None))}
    if kind == "IndentedBlock":
        return {"isGrouped": bool(getattr(element, "_grouped", True))}
    if kind == "PrecededBy":
        return {"isExact": element.exact}
    return {}


def _without_none(fields):
    """A constant's value may be None."""
    return {
        key: _without_none(value) if isinstance(value, dict) else value
        for key, value in fields.items()
        if value is not None or key == "value"
    }


class Graph:
    """`elements` are pyparsing's objects, in the order of their ids."""

    def __init__(self, root, module):
        self.elements, self._ids, self._described = [], {}, []
        self._id_of(root)
        # The list grows while it is read.
        for element in self.elements:
            self._described.append(self._describe(element))
        self._names = Names(module, [*self.elements, *(run.element for each in self.elements for run in runs_of(each))])
        for element, fields in zip(self.elements, self._described):
            fields.update(self._names.describe(element))
            if fields["kind"] != "Each":
                fields["children"] = self._with_runs(fields, 0, len(fields["children"]), list(runs_of(element)))

    def _id_of(self, element):
        if id(element) not in self._ids:
            self._ids[id(element)] = len(self.elements)
            self.elements.append(element.streamline())
        return self._ids[id(element)]

    def _describe(self, element):
        kind, custom = _kind_of(element)
        children = element.exprs if isinstance(element, pp.ParseExpression) else [getattr(element, "expr", None)]
        origin = origin_of(element)
        return {
            "kind": kind,
            "children": [self._id_of(each) for each in children if isinstance(each, pp.ParserElement)],
            "white": _characters(element.whiteChars) if element.skipWhitespace else "",
            "ignores": [self._id_of(each) for each in element.ignoreExprs],
            "callsPreParse": bool(element.callPreparse),
            "resultsName": None if element.resultsName in (None, "") else str(element.resultsName),
            "listsAll": not element.modalResults,
            "savesList": bool(element.saveAsList),
            "actions": [_without_none(describe_action(each, self._id_of)) for each in element.parseAction],
            "hasFailAction": element.failAction is not None,
            "customClass": custom,
            "place": origin.place,
            "helper": origin.helper,
            "libraryName": library_name_of(element),
            **_details(kind, element, self._id_of),
        }

    def _with_runs(self, parent, start, end, runs):
        """Those children of `parent`, with each run that has a name made an element again. Outer runs come first."""
        children, position = [], start
        while runs and runs[0].start < end:
            run = runs.pop(0)
            naming, helper = self._names.describe(run.element), origin_of(run.element).helper
            inside = parent["children"][run.start : run.end]
            # `a - b` goes on to the end of the sequence that it was put into.
            stops = any(self._described[each]["kind"] == "ErrorStop" for each in inside)
            is_operand = helper == "infix_notation" and parent["kind"] == "MatchFirst"
            if ("name" not in naming and not is_operand) or (stops and run.end < len(parent["children"])):
                continue
            fields = {
                **{key: parent[key] for key in ("kind", "listsAll", "savesList")},
                **{"white": "", "ignores": [], "callsPreParse": False, "actions": [], "isRun": True},
                **{**naming, "ownActions": 0, "helper": helper, "place": origin_of(run.element).place},
                "libraryName": library_name_of(run.element),
                "children": self._with_runs(parent, run.start, run.end, runs),
            }
            children += [*parent["children"][position : run.start], len(self._described)]
            self._described.append(fields)
            position = run.end
        return children + parent["children"][position:end]

    def as_data(self):
        return {
            "version": pp.__version__,
            "white": _characters(pp.ParserElement.DEFAULT_WHITE_CHARS),
            "keepsTabs": bool(self.elements[0].keepTabs),
            "elements": [_without_none(each) for each in self._described],
        }
