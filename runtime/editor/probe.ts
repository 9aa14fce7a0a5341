import { Halt, tooDeep } from "../core/explain.js";
import type { Skipper } from "../core/run.js";
import { enterParse, fail, leaveParse, type Fail, type ParseOptions, type ParserState } from "../core/state.js";
import type { SyntaxIndex } from "../helpers/values.js";

// A probe is a copy of the parser that builds nothing, and tells where it is and what it tries.

export interface EditorToken {
  readonly kind: "keyword" | "literal" | "rule";
  /** For a rule, a short example. */
  readonly text: string;
  /** As an error would call it. */
  readonly label: string;
  readonly rule?: string;
  /** For a rule: the class of its first characters. */
  readonly first?: string;
  readonly caseless?: true;
  /** Whether a space may stand before it. */
  readonly spaced?: true;
  /** Whether a lookahead may see it, and so send the parser another way than the end of the text does. */
  readonly tested?: true;
}

/** What the editor's functions need of one entry rule. A probe returns the end of its match, or -1. */
export interface EditorRule {
  readonly rule: string;
  readonly tree: (at: number) => SyntaxIndex | Fail;
  readonly probe: (at: number) => number;
  readonly skip?: Skipper;
  readonly tokens: readonly EditorToken[];
  /** Matches the longest token that is more than fixed text, wherever in the grammar it belongs. */
  readonly anyToken: (at: number) => number;
  /** The second argument of each `@recover`. */
  readonly syncs?: readonly ((at: number) => number)[];
  /** The type of each rule with `@highlight`. */
  readonly highlights?: readonly (readonly [rule: string, type: string])[];
}

/** A token that was tried at the end of the text. */
export interface ExpectedToken {
  readonly token: number;
  /** The fewest tokens that must follow it. */
  readonly distance: number;
  readonly name: string | undefined;
  readonly within: string[];
  /** The innermost `@recover` around it. */
  readonly recovery: { readonly sync: number; readonly start: number } | undefined;
}

/** A running loop. Leaving out the rounds from `first` to a later end leaves the parser in the same state. */
interface LoopRounds {
  first: number;
  last: number;
  /** Two recent ends, of which `settled` is well before `last`. */
  settled: number;
  recent: number;
}

export interface ProbeOptions {
  /** The positions of the tokens that are tried from here on are noted. */
  readonly watchFrom?: number;
  /**
   * Notes what could come at `watchFrom`, by default the end of the text, as if more were to follow. With `paths`,
   * also in which rules.
   */
  readonly expecting?: "tokens" | "paths";
}

/** What one run of a probe finds. */
export class ProbeRun {
  accepted = false;
  furthest = 0;
  /** Set if the parse was ended for a reason other than its syntax. */
  halt: Halt | undefined = undefined;
  readonly starts: Set<number> = new Set();
  readonly expected: ExpectedToken[] = [];
  /** Whether a new line could come at the end, as the next of a block. */
  wantsLine = false;
  /** The `first`, `settled` and `last` of each long loop, inner loops first. */
  readonly rounds: number[] = [];

  watchFrom: number;
  readonly expecting: ProbeOptions["expecting"];
  level = 0;
  readonly rules: string[] = [""];
  readonly names: (string | undefined)[] = [undefined];
  readonly distances: number[] = [0];
  loopLevel = 0;
  readonly loops: LoopRounds[] = [];
  readonly recoveries: NonNullable<ExpectedToken["recovery"]>[] = [];

  constructor(length: number, { watchFrom, expecting }: ProbeOptions) {
    this.watchFrom = watchFrom ?? (expecting ? length : length + 1);
    this.expecting = expecting;
  }
}

/** Called before a token is tried. The name `""` stands for that of the rule around it, all of which it is. */
export function probeToken(state: ParserState, at: number, token: number, distance: number, name?: string): void {
  const run = state.recovery as ProbeRun;
  if (at >= run.watchFrom) noteToken(run, at, token, distance, name);
}

function noteToken(
  run: ProbeRun,

  at: number,
  token: number,
  distance: number,
  name: string | undefined,
): void {
  run.starts.add(at);
  if (at !== run.watchFrom || !run.expecting) return;
  const { level, recoveries } = run;
  for (let outer = level; name === ""; outer--) name = run.names[outer];
  const within = run.expecting === "paths" ? run.rules.slice(1, level + 1) : [];
  run.expected.push({
    token,
    distance: distance + run.distances[level]!,
    name,
    within,
    recovery: recoveries[recoveries.length - 1],
  });
}

