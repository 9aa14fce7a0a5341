"""Times a pyparsing grammar, without its own actions, as the imported parser has none either.

Usage: time_pyparsing.py <module> <expression>, with a JSON list of texts as input. Prints which it accepts, and the MB/s.
"""

import json
import os
import sys
import time

sys.path.insert(0, os.path.join(os.path.dirname(__file__), "..", "..", "..", "python"))

import descant_import
import pyparsing
from descant_actions import describe_action
from descant_graph import Graph

texts, output, (source, expression) = json.loads(sys.stdin.buffer.read()), sys.stdout, sys.argv[1:]
sys.stdout = open(os.devnull, "w")
sys.setrecursionlimit(10_000)
module = descant_import.load(source)
grammar = descant_import.evaluate(module, source, expression)
for element in Graph(grammar, module).elements:
    element.parseAction = [each for each in element.parseAction if describe_action(each, id)["kind"] != "other"]

accepted = [text for text in texts if grammar.matches(text)]
speeds = []
for _ in range(3):
    start = time.perf_counter()
    for text in accepted:
        grammar.parse_string(text, parse_all=True)
    speeds.append(sum(len(text.encode()) for text in accepted) / 1e6 / (time.perf_counter() - start))
json.dump({"accepted": accepted, "speed": sorted(speeds)[1], "version": pyparsing.__version__}, output)
