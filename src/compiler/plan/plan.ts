import { Facts, type SourceFacts } from "../analysis/facts.js";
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
import { withPrintReaders } from "./print-readers.js";

/** A grammar in which all that decides results and errors is explicit. The optimiser starts from here. */
export interface Plan {
  readonly grammar: PlannedGrammar;
  /** What errors leave out where each label is expected. */
  readonly hidden: ReadonlyMap<string, readonly string[]>;
  readonly silentPairs: readonly Pair[];
  readonly hints: Hints;
  readonly editor: EditorPlan | undefined;
}

export function planMatching(facts: SourceFacts): Plan {
  const separated = new Facts(preferLongestRecursion(new Facts(separateLexicalRules(withPrintReaders(facts)))));
  const recording = new Facts(insertFailureRecords(new Facts(allowMissingItems(separated))));
  const grammar = countNesting(new Facts(loopLeftRecursion(recording)));
  return {
    grammar,
    editor:
      grammar.editor &&
      planEditor(
        grammar,
        facts.grammar.entries.map((id) => idInRole(id, "entry")),
      ),
    hidden: hiddenByLabels(recording),
    silentPairs: silentPairs(recording.grammar),
    hints: hintsFor(separated, recording),
  };
}
