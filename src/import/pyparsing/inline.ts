import { components, cycles } from "../../compiler/model/graph.js";
import { callsIn, nodesOf, rewritten, rulesOf, type Expression, type Grammar, type Rule } from "./expression.js";

/** A nameless rule up to this many characters long is written out at each of its uses. */
const SHORT = 24;

function lengthOf(expression: Expression): number {
  const own = (each: Expression): number => {
    if (each.op === "terminal") return each.piece.text.length;
    return each.op === "call" ? (each.rule.name?.length ?? 10) : each.op === "action" ? each.code.length : 2;
  };
  return nodesOf(expression).reduce((sum, each) => sum + own(each), 0);
}

export function usesIn(rules: readonly Rule[]): Map<Rule, number> {
  const uses = new Map<Rule, number>();
  for (const rule of rules.flatMap(({ body }) => callsIn(body))) uses.set(rule, (uses.get(rule) ?? 0) + 1);
  return uses;
}

/** Writes rules that have no name in their places. One with a TODO stays, for its action to be added to. */
export function inlineRules(grammar: Grammar): boolean {
  const rules = rulesOf(grammar);
  const uses = usesIn(rules);
  // A Forward and its element often have one name.
  for (const { name, body } of rules)
    if (body.op === "call" && body.rule.name === name && uses.get(body.rule) === 1) body.rule.name = undefined;
  const isLevel = (rule: Rule): boolean => rule.body.op === "infix" && uses.get(rule) === 1;
  const open = new Set(
    rules.filter((each) => each.name === undefined && uses.has(each) && (each.todos.length === 0 || isLevel(each))),
  );
  const openCalls = ({ body }: Rule): Rule[] => callsIn(body).filter((each) => open.has(each));
  for (let loops = cycles(open, openCalls); loops.length > 0; loops = cycles(open, openCalls))
    for (const loop of loops) open.delete(loop.reduce((a, b) => ((uses.get(b) ?? 0) > (uses.get(a) ?? 0) ? b : a)));

  let hasChanged = false;
  // A rule comes after those that it calls.
  for (const rule of [...components(open, openCalls).flat(), ...rules.filter((each) => !open.has(each))])
    rule.body = rewritten(rule.body, (each) => {
      if (each.op !== "call" || !open.has(each.rule)) return each;
      const { body, todos } = each.rule;
      if (uses.get(each.rule) !== 1 && (todos.length > 0 || (lengthOf(body) > SHORT && body.op !== "call")))
        return each;
      hasChanged = true;
      rule.todos = [...todos, ...rule.todos];
      if (each.rule.hint !== undefined && rule.body === each) rule.hint ??= each.rule.hint;
      return body;
    });
  return hasChanged;
}
