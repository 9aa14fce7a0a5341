import { namesOf, node } from "../tree.js";
import { closeScope, consumed, declared, joined, nothing, visible, yielding } from "./matches.js";

const BINARY = ["left", "right", "none", "chain"];
const postfixLast = (a, b) => Number(a.fixity === "postfix") - Number(b.fixity === "postfix");

/** `@infix`, by the shunting-yard method. */
export function matchInfix({ children: [operand, ...levels] }, at, names, around) {
  const env = { ...around, outer: visible(names, around) };
  const operators = levels.flatMap(({ fixity, children }, level) =>
    children.map((each) => {
      const scope = each.kind === "tag" || each.kind === "action" ? each : node("scope", [each]);
      return { fixity, level, scope, body: scope.children[0] };
    }),
  );

  function longestOperator(fixities, from) {
    let best;
    for (const operator of operators.filter(({ fixity }) => fixities.includes(fixity)).sort(postfixLast)) {
      const match = env.match(operator.body, from, new Map(), env);
      const isAllowed = BINARY.includes(operator.fixity) ? match : consumed(match);
      if (isAllowed && (!best || match.end > best.match.end)) best = { ...operator, match };
    }
    return best;
  }

  function prefixedOperand(from) {
    const prefix = longestOperator(["prefix"], from);
    const rest = prefix && prefixedOperand(prefix.match.end);
    if (rest) return { ...rest, prefixes: [prefix, ...rest.prefixes] };
    const match = env.match(operand, from, new Map(), env);
    return match && { prefixes: [], match: yielding(match, env.valueOf(operand, match.tokens)) };
  }

  function apply({ scope, body, match }, parts, operands) {
    const hasOp = namesOf(body).length === 0 && match.tokens.length > 0;
    const own = hasOp ? [["op", env.valueOf(body, match.tokens)]] : declared(match.names, body);
    const given = Object.entries(operands).map(([name, { tokens }]) => [name, tokens[0]]);
    const whole = { ...parts.reduce(joined), names: new Map([...own, ...given]) };
    return yielding(whole, closeScope(scope, whole, env));
  }

  /** Gives `right` to the waiting operators for as long as `isDue` holds. */
  function reduce(waiting, right, isDue) {
    const top = waiting.at(-1);
    if (!top || !isDue(top)) return [waiting, right];
    const { fixity, left, match } = top;
    const chain = () => ((all) => yielding(all, all.tokens))([left, match, right].reduce(joined));
    const result =
      fixity === "prefix"
        ? apply(top, [match, right], { operand: right })
        : fixity === "chain"
          ? chain()
          : apply(top, [left, match, right], { left, right });
    return reduce(waiting.slice(0, -1), result, isDue);
  }

  const first = prefixedOperand(at);
  if (!first) return undefined;
  let [waiting, current] = [first.prefixes, first.match];
  for (;;) {
    let operator = longestOperator([...BINARY, "postfix"], current.end); // On a tie, a binary one.
    if (operator && operator.fixity !== "postfix") {
      const { level, fixity, match } = operator;
      const isDue = (top) => top.level < level || (top.level === level && fixity === "left");
      const [rest, left] = reduce(waiting, current, isDue);
      const peer = rest.at(-1)?.level === level ? rest.at(-1) : undefined;
      if (peer && fixity === "none") break;
      const next = prefixedOperand(match.end);
      if (next && (consumed(match) || next.prefixes.length > 0 || consumed(next.match))) {
        const continues = peer && fixity === "chain";
        const entry = { ...operator, left: continues ? [peer.left, peer.match, left].reduce(joined) : left };
        [waiting, current] = [[...(continues ? rest.slice(0, -1) : rest), entry, ...next.prefixes], next.match];
        continue;
      }
      operator = longestOperator(["postfix"], current.end);
    }
    if (!operator) break;
    [waiting, current] = reduce(waiting, current, (top) => top.level < operator.level);
    current = apply(operator, [current, operator.match], { operand: current });
  }
  const [, result] = reduce(waiting, current, () => true);
  return { ...joined(nothing(at), result), names };
}
