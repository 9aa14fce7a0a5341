import type { Analysis } from "../analysis/analysis.js";
import { Facts, type PlannedFacts, type SourceFacts } from "../analysis/facts.js";
import type { PlannedGrammar } from "../model/grammar.js";
import { silentPairs, type Pair } from "./brackets.js";
import { planEditor, type EditorPlan } from "./editor/editor.js";
import { insertFailureRecords } from "./failures.js";
import { hintsFor, type Hints } from "./hints.js";
import { hiddenByLabels } from "./labels.js";
import { loopLeftRecursion } from "./left-recursion.js";
import { idInRole, separateLexicalRules } from "./lexical.js";
import { allowMissingItems } from "./missing-items.js";
import { preferLongestRecursion } from "./mutual-recursion.js";
import { countNesting } from "./nesting.js";
import { planOutlines, type OutlinePlan } from "./outline/outlines.js";
import { withPrintReaders } from "./printer/custom-readers.js";
import { planPrinter, type PrinterPlan } from "./printer/printer.js";

/** A grammar in which all that decides results and errors is explicit. The optimiser starts from here. */
export interface Plan {
  readonly grammar: PlannedGrammar;
  /** What errors leave out where each label is expected. */
  readonly hidden: ReadonlyMap<string, readonly string[]>;
  readonly silentPairs: readonly Pair[];
  readonly hints: Hints;
  readonly editor: EditorPlan | undefined;
  readonly printer: (PrinterPlan & OutlinePlan) | undefined;
}

function planGrammar(facts: SourceFacts): {
  separated: PlannedFacts;
  recording: PlannedFacts;
  grammar: PlannedGrammar;
} {
  const separated = new Facts(preferLongestRecursion(new Facts(separateLexicalRules(facts))));
  const recording = new Facts(insertFailureRecords(new Facts(allowMissingItems(separated))));
  return { separated, recording, grammar: countNesting(new Facts(loopLeftRecursion(recording))) };
}

function planPrinting(analysis: Analysis): Plan["printer"] {
  const { grammar } = analysis;
  const printer = planPrinter(analysis);
  const readers = printer.readers.map((rule) => [rule.id, rule] as const);
  const withReaders = {
    ...grammar,
    rules: new Map([...grammar.rules, ...readers]),
    entries: [...grammar.entries, ...readers.map(([id]) => id)],
    stream: undefined,
  };
  return { ...printer, ...planOutlines(planGrammar(new Facts(withReaders)).grammar, analysis) };
}

export function planMatching(analysis: Analysis): Plan {
  const { facts } = analysis;
  const { separated, recording, grammar } = planGrammar(withPrintReaders(facts));
  return {
    grammar,
    editor:
      grammar.editor &&
      planEditor(
        grammar,
        facts.grammar.entries.map((id) => idInRole(id, "entry")),
      ),
    printer: grammar.printer && planPrinting(analysis),
    hidden: hiddenByLabels(recording),
    silentPairs: silentPairs(recording.grammar),
    hints: hintsFor(separated, recording),
  };
}
