import type { Facts } from "../../analysis/facts.js";
import type { Expression, Node, RuleId } from "../../model/expression.js";
import type { Rule } from "../../model/grammar.js";
import { cycles } from "../../model/graph.js";
import { children, choiceOf, sequenceOf } from "../../model/walk.js";
import { flatItems } from "./layout.js";
import { fewestTokens } from "./lengths.js";

/** What keeps the printer from going round a cycle of rules for ever with the same tokens. */
export interface Brake {
  /** The call is like that inside parentheses, and is made as seldom as will do. */
  readonly wraps: boolean;
  /** The tokens that must be left for what stands before the call. */
  readonly after: number;
}

/** A call whose tokens become those of its rule. */
interface Passage {
  readonly from: RuleId;
  readonly call: Node<"call">;
  readonly tokensBefore: number;
  readonly tokensAfter: number;
  readonly enclosed: boolean;
}

export function brakesOfCalls(facts: Facts): ReadonlyMap<Expression, Brake> {
  const fewest = fewestTokens(facts);
  const sum = (items: readonly Expression[]): number => items.reduce((total, item) => total + fewest(item), 0);

  /** `result` is set inside a scope that gives the value of that name, where only the name's tokens pass. */
  function passages(node: Expression, around: Omit<Passage, "call">, result?: string): Passage[] {
    switch (node.kind) {
      case "call":
        return result === undefined ? [{ ...around, call: node }] : [];
      case "sequence":
      case "anyOrder":
        return node.items.flatMap((item, index, items) => {
          const [before, after] = result === undefined ? [items.slice(0, index), items.slice(index + 1)] : [[], []];
          const enclosed = around.enclosed || items.some((other) => other !== item && !facts.nullable(other));
          const [tokensBefore, tokensAfter] = [around.tokensBefore + sum(before), around.tokensAfter + sum(after)];
          return passages(item, { from: around.from, tokensBefore, tokensAfter, enclosed }, result);
        });
      case "scope": {
        const { ending } = node;
        if (result !== undefined || ending.kind === "constant") return [];
        const name =
          ending.kind === "name" ? ending.name : ending.kind === "code" ? [...ending.code.mentions][0] : undefined;
        return name === undefined ? [] : passages(node.body, around, name === "$value" ? undefined : name);
      }
      case "bind":
        return passages(node.body, around, node.name === result ? undefined : result);
      case "infix":
        return passages(node.operand, around, result);
      case "drop":
      case "text":
      case "combine":
      case "group":
      case "dict":
      case "located":
        return result === undefined ? [] : passages(node.body, around, result);
      case "lookahead":
      case "skipTo":
        return [];
      default:
        return children(node).flatMap((child) => passages(child, around, result));
    }
  }

  const all = [...facts.grammar.rules.values()].flatMap(({ id, body }) =>
    passages(body, { from: id, tokensBefore: 0, tokensAfter: 0, enclosed: false }),
  );
  const circular = inCycles(all);
  const idle = inCycles(circular.filter(({ tokensBefore, tokensAfter }) => tokensBefore + tokensAfter === 0));
  const wrapping = new Set([
    ...idle.filter(({ enclosed }) => enclosed),
    ...inCycles(idle.filter(({ enclosed }) => !enclosed)),
  ]);
  return new Map(circular.map((each) => [each.call, { wraps: wrapping.has(each), after: each.tokensBefore }]));
}

function inCycles(passages: readonly Passage[]): Passage[] {
  const callees = new Map<RuleId, RuleId[]>();
  for (const { from, call } of passages) callees.set(from, [...(callees.get(from) ?? []), call.rule]);
  const cycleOf = new Map(
    cycles(callees.keys(), (id) => callees.get(id) ?? []).flatMap((cycle) => cycle.map((id) => [id, cycle] as const)),
  );
  return passages.filter(({ from, call }) => cycleOf.has(from) && cycleOf.get(from) === cycleOf.get(call.rule));
}

/**
 * A rule that lists tokens by calling itself last, as a loop. The printer works from the end, where it would have to
 * guess how deep such a rule goes.
 */
export function tailCallsAsLoop({ id, body }: Rule, facts: Facts): Expression | undefined {
  /** `node` in the rounds before the last, which reach the call, or in the last, which does not. */
  function round(node: Expression, isLast: boolean): Expression | undefined {
    const { span } = node;
    const items = flatItems(node);
    const tail = items.at(-1);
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
    return rest && sequenceOf([...items.slice(0, -1), rest], span);
  }

  const [again, last] = facts.shape(body) === "many" ? [round(body, false), round(body, true)] : [];
  if (!again || !last || fewestTokens(facts)(again) === 0) return undefined;
  return sequenceOf([{ kind: "repeat", span: body.span, body: again, min: 0, max: Infinity }, last], body.span);
}
