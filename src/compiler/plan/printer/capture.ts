import type { SourceFacts } from "../../analysis/facts.js";
import { NO_CHARS } from "../../model/char-bits.js";
import type { SourceExpression, SourceNode } from "../../model/expression.js";
import { reachable } from "../../model/graph.js";
import { confusion, literalOf, outcomeAt } from "./confusion.js";
import { isToken, type Continuations, type Rest } from "./continuations.js";

/** After this many states, a capture is taken to be possible. */
const MOST_STATES = 3000;

/**
 * Whether `reader` might match at the start of one of `written`, by a number of tokens that is not `harmless`. It runs
 * both sides token by token. Where both are at the same rule, the parser reads what was written: if it did not, that
 * rule would be in doubt itself.
 */
export function mayCapture(
  reader: SourceExpression,
  written: readonly Rest[],
  harmless: readonly (0 | 1)[],
  machine: Continuations,
  facts: SourceFacts,
): boolean {
  const seen = new Map<Rest, Map<Rest, number>>();
  const states: [reading: Rest, writing: Rest, tokens: number][] = [];
  const add = (reading: Rest, writing: Rest, count: number): void => {
    const [known, tokens] = [seen.get(reading) ?? new Map<Rest, number>(), Math.min(count, 2)];
    const counts = known.get(writing) ?? 0;
    seen.set(reading, known.set(writing, counts | (1 << tokens)));
    if (!(counts & (1 << tokens))) states.push([reading, writing, tokens]);
  };
  const loops = new Map<SourceExpression, SourceExpression>();
  /** The parser's ways differ from the printer's only in that it takes any order. */
  const waysToRead = (node: SourceExpression): ReturnType<Continuations["waysOf"]> => {
    if (node.kind !== "anyOrder") return machine.waysOf(node);
    const loop = loops.get(node) ?? {
      kind: "repeat",
      span: node.span,
      body: machine.anyElement(node),
      min: 0,
      max: Infinity,
    };
    loops.set(node, loop);
    return [[loop]];
  };
  const mayConfuse = (token: SourceExpression, other: SourceExpression): boolean =>
    confusion(token, other, machine.isTight(other), facts) !== "never";
  const passes = ({ negative, body }: SourceNode<"lookahead">, token: SourceExpression | undefined): boolean => {
    const literal = token && literalOf(token);
    if (negative) return !literal || typeof outcomeAt(body, literal, false, facts) === "string";
    return facts.nullable(body) || (!!token && machine.firstTokens(body).some((each) => mayConfuse(each, token)));
  };
  const needsToken = (rest: Rest): boolean =>
    !!rest && "head" in rest && (!facts.nullable(rest.head) || needsToken(rest.tail));

  for (const rest of written) add(machine.prepend([reader], undefined), rest, 0);
  for (const [reading, writing, tokens] of states) {
    if (states.length > MOST_STATES) return true;
    if (!reading || "after" in reading || reading.head.kind === "commit") {
      if (!harmless.some((each) => each === tokens)) return true;
      continue;
    }
    if (writing && "after" in writing) {
      for (const rest of machine.afterRule(writing.after)) add(reading, rest, tokens);
      continue;
    }
    const { head, tail } = reading;
    const other = writing?.head;
    const wanted = facts.first(head);
    if (
      !wanted.matchesEmpty &&
      other &&
      !facts.nullable(other) &&
      (wanted.chars & facts.first(other).chars) === NO_CHARS
    )
      continue;

    const isEnd = head.kind === "anchor" && head.at === "end";
    const ways = isEnd ? undefined : waysToRead(head);
    const otherWays = other && (other.kind === "lookahead" ? [[]] : machine.waysOf(other));
    const enter = (call: SourceNode<"call">, rest: Rest): Rest => machine.prepend([machine.bodyOf(call.rule)], rest);
    if (ways) for (const way of ways) add(machine.prepend(way, tail), writing, tokens);
    else if (otherWays) for (const way of otherWays) add(reading, machine.prepend(way, writing?.tail), tokens);
    else if (head.kind === "call" && other?.kind === "call" && head.rule === other.rule) add(tail, writing?.tail, 2);
    else if (other?.kind === "call" && (head.kind !== "call" || beginsWith(other, head, facts)))
      add(reading, enter(other, writing?.tail), tokens);
    else if (head.kind === "call") add(enter(head, tail), writing, tokens);
    else if (head.kind === "lookahead") {
      if (passes(head, other)) add(tail, writing, tokens);
    } else if (!other) {
      if (facts.nullable(head)) add(tail, writing, tokens);
    } else {
      const mayBeEmpty = (token: SourceExpression): boolean =>
        facts.nullable(token) && !(token.kind === "lexeme" && token.body.kind === "anchor");
      if (mayBeEmpty(other)) add(reading, writing?.tail, tokens);
      if (!isToken(head)) continue;
      if (mayBeEmpty(head)) add(tail, writing, tokens);
      const verdict = confusion(head, other, machine.isTight(other), facts);
      if (verdict === "partly" && needsToken(tail)) return true;
      if (verdict !== "never") add(tail, writing?.tail, tokens + 1);
    }
  }
  return false;
}

function beginsWith(call: SourceNode<"call">, other: SourceNode<"call">, facts: SourceFacts): boolean {
  return reachable([call.rule], (id) => facts.headCalls(facts.rule(id).body)).has(other.rule);
}
