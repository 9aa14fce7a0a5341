import type { Tracer } from "../../../runtime/trace/trace.js";
import { analyse } from "../../compiler/analysis/analysis.js";
import { NEVER } from "../../compiler/analysis/counts.js";
import type { Checked } from "../../compiler/pipeline.js";
import type { SourceExpression, RuleId } from "../../compiler/model/expression.js";
import type { SourceRule } from "../../compiler/model/grammar.js";
import { hasAlternatives } from "../../compiler/model/kinds.js";
import { mapChildren } from "../../compiler/model/walk.js";
import type { Span } from "../../compiler/text/source.js";
import { loadChecked, traceWith } from "../load.js";

/** An alternative or an operator, as written in the grammar's own file. */
export interface Alternative {
  readonly rule: string;
  readonly span: Span;
}

export interface Example {
  readonly rule: RuleId;
  readonly input: string;
}

export interface Coverage {
  readonly total: number;
  readonly matched: number;
  /** In source order, without those that lie inside another of them. */
  readonly missed: readonly Alternative[];
}

/** Finds out which alternatives match anywhere while the examples are parsed. */
export async function coverageOf(
  checked: Checked,
  examples: readonly Example[],
  context?: () => unknown,
): Promise<Coverage> {
  const { marked, unmatched } = withMarkers(checked);
  const total = unmatched.size;
  if (examples.length > 0) {
    const parser = await loadChecked(marked, [...new Set(examples.map(({ rule }) => rule))], { trace: true });
    const tracer: Tracer = { enter: (rule) => void unmatched.delete(rule), leave() {} };
    for (const { rule, input } of examples) {
      try {
        parser.safeParse(input, traceWith(tracer, { start: rule, context: context?.() }));
      } catch {
        // What matched before an action threw still counts.
      }
    }
  }
  const sorted = [...unmatched.values()].sort((a, b) => a.span.start - b.span.start || b.span.end - a.span.end);
  const missed: Alternative[] = [];
  for (const each of sorted) if (each.span.start >= (missed.at(-1)?.span.end ?? 0)) missed.push(each);
  return { total, matched: total - unmatched.size, missed };
}

/** Ends each alternative with a call of an empty rule of its own, so that a tracer sees when it has matched. */
function withMarkers(checked: Checked): { marked: Checked; unmatched: Map<RuleId, Alternative> } {
  const { grammar, facts } = checked.analysis;
  const rules = new Map(grammar.rules);
  const unmatched = new Map<RuleId, Alternative>();
  const own = [...grammar.rules.values()].filter(({ origin }) => origin === "own");
  const soleAlternatives = new Map(
    own.flatMap(({ body }) =>
      body.kind === "choice" ? [] : [[spanKey((body.kind === "scope" ? body.body : body).span), body.span] as const],
    ),
  );

  function mark(node: SourceExpression, original: SourceExpression, span: Span): SourceExpression {
    // Spreads and arguments are copied into other rules, so only the span tells which rule an alternative was written in.
    const owner = own.find(
      (rule) => rule.span.file === span.file && rule.span.start <= span.start && span.end <= rule.span.end,
    );
    if (!owner || facts.count(original) === NEVER) return node;
    const id = `alternative ${spanKey(span)}`;
    unmatched.set(id, { rule: owner.name, span });
    rules.set(id, markerRule(id, span, owner));
    return { kind: "sequence", span: node.span, elements: [node, { kind: "call", span, rule: id }] };
  }

  const alternative = (node: SourceExpression): SourceExpression =>
    node.kind === "choice" ? instrument(node) : mark(instrument(node), node, node.span);

  /** Also marks a rule's only alternative wherever it has been spread. */
  function instrument(node: SourceExpression): SourceExpression {
    const whole = node.span.file === grammar.file ? soleAlternatives.get(spanKey(node.span)) : undefined;
    return whole ? mark(instrumentParts(node), node, whole) : instrumentParts(node);
  }

  function instrumentParts(node: SourceExpression): SourceExpression {
    if (hasAlternatives(node)) return mapChildren(node, alternative);
    if (node.kind !== "infix") return mapChildren(node, instrument);
    const operators = node.operators.map((each) => ({
      ...each,
      body: mark(instrument(each.body), each.body, each.span),
    }));
    return { ...node, operand: instrument(node.operand), operators };
  }

  for (const rule of grammar.rules.values()) {
    rules.set(rule.id, { ...rule, body: instrument(rule.body) });
  }
  const analysis = analyse({ ...grammar, rules, printer: undefined, stream: undefined });
  return { marked: { ...checked, analysis }, unmatched };
}

function spanKey({ start, end }: Span): string {
  return `${start}-${end}`;
}

function markerRule(id: RuleId, span: Span, { style }: SourceRule): SourceRule {
  const body: SourceExpression = { kind: "sequence", span, elements: [] };
  return {
    id,
    role: "plain",
    source: id,
    name: id,
    qualifiedName: id,
    title: id,
    origin: "imported",
    instance: false,
    span,
    nameSpan: span,
    memo: false,
    skip: undefined,
    style,
    body,
  };
}
