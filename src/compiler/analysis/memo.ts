import { rulesWithChangedValues } from "./changed-values.js";
import { NO_CHARS } from "../model/char-bits.js";
import type { Expression, RuleId } from "../model/expression.js";
import { reachable } from "../model/graph.js";
import { calleesOf } from "./calls.js";
import type { Facts, PlannedFacts } from "./facts.js";
import { FlowGraph, closureOf, type Backtrack, type Configuration } from "./flow-graph.js";
import { rulesOut } from "./keywords.js";
import { reachesAny } from "./long-runs.js";
import { CHANGES_CONTEXT, EFFECTS, READS_CONTEXT } from "./traits.js";

/** After this much work on one backtrack point, every rule that it calls is assumed to be matched twice. */
const MOST_WORK = 200_000;

/** The same for a whole grammar, which keeps the analysis of a huge one quick. */
const MOST_WORK_IN_ALL = 3_000_000;

/** Without recursion, repeats that multiply through more levels of rules than this get a memo table. */
const MOST_REPEAT_LEVELS = 2;

/** A rule with a loop that is matched again after this many points of backtracking is memoised, recursion or not. */
const FEWEST_SHARED_REPEATS = 3;

/** A rule that both sides of a backtrack can call at the same position. */
interface Repeat {
  readonly rule: RuleId;
  /** Whether it lies in a recursion, where repeats multiply and take exponential time. */
  readonly compounds: boolean;
}

/**
 * The rules that need a memo table: those that could be matched many times at one position, and those marked `@memo`.
 */
export function rulesToMemoise(facts: PlannedFacts): Set<RuleId> {
  const { grammar, calls } = facts;
  const skips = [...grammar.rules.values()].filter(({ origin }) => origin === "skip").map(({ id }) => id);
  const live = reachable([...grammar.entries, ...skips], calls.callees);
  const graph = new FlowGraph(facts, live);
  const traitsOf = (rule: RuleId): number => facts.traits(facts.rule(rule).body);

  const heights = new Map<RuleId, number>();
  const heightOf = (rules: readonly RuleId[]): number =>
    rules.reduce((most, id) => Math.max(most, heights.get(id) ?? Infinity), 0);
  for (const id of calls.groups.flat()) heights.set(id, 1 + heightOf(calls.callees(id)));

  const repeats = new Map<RuleId, Repeat[]>();
  const budget = { left: MOST_WORK_IN_ALL };
  for (const backtrack of graph.backtracks) {
    if (heightOf(calleesOf(backtrack.node)) < 2) continue;
    repeats.set(backtrack.rule, [
      ...(repeats.get(backtrack.rule) ?? []),
      ...repeatsOf(backtrack, graph, facts, budget),
    ]);
  }

  // A memoised result would be stale once an action has changed the context that the rule reads.
  const contextChanges = [...live].some((id) => traitsOf(id) & CHANGES_CONTEXT);
  const changed = rulesWithChangedValues(facts);
  const mayMemoise = (id: RuleId): boolean => !changed.has(id) && !(contextChanges && traitsOf(id) & READS_CONTEXT);
  const memoised = new Set([...live].filter((id) => facts.rule(id).memo));
  // Keeping the last outcome is cheap enough to pay where many alternatives begin with one rule.
  const repeatCounts = new Map<RuleId, number>();
  for (const { rule } of [...repeats.values()].flat()) repeatCounts.set(rule, (repeatCounts.get(rule) ?? 0) + 1);
  for (const [id, count] of repeatCounts) {
    const isLong = reachesAny(facts.rule(id).body, facts, ({ kind }) => kind === "repeat" || kind === "list");
    if (count >= FEWEST_SHARED_REPEATS && isLong && mayMemoise(id) && !(traitsOf(id) & EFFECTS)) memoised.add(id);
  }
  const levels = new Map<RuleId, number>();
  const levelOf = (id: RuleId): number => (memoised.has(id) ? 0 : (levels.get(id) ?? 0));
  for (const id of calls.groups.flat()) {
    for (const { rule, compounds } of repeats.get(id) ?? []) {
      if (mayMemoise(rule) && (compounds || levelOf(rule) >= MOST_REPEAT_LEVELS)) memoised.add(rule);
    }
    const repeated = (repeats.get(id) ?? []).filter(({ rule }) => !memoised.has(rule));
    const level = Math.max(0, ...calls.callees(id).map(levelOf), ...repeated.map(({ rule }) => levelOf(rule) + 1));
    levels.set(id, Math.min(level, MOST_REPEAT_LEVELS));
  }
  // Left-recursive rules keep their matches anyway.
  return new Set([...memoised].filter((id) => !facts.leftCycle(id)));
}

