import type { SourceFacts } from "../../analysis/facts.js";
import type { SourceExpression, SourceNode, RuleId } from "../../model/expression.js";
import type { SourceRule } from "../../model/grammar.js";
import { cycles } from "../../model/graph.js";
import { isShaping, isTerminal, isTransparent, passesItemsOn } from "../../model/kinds.js";
import { alternativesOf, children, choiceOf, sequenceOf } from "../../model/walk.js";
import { flatElements } from "./layout.js";
import { fewestItems } from "./lengths.js";

/** What keeps the printer from going round a cycle of rules for ever with the same items. */
export interface RecursionGuard {
  /** The call is like that inside parentheses, and is made as seldom as will do. */
  readonly wraps: boolean;
  /** The items that must be left for what stands before the call. */
  readonly after: number;
}

/** A call whose items become those of its rule. */
interface PassThroughCall {
  readonly from: RuleId;
  readonly call: SourceNode<"call">;
  readonly itemsBefore: number;
  readonly itemsAfter: number;
  readonly enclosed: boolean;
}

export function recursionGuards(facts: SourceFacts): ReadonlyMap<SourceExpression, RecursionGuard> {
  const fewest = fewestItems(facts);
  const sum = (elements: readonly SourceExpression[]): number =>
    elements.reduce((total, element) => total + fewest(element), 0);

  /** `resultName` is set inside a scope that gives the value of that name, where only the name's items pass. */
  function passThroughCalls(
    node: SourceExpression,
    around: Omit<PassThroughCall, "call">,
    resultName?: string,
  ): PassThroughCall[] {
    if (isTerminal(node)) return [];
    if (isShaping(node) || node.kind === "drop") {
      return resultName === undefined && node.kind !== "ungroup" ? [] : passThroughCalls(node.body, around, resultName);
    }
    switch (node.kind) {
      case "call":
        return resultName === undefined ? [{ ...around, call: node }] : [];
      case "sequence":
      case "anyOrder":
        return node.elements.flatMap((element, index, elements) => {
          const [before, after] =
            resultName === undefined ? [elements.slice(0, index), elements.slice(index + 1)] : [[], []];
          const enclosed = around.enclosed || elements.some((other) => other !== element && !facts.nullable(other));
          const [itemsBefore, itemsAfter] = [around.itemsBefore + sum(before), around.itemsAfter + sum(after)];
          return passThroughCalls(element, { from: around.from, itemsBefore, itemsAfter, enclosed }, resultName);
        });
      case "scope": {
        const { result } = node;
        if (resultName !== undefined || result.kind === "constant") return [];
        const name =
          result.kind === "name" ? result.name : result.kind === "code" ? [...result.code.mentions][0] : undefined;
        return name === undefined ? [] : passThroughCalls(node.body, around, name === "$value" ? undefined : name);
      }
      case "bind":
        return passThroughCalls(node.body, around, node.name === resultName ? undefined : resultName);
      case "infix":
        return passThroughCalls(node.operand, around, resultName);
      case "anchor":
      case "aligned":
      case "error":
      case "condition":
      case "lookahead":
      case "skipTo":
        return [];
      case "lexeme":
      case "commit":
      case "choice":
      case "longest":
      case "optional":
      case "repeat":
      case "list":
      case "indented":
      case "recover":
        return children(node).flatMap((child) => passThroughCalls(child, around, resultName));
    }
  }

  const all = [...facts.grammar.rules.values()].flatMap(({ id, body }) =>
    passThroughCalls(body, { from: id, itemsBefore: 0, itemsAfter: 0, enclosed: false }),
  );
  const circular = inCycles(all);
  const idle = inCycles(circular.filter(({ itemsBefore, itemsAfter }) => itemsBefore + itemsAfter === 0));
  const wrapping = new Set([
    ...idle.filter(({ enclosed }) => enclosed),
    ...inCycles(idle.filter(({ enclosed }) => !enclosed)),
  ]);
  return new Map(circular.map((each) => [each.call, { wraps: wrapping.has(each), after: each.itemsBefore }]));
}

function inCycles(passThroughCalls: readonly PassThroughCall[]): PassThroughCall[] {
  const callees = new Map<RuleId, RuleId[]>();
  for (const { from, call } of passThroughCalls) callees.set(from, [...(callees.get(from) ?? []), call.rule]);
  const cycleOf = new Map(
    cycles(callees.keys(), (id) => callees.get(id) ?? []).flatMap((cycle) => cycle.map((id) => [id, cycle] as const)),
  );
  return passThroughCalls.filter(({ from, call }) => cycleOf.has(from) && cycleOf.get(from) === cycleOf.get(call.rule));
}

/**
 * A rule that lists items by calling itself last, as a loop. The printer works from the end, where it would have to
 * guess how deep such a rule goes.
 */
export function tailCallsAsLoop({ id, body }: SourceRule, facts: SourceFacts): SourceExpression | undefined {
  /** `node` in the rounds before the last, which reach the call, or in the last, which does not. */
  function round(node: SourceExpression, isLast: boolean): SourceExpression | undefined {
    const { span } = node;
    const elements = flatElements(node);
    const tail = elements.at(-1);
    if (node.kind === "call" && node.rule === id) return isLast ? undefined : sequenceOf([], span);
    if (node.kind === "optional") {
      const inner = round(node.body, isLast);
      return !isLast ? inner : inner ? { ...node, body: inner } : sequenceOf([], span);
    }
    if (node.kind === "choice") {
      const alternatives = node.alternatives.flatMap((each) => round(each, isLast) ?? []);
      return alternatives.length > 0 ? choiceOf(alternatives, span) : undefined;
    }
    if (!tail || tail === node) return isLast ? node : undefined;
    const rest = round(tail, isLast);
    return rest && sequenceOf([...elements.slice(0, -1), rest], span);
  }

  const [again, last] = facts.shape(body) === "many" ? [round(body, false), round(body, true)] : [];
  if (!again || !last || fewestItems(facts)(again) === 0) return undefined;
  return sequenceOf([{ kind: "repeat", span: body.span, body: again, min: 0, max: Infinity }, last], body.span);
}

/** A rule that begins with itself, as its other alternatives and then a loop over the rests of the recursive ones.
 * That matches the same, and `hasSameItems` unless one of those makes something of its items. */
export function leftCallsAsLoop({
  id,
  body,
}: SourceRule): { whole: SourceExpression; loop: SourceNode<"repeat">; hasSameItems: boolean } | undefined {
  const { span } = body;
  let hasSameItems = true;
  const restOf = (node: SourceExpression): SourceExpression[] | undefined => {
    if (isTransparent(node)) {
      const rest = restOf(node.body);
      hasSameItems &&= !rest || passesItemsOn(node);
      return rest;
    }
    if (node.kind !== "sequence") return node.kind === "call" && node.rule === id ? [] : undefined;
    const [first, ...rest] = node.elements;
    const inFirst = first && restOf(first);
    return inFirst && [...inFirst, ...rest];
  };
  const alternatives = alternativesOf(body);
  const rests = alternatives.map(restOf).flatMap((rest) => (rest ? sequenceOf(rest, span) : []));
  const seeds = alternatives.filter((each) => !restOf(each));
  if (rests.length === 0 || seeds.length === 0) return undefined;
  const loop = { kind: "repeat", span, body: choiceOf(rests, span), min: 0, max: Infinity } as const;
  return { whole: sequenceOf([choiceOf(seeds, span), loop], span), loop, hasSameItems };
}
