import { basename } from "node:path";
import { lineComments, type Conversion } from "../conversion.js";
import { keyOf, rulesOf, type Grammar } from "./expression.js";
import { removeNeedlessFlushes } from "./flushes.js";
import { GrammarWriter } from "./grammar-text.js";
import type { Graph } from "./graph.js";
import { Idioms } from "./idioms.js";
import { inlineRules } from "./inline.js";
import { markLineEnds } from "./line-ends.js";
import { Lowerer } from "./lower.js";
import { mergeEqualRules, shareRulesWithTokens } from "./merge.js";
import { separateRecursiveGroups } from "./names.js";

function simplify(grammar: Grammar): void {
  for (let hasChanged = true; hasChanged;) {
    const idioms = new Idioms();
    hasChanged = false;
    for (const rule of rulesOf(grammar)) {
      const before = keyOf(rule.body);
      idioms.rewrite(rule);
      hasChanged ||= keyOf(rule.body) !== before;
    }
    mergeEqualRules(grammar);
    shareRulesWithTokens(grammar);
    hasChanged = inlineRules(grammar) || hasChanged;
  }
}

/** `source` is the module and the expression, as the user gave them. */
export function convertPyparsing(graph: Graph, source: string): Conversion {
  const lowerer = new Lowerer(graph);
  const grammar = lowerer.grammar();
  mergeEqualRules(grammar);
  removeNeedlessFlushes(grammar);
  mergeEqualRules(grammar);
  simplify(grammar);
  markLineEnds(grammar);
  separateRecursiveGroups(grammar);

  const writer = new GrammarWriter(grammar, lowerer.wordMembers);
  const { text, todos } = writer.write();
  const notes = [
    ...(graph.keepsTabs
      ? []
      : ["pyparsing turns the input's tabs into spaces first; this parser reads them as they are"]),
    ...(lowerer.convertsDigits
      ? ["a number's digits are 0 to 9 here; pyparsing also takes those of other scripts"]
      : []),
    ...(writer.hasLists ? ["a name that lists all matches is an empty list here if it has none"] : []),
  ];
  const header = [
    `Imported from ${basename(source)}, with pyparsing ${graph.version}.`,
    ...notes.map((each) => `${each.replace(/^a/, "A")}.`),
    ...(writer.hasFlushes ? ['`~""` skips now, as pyparsing does, where what follows would not skip the same.'] : []),
  ];
  return { text: `${lineComments(header.join("\n"))}\n\n${text}`, todos, notes };
}
