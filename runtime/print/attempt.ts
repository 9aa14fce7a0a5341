import type { PrintForm, PrintMark, PrintParts, PrintPiece } from "./forms.js";
import { aheadWithPiece, gapAfterPiece, type PrintAhead } from "./gaps.js";
import { queuesOfPrintGoal, type PrintAnswer, type PrintGoal, type PrintSearch } from "./goals.js";
import type { PrintNode } from "./nodes.js";

/** How a form is to be written. */
export interface PrintMode {
  /** The index of the queue that its items come from, or -1 if any items will do. */
  readonly queue: number;
  /** `own`: its names are those of the goal's scope. `unknown`: they are in a scope whose value is dropped. */
  readonly names: "own" | "covered" | "unknown";
  readonly tight: boolean;
  readonly wraps: number;
  /** The items that must be left for what stands before it. */
  readonly reservedItems: number;
  /** Where any text will do, only the shortest is tried. */
  readonly shortest: boolean;
}

/** What is left to do, the last part of the text first. */
export interface PrintSteps {
  readonly step: PrintForm | ((state: PrintState) => PrintOutcome);
  readonly mode: PrintMode;
  readonly rest: PrintSteps | undefined;
}

/** A state of an attempt. It never changes, so going back to one costs nothing. */
export interface PrintState {
  readonly steps: PrintSteps | undefined;
  /** How much of each queue is still to be written. */
  readonly left: readonly number[];
  readonly parts: PrintParts | undefined;
  /** Of the tokens and finished goals in `parts`. */
  readonly count: number;
  readonly ahead: PrintAhead | undefined;
}

/** A goal whose answer an attempt needs in order to go on. */
export interface PrintRequest {
  readonly goal: PrintGoal;
  readonly resume: (answer: PrintAnswer) => PrintOutcome;
}

/** Undefined backtracks. */
export type PrintOutcome = PrintState | PrintRequest | undefined;

/** TypeScript without `strict` narrows by this, and not by the test written out. */
function isPrintRequest(outcome: PrintOutcome): outcome is PrintRequest {
  return outcome !== undefined && "goal" in outcome;
}

/** Another way to go on. One that is `onlyOnConflict` is tried only after text was found to be read wrongly. */
interface PrintChoicePoint {
  readonly take: () => PrintOutcome;
  readonly count: number;
  onlyOnConflict: boolean;
}

/** `state` with these steps to be done first. They are given in the order of the text. */
export function withPrintSteps(state: PrintState, mode: PrintMode, ...added: PrintSteps["step"][]): PrintState {
  let { steps } = state;
  for (const step of added) steps = { step, mode, rest: steps };
  return { steps, left: state.left, parts: state.parts, count: state.count, ahead: state.ahead };
}

export function withPrintMark({ steps, left, parts, count, ahead }: PrintState, mark: PrintMark): PrintState {
  if (ahead && mark === "item") ahead = { ...ahead, text: `\n${ahead.text}`, word: undefined };
  return { steps, left, parts: { head: mark, tail: parts }, count, ahead };
}

/** `state` with only `length` items left in one queue. */
export function withPrintQueue(state: PrintState, queue: number, length: number): PrintState {
  const left = state.left.slice();
  left[queue] = length;
  return { steps: state.steps, left, parts: state.parts, count: state.count, ahead: state.ahead };
}

/**
 * The backtracking search for one goal. It writes from the end of the text to the start, because what a parser does
 * at a position depends on what follows. It hands other goals to its caller, so a value of any depth needs no stack.
 */
export class PrintAttempt {
  readonly goal: PrintGoal;
  readonly search: PrintSearch;
  readonly queues: readonly (string | readonly PrintNode[])[];
  needsMoreParentheses = false;
  readonly #possible: boolean;
  readonly #choicePoints: PrintChoicePoint[] = [];
  #hasConflict = false;
  #wraps: number;
  #stepsLeft = 0;
  #waiting: PrintRequest | undefined;

  constructor(goal: PrintGoal, search: PrintSearch) {
    const queues = queuesOfPrintGoal(goal);
    this.goal = goal;
    this.search = search;
    this.queues = queues ?? [];
    this.#possible = queues !== undefined;
    this.#wraps = goal.wraps ?? 0;
  }

