import { CharSet } from "refa";
import { all, alwaysMatches, canBeEmpty, not, type Pattern } from "./pattern.js";

const END_OF_INPUT = 0x110000;
const HORIZON = 12;

/** What each of the next few characters must be one of. Of those further on nothing is known. */
type Ahead = readonly CharSet[];

/** What comes after a pattern. */
export interface Sequel {
  readonly ahead: Ahead;
  /** It cannot fail, so nothing ever backtracks from it. */
  readonly certain: boolean;
}

export const NOTHING_MORE: Sequel = { ahead: [], certain: true };

/**
 * Makes a backtracking engine match `pattern` as a PEG would. A choice or a loop stays plain where its second thoughts
 * are sure to fail on the text that its first thought matched; otherwise it becomes atomic.
 */
export function harden(pattern: Pattern, sequel: Sequel): Pattern {
  switch (pattern.kind) {
    case "all": {
      const items: Pattern[] = [];
      for (const item of pattern.items.toReversed()) {
        items.push(harden(item, sequel));
        sequel = { ahead: aheadOf(item, sequel.ahead), certain: sequel.certain && alwaysMatches(item) };
      }
      return all(...items.reverse());
    }
    case "any":
      if (!sequel.certain && !excludeEachOther(pattern.items, sequel.ahead)) return atomic(pattern);
      return { ...pattern, items: pattern.items.map((item) => harden(item, sequel)) };
    case "loop":
      return hardenLoop(pattern, sequel);
    case "look":
      return { ...pattern, body: harden(pattern.body, NOTHING_MORE) };
    case "regex":
      return sequel.certain || isSingleMinded(pattern.body, sequel.ahead)
        ? pattern.body
        : { kind: "atomic", body: pattern.body };
    default:
      return pattern;
  }
}

function atomic(pattern: Pattern): Pattern {
  return { kind: "atomic", body: harden(pattern, NOTHING_MORE) };
}

function hardenLoop(loop: Extract<Pattern, { kind: "loop" }>, sequel: Sequel): Pattern {
  const { body, min, max } = loop;
  if (!sequel.certain && min !== max && !areDisjoint(startOf(body), sequel.ahead)) {
    return body.kind === "set" && max === Infinity ? all(loop, not(body)) : atomic(loop);
  }
  // A regex refuses an empty round, and would search the body for another match.
  const certain = sequel.certain && min <= 1 && !canBeEmpty(body);
  return { ...loop, body: harden(body, { ahead: canBeEmpty(body) ? [] : afterRound(loop, sequel.ahead), certain }) };
}

/** Whether only the first match of a backtracking pattern can be followed by `ahead`. */
function isSingleMinded(pattern: Pattern, ahead: Ahead): boolean {
  switch (pattern.kind) {
    case "all":
      return pattern.items.toReversed().every((item) => {
        const after = ahead;
        ahead = aheadOf(item, after);
        return isSingleMinded(item, after);
      });
    case "any":
      return excludeEachOther(pattern.items, ahead) && pattern.items.every((item) => isSingleMinded(item, ahead));
    case "loop": {
      const hasOneEnd = pattern.min === pattern.max || (!pattern.lazy && areDisjoint(startOf(pattern.body), ahead));
      return hasOneEnd && isSingleMinded(pattern.body, afterRound(pattern, ahead));
    }
    case "capture":
      return isSingleMinded(pattern.body, ahead);
    default:
      return true;
  }
}

function excludeEachOther(alternatives: readonly Pattern[], ahead: Ahead): boolean {
  return alternatives.every((later, index) => {
    const instead = aheadOf(later, ahead);
    return alternatives.slice(0, index).every((earlier) => areDisjoint(startOf(earlier), instead));
  });
}

function afterRound({ body, max }: Extract<Pattern, { kind: "loop" }>, ahead: Ahead): Ahead {
  return max === 1 ? ahead : either(startOf(body), ahead);
}

const starts = new WeakMap<Pattern, Ahead>();

function startOf(pattern: Pattern): Ahead {
  const start = starts.get(pattern) ?? aheadOf(pattern, []);
  starts.set(pattern, start);
  return start;
}

/** What is ahead where `pattern` matches and `after` follows it. */
function aheadOf(pattern: Pattern, after: Ahead): Ahead {
  switch (pattern.kind) {
    case "set":
      return [pattern.set.resize(END_OF_INPUT), ...after.slice(0, HORIZON)];
    case "all":
      return pattern.items.reduceRight((rest, item) => aheadOf(item, rest), after);
    case "any":
      return pattern.items.length === 0 ? [] : pattern.items.map((item) => aheadOf(item, after)).reduce(either);
    case "loop": {
      const round = aheadOf(pattern.body, afterRound(pattern, after));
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
    default:
      return aheadOf(pattern.body, after);
  }
}

function either(a: Ahead, b: Ahead): Ahead {
  return a.flatMap((set, index) => (b[index] ? [set.union(b[index])] : []));
}

function areDisjoint(a: Ahead, b: Ahead): boolean {
  return a.some((set, index) => b[index]?.isDisjointWith(set));
}
