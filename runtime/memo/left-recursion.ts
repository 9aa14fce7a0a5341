import { FAIL, type Fail, type ParserState } from "../core/state.js";
import { memoised, type RuleBody } from "./memo.js";

/** The longest match so far of a left-recursive rule. */
interface Seed {
  result: unknown;
  end: number;
  /** Of an array of items, which the next round extends in place. */
  length: number;
  used: boolean;
}

/** The seeds of one cycle of left-recursive rules: by position, then by rule. */
type Seeds = Map<number, (Seed | undefined)[]>;

/** The numbers that a left-recursive rule goes by. */
export interface LeftRecursion {
  /** The table for the seeds of its cycle, and its own index in that cycle. */
  readonly seeds: number;
  readonly member: number;
  /** The table for its finished matches. */
  readonly outcomes: number;
  /** Whether it returns its items as an array. */
  readonly many: boolean;
}

/** Matches a left-recursive rule: again and again, with its own call at `at` standing for the match before. */
export function leftRecursive<Result>(
  state: ParserState,
  rule: LeftRecursion,
  body: RuleBody<Result | Fail>,
  at: number,
  depth = 0,
  indent = 0,
): Result | Fail {
  const seeds = (state.tables[rule.seeds] ??= new Map()) as Seeds;
  const copy = (result: unknown): unknown => (rule.many && result !== FAIL ? (result as unknown[]).slice() : result);
  const growing = seeds.get(at);
  const seed = growing?.[rule.member];
  if (seed) {
    seed.used = true;
    state.pos = seed.end;
    trimSeed(seed, rule);
    // An empty match can be used twice in one round.
    return (seed.end === at ? copy(seed.result) : seed.result) as Result | Fail;
  }
  // While another rule of the cycle grows here, this one's match depends on that seed and cannot be kept.
  if (growing) return growSeed(state, rule, growing, () => body(at, depth, indent));
  const grow = (): Result | Fail => {
    const members: Seed[] = [];
    seeds.set(at, members);
    try {
      return growSeed(state, rule, members, () => body(at, depth, indent));
    } finally {
      seeds.delete(at);
    }
  };
  return copy(memoised(state, rule.outcomes, grow, at, depth, indent)) as Result | Fail;
}

function trimSeed(seed: Seed, rule: LeftRecursion): void {
  if (rule.many && seed.result !== FAIL) (seed.result as unknown[]).length = seed.length;
}

function growSeed<Result>(
  state: ParserState,
  rule: LeftRecursion,
  members: (Seed | undefined)[],
  round: () => Result | Fail,
): Result | Fail {
  const seed: Seed = { result: FAIL, end: -1, length: 0, used: false };
  members[rule.member] = seed;
  try {
    do {
      const result = round();
      const longer = result !== FAIL && state.pos > seed.end;
      if (!longer || result !== seed.result) trimSeed(seed, rule);
      if (!longer) break;
      seed.result = result;
      seed.end = state.pos;
      if (rule.many) seed.length = (result as unknown[]).length;
    } while (seed.used);
  } finally {
    members[rule.member] = undefined;
  }
  state.pos = seed.end;
  return seed.result as Result | Fail;
}
