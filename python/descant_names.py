"""Finds what the author called each element."""

import collections
import re

import pyparsing as pp

from descant_record import frames, given_name_of, lineage_of


def _elements_in(variables):
    for name, value in list(variables.items()):
        if isinstance(value, pp.ParserElement) and name.strip("_"):
            yield name, value
        elif name in ("self", "cls"):
            attributes = getattr(value, "__dict__", {})
            yield from ((key, each) for key, each in attributes.items() if isinstance(each, pp.ParserElement))


def _first_names(pairs):
    names = {}
    for name, element in pairs:
        names.setdefault(id(element), name)
    return names


# Of `oneOf` and `one_of`, the second.
_LIBRARY = _first_names(
    sorted(
        (pair for owner in (pp, pp.pyparsing_common) for pair in _elements_in(vars(owner))),
        key=lambda pair: not pair[0].islower(),
    )
)


def library_name_of(element):
    """The name that pyparsing exports it under, or the element that it is a copy of."""
    return next((_LIBRARY[id(each)] for each in lineage_of(element) if id(each) in _LIBRARY), None)


class Names:
    def __init__(self, module, elements):
        used = {id(each) for element in elements for each in lineage_of(element)}
        calls = collections.defaultdict(list)
        for frame in frames:
            pairs = [pair for pair in _elements_in(frame.f_locals) if id(pair[1]) in used]
            if pairs:
                calls[frame.f_code].append(pairs)
        # A function that made several parts of the grammar has the same variables for all of them.
        in_calls = [pair for each in calls.values() if len(each) == 1 for pair in each[0]]
        self._variables = _first_names([*_elements_in(vars(module)), *in_calls])

    def _is_named(self, element):
        return id(element) in self._variables or id(element) in _LIBRARY

    def describe(self, element):
        """The rule's name, and how many of the element's actions belong to that rule and not to this use of it."""
        lineage = list(lineage_of(element))
        given = given_name_of(element)
        if given and re.search(r"[^\W\d_]", given):
            lineage = [each for each in lineage if given_name_of(each) == given]
        else:
            given = None
        named = [each for each in lineage if self._is_named(each)]
        # `left = operand("left")` is a use of `operand`.
        owner = next((each for each in named if not each.resultsName), named[0] if named else None)
        if owner is None and given is None:
            return {"ownActions": len(element.parseAction)}
        owner = lineage[-1] if owner is None else owner
        variable = self._variables.get(id(owner))
        shared = 0
        for own, inherited in zip(element.parseAction, owner.parseAction):
            if own is not inherited:
                break
            shared += 1
        return {
            "name": given or variable or _LIBRARY[id(owner)],
            "isLibraryName": not given and (not variable or getattr(pp, variable, None) is owner),
            "ownActions": shared if shared == len(owner.parseAction) else len(element.parseAction),
        }