  /** Goes on until it has its answer, or needs that of another goal. The next call then brings that. */
  advance(
    perform: (attempt: PrintAttempt, form: PrintForm, mode: PrintMode, state: PrintState) => PrintOutcome,
    answer: PrintAnswer | undefined,
  ): PrintGoal | PrintAnswer {
    let outcome = answer ? this.#waiting?.resume(answer) : this.#begin();
    for (;;) {
      if (isPrintRequest(outcome)) return (this.#waiting = outcome).goal;
      if (--this.#stepsLeft < 0) return this.#answer(undefined);
      if (outcome?.steps) {
        const { step, mode, rest } = outcome.steps;
        const { left, parts, count, ahead } = outcome;
        const state = { steps: rest, left, parts, count, ahead };
        outcome = typeof step === "function" ? step(state) : perform(this, step, mode, state);
      } else if (outcome) {
        if (outcome.left.some((length) => length > 0)) outcome = undefined;
        else if (this.goal.avoid.includes(outcome.ahead?.first ?? "")) outcome = this.conflict(outcome);
        else return this.#answer(outcome);
      } else {
        const fork = this.#choicePoints.pop();
        if (fork) outcome = fork.onlyOnConflict ? undefined : fork.take();
        else if (!this.needsMoreParentheses || this.goal.wraps !== undefined || ++this.#wraps > 3)
          return this.#answer(undefined);
        else outcome = this.#begin();
      }
    }
  }

  fork({ count }: PrintState, take: () => PrintOutcome, onlyOnConflict = false): void {
    this.#choicePoints.push({ take, count, onlyOnConflict });
  }

  /** Tries each of `ways` in turn. */
  tryEach<Way>(state: PrintState, ways: readonly Way[], use: (way: Way) => PrintOutcome, from = 0): PrintOutcome {
    if (from + 1 < ways.length) this.fork(state, () => this.tryEach(state, ways, use, from + 1));
    return from < ways.length ? use(ways[from] as Way) : undefined;
  }

  /** Backtracks where the text would be read wrongly. It enables the other ways to write the next few tokens. */
  conflict({ count }: PrintState): undefined {
    this.#hasConflict = true;
    for (let index = this.#choicePoints.length - 1; index >= 0; index--) {
      const fork = this.#choicePoints[index];
      if (!fork || fork.count < count - 3) break;
      fork.onlyOnConflict = false;
    }
    return undefined;
  }

  /** Writes a token that is known to read back. */
  put(state: PrintState, piece: PrintPiece, tight: boolean): PrintOutcome {
    let { ahead } = state;
    if (ahead) {
      const gap = tight ? "" : gapAfterPiece(this.search.reader, piece, ahead, " ");
      if (gap === undefined) return this.conflict(state);
      ahead = aheadWithPiece(piece, gap, ahead, 400);
    }
    const { steps, left, parts, count } = state;
    return { steps, left, parts: { head: piece, tail: parts }, count: count + 1, ahead };
  }

  /** Writes `form` for the value at `node` as a goal of its own. With `inherits`, it shares this one's parentheses. */
  delegate(
    state: PrintState,
    { tight, wraps }: PrintMode,
    { form, node, source }: Pick<PrintGoal, "form" | "node" | "source">,
    inherits = false,
    avoid: readonly string[] = [],
  ): PrintRequest {
    const { steps, left, parts, count, ahead } = state;
    const goal = { form, node, source, tight, wraps: inherits ? wraps : undefined, ahead, avoid, parent: this.goal };
    const resume = (answer: PrintAnswer): PrintOutcome => {
      this.needsMoreParentheses ||= inherits && answer.needsMoreParentheses;
      if (node !== this.goal.node && (node.value !== undefined || typeof node.key === "number")) {
        node.note(answer.ok ? "written" : "failed");
      }
      if (!answer.ok) return answer.hasConflict ? this.conflict(state) : undefined;
      const first = answer.ahead?.first;
      if (first !== undefined && avoid.length < 2) {
        const mode = { queue: -1, names: "covered", tight, wraps, reservedItems: 0, shortest: false } as const;
        this.fork(state, () => this.delegate(state, mode, goal, inherits, [...avoid, first]), true);
      }
      if (!answer.parts) return state;
      return { steps, left, parts: { head: answer.parts, tail: parts }, count: count + 1, ahead: answer.ahead };
    };
    return { goal, resume };
  }

  #begin(): PrintOutcome {
    if (!this.#possible) return undefined;
    const { form, source, tight, ahead } = this.goal;
    const left = this.queues.map(({ length }) => length);
    this.needsMoreParentheses = false;
    // An ambiguous grammar has very many ways to fail, so the search is cut off well above what any success needs.
    this.#stepsLeft = left.reduce((stepsLeft, length) => stepsLeft + 5000 * length, 200_000);
    const [queue, names] = typeof source === "object" ? ([-1, "own"] as const) : ([0, "covered"] as const);
    const mode = { queue, names, tight, wraps: this.#wraps, reservedItems: 0, shortest: false };
    return { steps: { step: form, mode, rest: undefined }, left, parts: undefined, count: 0, ahead };
  }

  #answer(end: PrintState | undefined): PrintAnswer {
    return {
      ok: !!end,
      parts: end?.parts,
      ahead: end?.ahead,
      hasConflict: this.#hasConflict,
      needsMoreParentheses: this.needsMoreParentheses,
    };
  }
}
