import type { Analysis } from "../../analysis/analysis.js";
import type { RuleId, SourceExpression } from "../../model/expression.js";
import type { SourceRule } from "../../model/grammar.js";
import { reachable } from "../../model/graph.js";
import { planValue, writerOfRule } from "./expressions.js";
import { Planner } from "./site.js";
import { stepsIn, type Doubt, type Step, type TokenRow, type Writer } from "./steps.js";
import type { RecordKind } from "./value-kinds.js";

/** The functions of a compiled printer. */
export interface PrinterPlan {
  readonly entries: ReadonlyMap<RuleId, Writer>;
  /** Where there are any, the module also carries the search. Each rule has at most one. */
  readonly doubts: readonly Doubt[];
  /** The rules to add to the grammar as entries, for the printer's own copy of the parser. */
  readonly readers: readonly SourceRule[];
  /** The tokens that may come directly after a test, and those of them that it may refuse. */
  readonly tested: ReadonlySet<SourceExpression>;
  readonly refusable: ReadonlySet<SourceExpression>;
  readonly contested: ReadonlySet<TokenRow>;
  readonly rivalNames: ReadonlyMap<RecordKind, ReadonlySet<string>>;
}

/** The tokens that something else is tried in place of, should they refuse a text. */
function contestedTokens(entries: Iterable<Writer>): Set<TokenRow> {
  const inside = (step: Step): readonly Step[] => ("writer" in step ? [step.writer.body] : stepsIn(step));
  const all = reachable(
    [...entries].map(({ body }) => body),
    inside,
  );
  const retried = [...all].flatMap((step) => {
    if (step.kind === "choice") return step.branches.slice(0, -1).flatMap(({ body, isFinal }) => (isFinal ? [] : body));
    // A number has a usual spelling; other values have none.
    return (step.kind === "loop" && !step.isLast) || (step.kind === "convert" && step.code !== "Number") ? step : [];
  });
  return new Set([...reachable(retried, inside)].flatMap((step) => (step.kind === "text" ? step.token : [])));
}

export function planPrinter(analysis: Analysis): PrinterPlan {
  const { grammar, facts } = analysis;
  const planner = new Planner(analysis);
  const writerOfEntry = (id: RuleId): Writer => {
    const { body, nameSpan: span } = facts.rule(id);
    if (facts.shape(body) === "one") return writerOfRule(id, "value", { planner });
    const call = { kind: "call", span, rule: id } as const;
    return planner.writer(
      call,
      "entry",
      { supply: "value", rule: id, part: call, field: "result" },
      undefined,
      (site) => planValue(call, site),
    );
  };
  const entries = new Map(grammar.entries.map((id) => [id, writerOfEntry(id)]));
  planner.finish();

  const doubts = new Map<RuleId, Doubt>();
  for (const writer of reachable(entries.values(), ({ callees }) => callees))
    for (const each of writer.doubts) if (!doubts.has(each.rule)) doubts.set(each.rule, each);
  const { readers, conflicts, rivalNames } = planner;
  return {
    entries,
    doubts: [...doubts.values()],
    readers: readers.rules,
    tested: conflicts.tested,
    refusable: conflicts.refusable,
    rivalNames,
    contested: contestedTokens(entries.values()),
  };
}