/** Whether the text only seems to end at `at`, so that neither `@end` nor `@lineEnd` may match there. */
export function isCutOff(state: ParserState, at: number): boolean {
  return at === state.text.length && (state.recovery as ProbeRun).expecting !== undefined;
}

/** `distance` is the fewest tokens that must follow the rule in its caller. It returns what `leaveRule` takes. */
export function enterRule(state: ParserState, rule: string, distance: number, name?: string): number {
  const run = state.recovery as ProbeRun;
  const level = run.level++;
  if (run.expecting) {
    run.rules[level + 1] = rule;
    run.names[level + 1] = name;
    run.distances[level + 1] = run.distances[level]! + distance;
  }
  return level;
}

export function leaveRule(state: ParserState, level: number): void {
  (state.recovery as ProbeRun).level = level;
}

export function enterLoop(state: ParserState): number {
  const run = state.recovery as ProbeRun;
  (run.loops[run.loopLevel] ??= { first: 0, last: 0, settled: 0, recent: 0 }).first = -1;
  return run.loopLevel++;
}

export function noteRound(state: ParserState, end: number): void {
  const run = state.recovery as ProbeRun;
  const loop = run.loops[run.loopLevel - 1]!;
  loop.last = end;
  if (loop.first < 0) loop.first = loop.settled = loop.recent = end;
  else if (end - loop.recent > 60) {
    loop.settled = loop.recent;
    loop.recent = end;
  }
}

export function leaveLoop(state: ParserState, level: number): void {
  const run = state.recovery as ProbeRun;
  const { first, settled, last } = run.loops[(run.loopLevel = level)]!;
  if (first >= 0 && last - first > 30) run.rounds.push(first, settled, last);
}

export function enterRecovery(state: ParserState, sync: number, start: number): number {
  return (state.recovery as ProbeRun).recoveries.push({ sync, start }) - 1;
}

export function leaveRecovery(state: ParserState, level: number): void {
  (state.recovery as ProbeRun).recoveries.length = level;
}

/** One call of one of the editor's functions. */
export interface EditorCall {
  readonly state: ParserState;
  readonly entry: EditorRule;
  options: ParseOptions;
}

/** What was thrown during a parse, as a reason to end it. An editor has no use for an action's exception. */
export function haltFor(state: ParserState, thrown: unknown): Halt {
  if (thrown instanceof Halt) return thrown;
  const message = thrown instanceof Error ? thrown.message : String(thrown);
  const isOverflow = state.depth > 99 && /^(Maximum call stack|too much recursion)/.test(message);
  return isOverflow
    ? tooDeep(Math.max(state.furthest, state.origin))
    : new Halt("action", state.actionAt, message || "rejected");
}

/** Runs `use` with the parser's functions ready to read `text`. */
export function withProbe<Result>(
  { state, options }: EditorCall,
  text: string,
  probe: ProbeOptions,
  use: (run: ProbeRun) => Result,
): Result {
  const outer = enterParse(state, text, options);
  try {
    return use((state.recovery = new ProbeRun(text.length, probe)));
  } finally {
    leaveParse(state, outer);
  }
}

/** `inspect` can still read what the parser expected. */
export function runProbe(
  call: EditorCall,
  text: string,
  probe: ProbeOptions = {},
  inspect?: (run: ProbeRun) => void,
): ProbeRun {
  const { state, entry } = call;
  return withProbe(call, text, probe, (run) => {
    try {
      const end = entry.probe(state.origin);
      const rest = end < 0 ? end : (entry.skip?.(end) ?? end);
      run.accepted = rest === text.length;
      if (end >= 0) fail(state, rest, 0);
    } catch (thrown) {
      const halt = haltFor(state, thrown);
      if (halt.reason) run.halt = halt;
      while (run.loopLevel > 0) leaveLoop(state, run.loopLevel - 1);
    }
    run.furthest = run.halt?.offset ?? Math.max(state.furthest, state.origin);
    inspect?.(run);
    return run;
  });
}
