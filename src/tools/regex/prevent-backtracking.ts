import { all, alwaysMatches, canBeEmpty, not, type Pattern } from "./pattern.js";
import { CharSet } from "../../compiler/model/regex-libraries.cjs";

const END_OF_INPUT = 0x110000;
const MOST_LOOKAHEAD = 12;

/** The possible characters at each of the next few positions. Nothing is known of later ones. */
type Lookahead = readonly CharSet[];

/** What comes after a pattern. */
export interface Continuation {
  readonly ahead: Lookahead;
  /** It cannot fail, so nothing ever backtracks from it. */
  readonly cannotFail: boolean;
}

export const NOTHING_MORE: Continuation = { ahead: [], cannotFail: true };

/**
 * Makes a backtracking engine match `pattern` as a PEG would. A choice or a loop stays plain where backtracking into it
 * is sure to fail on the text that it matched first; otherwise it becomes atomic.
 */
export function preventBacktracking(pattern: Pattern, continuation: Continuation): Pattern {
  switch (pattern.kind) {
    case "all": {
      const parts: Pattern[] = [];
      for (const part of pattern.parts.toReversed()) {
        parts.push(preventBacktracking(part, continuation));
        continuation = {
          ahead: lookaheadOf(part, continuation.ahead),
          cannotFail: continuation.cannotFail && alwaysMatches(part),
        };
      }
      return all(...parts.reverse());
    }
    case "any":
      if (!continuation.cannotFail && !excludeEachOther(pattern.parts, continuation.ahead)) return atomic(pattern);
      return { ...pattern, parts: pattern.parts.map((part) => preventBacktracking(part, continuation)) };
    case "loop":
      return preventInLoop(pattern, continuation);
    case "look":
      return { ...pattern, body: preventBacktracking(pattern.body, NOTHING_MORE) };
    case "regex":
      return continuation.cannotFail || isDeterministic(pattern.body, continuation.ahead)
        ? pattern.body
        : { kind: "atomic", body: pattern.body };
    case "set":
    case "edge":
    case "atomic":
    case "capture":
    case "reference":
      return pattern;
  }
}

function atomic(pattern: Pattern): Pattern {
  return { kind: "atomic", body: preventBacktracking(pattern, NOTHING_MORE) };
}

function preventInLoop(loop: Extract<Pattern, { kind: "loop" }>, continuation: Continuation): Pattern {
  const { body, min, max } = loop;
  if (!continuation.cannotFail && min !== max && !areDisjoint(startOf(body), continuation.ahead)) {
    return body.kind === "set" && max === Infinity ? all(loop, not(body)) : atomic(loop);
  }
  // A regex refuses an empty round, and would search the body for another match.
  const cannotFail = continuation.cannotFail && min <= 1 && !canBeEmpty(body);
  return {
    ...loop,
    body: preventBacktracking(body, {
      ahead: canBeEmpty(body) ? [] : afterRound(loop, continuation.ahead),
      cannotFail,
    }),
  };
}

/** Whether only the first match of a backtracking pattern can be followed by `ahead`. */
function isDeterministic(pattern: Pattern, ahead: Lookahead): boolean {
  switch (pattern.kind) {
    case "all":
      return pattern.parts.toReversed().every((part) => {
        const after = ahead;
        ahead = lookaheadOf(part, after);
        return isDeterministic(part, after);
      });
    case "any":
      return excludeEachOther(pattern.parts, ahead) && pattern.parts.every((part) => isDeterministic(part, ahead));
    case "loop": {
      const hasOneEnd = pattern.min === pattern.max || (!pattern.lazy && areDisjoint(startOf(pattern.body), ahead));
      return hasOneEnd && isDeterministic(pattern.body, afterRound(pattern, ahead));
    }
    case "capture":
      return isDeterministic(pattern.body, ahead);
    case "set":
    case "look":
    case "edge":
    case "regex":
    case "atomic":
    case "reference":
      return true;
  }
}

function excludeEachOther(alternatives: readonly Pattern[], ahead: Lookahead): boolean {
  return alternatives.every((later, index) => {
    const instead = lookaheadOf(later, ahead);
    return alternatives.slice(0, index).every((earlier) => areDisjoint(startOf(earlier), instead));
  });
}

function afterRound({ body, max }: Extract<Pattern, { kind: "loop" }>, ahead: Lookahead): Lookahead {
  return max === 1 ? ahead : either(startOf(body), ahead);
}

const starts = new WeakMap<Pattern, Lookahead>();

function startOf(pattern: Pattern): Lookahead {
  const start = starts.get(pattern) ?? lookaheadOf(pattern, []);
  starts.set(pattern, start);
  return start;
}

/** What is ahead where `pattern` matches and `after` follows it. */
function lookaheadOf(pattern: Pattern, after: Lookahead): Lookahead {
  switch (pattern.kind) {
    case "set":
      return [pattern.set.resize(END_OF_INPUT), ...after.slice(0, MOST_LOOKAHEAD)];
    case "all":
      return pattern.parts.reduceRight((rest, part) => lookaheadOf(part, rest), after);
    case "any":
      return pattern.parts.length === 0 ? [] : pattern.parts.map((part) => lookaheadOf(part, after)).reduce(either);
    case "loop": {
      const round = lookaheadOf(pattern.body, afterRound(pattern, after));
      return pattern.min === 0 ? either(round, after) : round;
    }
    case "look": {
      if (pattern.behind || !pattern.negative || pattern.body.kind !== "set") return after;
      const [next = CharSet.all(END_OF_INPUT), ...rest] = after;
      return [next.without(pattern.body.set.resize(END_OF_INPUT)), ...rest];
    }
    case "edge":
      return pattern.source === "$" ? [CharSet.fromCharacter(END_OF_INPUT, END_OF_INPUT)] : after;
    case "reference":
      return [];
    case "regex":
    case "atomic":
    case "capture":
      return lookaheadOf(pattern.body, after);
  }
}

function either(a: Lookahead, b: Lookahead): Lookahead {
  return a.flatMap((set, index) => (b[index] ? [set.union(b[index])] : []));
}

function areDisjoint(a: Lookahead, b: Lookahead): boolean {
  return a.some((set, index) => b[index]?.isDisjointWith(set));
}
