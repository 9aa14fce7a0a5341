// At the end of the input pyparsing's LineEnd steps beyond the end, so it matches there once. `@end` matches any number
// of times, and as a round of a repetition not at all.

import { firstSetOfRegex } from "../../compiler/analysis/regex-first-set.js";
import { bodyOf, nodesOf, rulesOf, type Expression, type Grammar } from "./expression.js";
import { isChoice, requiredParts, solve } from "./facts.js";
import { hidesNames } from "./names.js";

/** Whether it can match at the end of the input, and beyond the end too. */
const [NOT_AT_END, AT_END, BEYOND_END] = [0, 1, 2];

export function markLineEnds(grammar: Grammar): void {
  const reach = solve(NOT_AT_END, (each, fact) => {
    if (each.op === "skipTo") return Math.min(AT_END, fact(bodyOf(each)));
    if (each.op === "and") return fact(bodyOf(each));
    if (each.op !== "terminal")
      return isChoice(each)
        ? Math.max(...each.parts.map(fact))
        : Math.min(BEYOND_END, ...requiredParts(each).map(fact));
    if (each.yields === undefined) return each.isLineEnd ? AT_END : BEYOND_END;
    return !firstSetOfRegex(each.regex).matchesEmpty ? NOT_AT_END : each.literal ? BEYOND_END : AT_END;
  });
  const endsBeyond = solve(false, (each, fact) => {
    if (each.op === "terminal") return each.yields === undefined;
    if (each.op === "and" || each.op === "not" || each.op === "skipTo") return false;
    const from = each.op === "sequence" ? each.parts.findLastIndex((part) => reach(part) === NOT_AT_END) : 0;
    return each.parts.slice(Math.max(0, from)).some(fact);
  });
  const yieldsAtEnd = solve(false, (each, fact) => {
    if (reach(each) === NOT_AT_END || ["drop", "and", "not"].includes(each.op)) return false;
    if (each.op === "terminal") return each.yields !== undefined;
    return hidesNames(each) || each.op === "combine" || each.op === "tag" || each.parts.some(fact);
  });

  const problemOf = ({ op, parts }: Expression): string | undefined => {
    if (op === "repeat" && parts.some((part) => endsBeyond(part) && yieldsAtEnd(part)))
      return "at the end of the input, pyparsing may match one more round of this repetition, an empty one";
    const isBeyond = (index: number): boolean => endsBeyond({ op: "sequence", parts: parts.slice(0, index) });
    const matchesAtEnd = (index: number): boolean => parts.slice(index).every((part) => reach(part) !== NOT_AT_END);
    if (
      op === "sequence" &&
      parts.some((part, index) => reach(part) === AT_END && matchesAtEnd(index) && isBeyond(index))
    )
      return "the end of the input may stand for two line ends here, and for only one in pyparsing";
    return undefined;
  };
  for (const rule of rulesOf(grammar))
    for (const message of new Set(nodesOf(rule.body).flatMap((each) => problemOf(each) ?? [])))
      rule.todos = [...rule.todos, { place: rule.place, message }];
}