/** Walks both sides of a backtrack over the same input, as far as they can agree. */
function repeatsOf(
  { rule: owner, node, first, end, second }: Backtrack,
  graph: FlowGraph,
  facts: Facts,
  budget: { left: number },
): Repeat[] {
  const found = new Map<string, Repeat>();
  const pairs = new Map<string, [Configuration, Configuration]>();
  const add = (a: Configuration, b: Configuration): void => {
    const key = `${a.step.id} ${a.stack?.next.id} ${b.step.id} ${b.stack?.next.id}`;
    if (!pairs.has(key)) pairs.set(key, [a, b]);
  };
  const calledIn = (configurations: Configuration[]): Set<RuleId> =>
    new Set(configurations.flatMap(({ step }) => (step.kind === "call" ? [step.rule] : [])));
  type Rules = { readonly rule: RuleId; readonly below: Rules } | undefined;
  const isInCycleOf = (rule: RuleId, rules: Rules): boolean =>
    !!rules && (facts.calls.inOneCycle(rule, rules.rule) || isInCycleOf(rule, rules.below));

  add({ step: first, stack: undefined }, { step: second, stack: undefined });
  const limit = Math.max(budget.left - MOST_WORK, 0);
  for (const [a, b] of pairs.values()) {
    if (budget.left <= limit) {
      const guessed = calleesOf(node).map((rule) => ({ rule, compounds: facts.calls.recursive.has(rule) }));
      return [...found.values(), ...guessed];
    }
    const everythingSecond = closureOf(graph, b, undefined, () => true);
    const calledSecond = calledIn(everythingSecond);
    const firsts = closureOf(graph, a, end, (rule) => !calledSecond.has(rule));
    const common = new Set([...calledIn(firsts)].filter((rule) => calledSecond.has(rule)));
    const seconds = common.size === 0 ? everythingSecond : closureOf(graph, b, undefined, (rule) => !common.has(rule));
    budget.left -= firsts.length + everythingSecond.length;
    for (const { step, stack } of firsts) {
      if (step.kind === "call" && common.has(step.rule)) {
        const compounds = isInCycleOf(step.rule, { rule: owner, below: undefined }) || isInCycleOf(step.rule, stack);
        found.set(`${step.rule} ${compounds}`, { rule: step.rule, compounds });
      } else if (step.kind !== "token") continue;
      budget.left -= seconds.length / 8;
      for (const other of seconds) {
        if (step.kind === "call" && other.step.kind === "call" && other.step.rule === step.rule) {
          add({ step: step.next, stack }, { step: other.step.next, stack: other.stack });
        } else if (step.kind === "token" && other.step.kind === "token") {
          const rest = afterBoth(step.node, other.step.node, facts);
          if (!rest) continue;
          const [restA, restB] = rest;
          add(
            { step: restA ? graph.token(restA, step.next) : step.next, stack },
            { step: restB ? graph.token(restB, other.step.next) : other.step.next, stack: other.stack },
          );
        }
      }
    }
  }
  return [...found.values()];
}

/** What is left of each token once both have matched the same text; undefined if they cannot. */
function afterBoth(
  a: Expression,
  b: Expression,
  facts: Facts,
): [Expression | undefined, Expression | undefined] | undefined {
  if ((facts.first(a).chars & facts.first(b).chars) === NO_CHARS) return undefined;
  if (rulesOut(a, b, facts) || rulesOut(b, a, facts)) return undefined;
  if (a.kind !== "literal" || b.kind !== "literal") return [undefined, undefined];
  const [short, long] = a.text.length <= b.text.length ? [a, b] : [b, a];
  const fold = (text: string): string => (a.caseless || b.caseless ? text.toLowerCase() : text);
  if (!fold(long.text).startsWith(fold(short.text))) return undefined;
  const text = long.text.slice(short.text.length);
  if (text === "") return [undefined, undefined];
  if (short.wordChars?.set.has(text.codePointAt(0) ?? 0)) return undefined;
  return long === a ? [{ ...a, text }, undefined] : [undefined, { ...b, text }];
}
