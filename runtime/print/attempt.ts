import type { PrintForm, PrintMark, PrintParts, PrintPiece } from "./forms.js";
import { aheadWithPiece, gapAfterPiece, type PrintAhead } from "./gaps.js";
import { queuesOfPrintGoal, type PrintAnswer, type PrintGoal, type PrintSearch } from "./goals.js";
import type { PrintPlace } from "./positions.js";

/** How a form is to be written. */
export interface PrintMode {
  /** The index of the queue that its tokens come from, or -1 if any tokens will do. */
  readonly queue: number;
  /** `own`: its names are those of the goal's scope. `unknown`: they are in a scope whose value is dropped. */
  readonly names: "own" | "covered" | "unknown";
  readonly tight: boolean;
  readonly wraps: number;
  /** The tokens that must be left for what stands before it. */
  readonly owed: number;
  /** Where any text will do, only the shortest is tried. */
  readonly shortest: boolean;
}

/** What is left to do, the last part of the text first. */
export interface PrintSteps {
  readonly step: PrintForm | ((moment: PrintMoment) => PrintOutcome);
  readonly mode: PrintMode;
  readonly rest: PrintSteps | undefined;
}

/** A state of an attempt. It never changes, so going back to one costs nothing. */
export interface PrintMoment {
  readonly steps: PrintSteps | undefined;
  /** How much of each queue is still to be written. */
  readonly left: readonly number[];
  readonly parts: PrintParts | undefined;
  /** Of the pieces and finished goals in `parts`. */
  readonly count: number;
  readonly ahead: PrintAhead | undefined;
}

/** A goal whose answer an attempt needs in order to go on. */
export interface PrintRequest {
  readonly goal: PrintGoal;
  readonly resume: (answer: PrintAnswer) => PrintOutcome;
}

/** Undefined is a dead end. */
export type PrintOutcome = PrintMoment | PrintRequest | undefined;

/** A way not taken. One that is `dormant` only changes how the text reads, and waits for an objection to that. */
interface PrintFork {
  readonly take: () => PrintOutcome;
  readonly count: number;
  dormant: boolean;
}

/** `moment` with these steps to be done first. They are given in the order of the text. */
export function withPrintSteps(moment: PrintMoment, mode: PrintMode, ...added: PrintSteps["step"][]): PrintMoment {
  let { steps } = moment;
  for (const step of added) steps = { step, mode, rest: steps };
  return { steps, left: moment.left, parts: moment.parts, count: moment.count, ahead: moment.ahead };
}

export function withPrintMark({ steps, left, parts, count, ahead }: PrintMoment, mark: PrintMark): PrintMoment {
  if (ahead && mark === "item") ahead = { ...ahead, text: `\n${ahead.text}`, word: undefined };
  return { steps, left, parts: { head: mark, tail: parts }, count, ahead };
}

/** `moment` with only `length` items left in one queue. */
export function withPrintQueue(moment: PrintMoment, queue: number, length: number): PrintMoment {
  const left = moment.left.slice();
  left[queue] = length;
  return { steps: moment.steps, left, parts: moment.parts, count: moment.count, ahead: moment.ahead };
}

/**
 * The backtracking search for one goal. It writes from the end of the text to the start, because what a parser does
 * at a place depends on what follows. It hands other goals to its caller, so a value of any depth needs no stack.
 */
export class PrintAttempt {
  readonly goal: PrintGoal;
  readonly search: PrintSearch;
  readonly queues: readonly (string | readonly PrintPlace[])[];
  starved = false;
  readonly #possible: boolean;
  readonly #forks: PrintFork[] = [];
  #objected = false;
  #wraps: number;
  #fuel = 0;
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
    perform: (attempt: PrintAttempt, form: PrintForm, mode: PrintMode, moment: PrintMoment) => PrintOutcome,
    answer: PrintAnswer | undefined,
  ): PrintGoal | PrintAnswer {
    let outcome = answer ? this.#waiting?.resume(answer) : this.#begin();
    for (;;) {
      if (outcome && "goal" in outcome) return (this.#waiting = outcome).goal;
      if (--this.#fuel < 0) return this.#answer(undefined);
      if (outcome?.steps) {
        const { step, mode, rest } = outcome.steps;
        const { left, parts, count, ahead } = outcome;
        const moment = { steps: rest, left, parts, count, ahead };
        outcome = typeof step === "function" ? step(moment) : perform(this, step, mode, moment);
      } else if (outcome) {
        if (outcome.left.some((length) => length > 0)) outcome = undefined;
        else if (this.goal.avoid.includes(outcome.ahead?.first ?? "")) outcome = this.object(outcome);
        else return this.#answer(outcome);
      } else {
        const fork = this.#forks.pop();
        if (fork) outcome = fork.dormant ? undefined : fork.take();
        else if (!this.starved || this.goal.wraps !== undefined || ++this.#wraps > 3) return this.#answer(undefined);
        else outcome = this.#begin();
      }
    }
  }

  fork({ count }: PrintMoment, take: () => PrintOutcome, dormant = false): void {
    this.#forks.push({ take, count, dormant });
  }

  /** Tries each of `ways` in turn. */
  tryEach<Way>(moment: PrintMoment, ways: readonly Way[], use: (way: Way) => PrintOutcome, from = 0): PrintOutcome {
    if (from + 1 < ways.length) this.fork(moment, () => this.tryEach(moment, ways, use, from + 1));
    return from < ways.length ? use(ways[from] as Way) : undefined;
  }

  /** A dead end at which the text would be read wrongly. It wakes the other ways to write the next few tokens. */
  object({ count }: PrintMoment): undefined {
    this.#objected = true;
    for (let index = this.#forks.length - 1; index >= 0; index--) {
      const fork = this.#forks[index];
      if (!fork || fork.count < count - 3) break;
      fork.dormant = false;
    }
    return undefined;
  }

  /** Writes a piece that is known to be a good token. */
  put(moment: PrintMoment, piece: PrintPiece, tight: boolean): PrintOutcome {
    let { ahead } = moment;
    if (ahead) {
      const gap = tight ? "" : gapAfterPiece(this.search.reader, piece, ahead, " ");
      if (gap === undefined) return this.object(moment);
      ahead = aheadWithPiece(piece, gap, ahead, 400);
    }
    const { steps, left, parts, count } = moment;
    return { steps, left, parts: { head: piece, tail: parts }, count: count + 1, ahead };
  }

  /** Writes `form` for the value at `place` as a goal of its own. With `inherits`, it shares this one's parentheses. */
  delegate(
    moment: PrintMoment,
    { tight, wraps }: PrintMode,
    { form, place, source }: Pick<PrintGoal, "form" | "place" | "source">,
    inherits = false,
    avoid: readonly string[] = [],
  ): PrintRequest {
    const { steps, left, parts, count, ahead } = moment;
    const goal = { form, place, source, tight, wraps: inherits ? wraps : undefined, ahead, avoid, parent: this.goal };
    const resume = (answer: PrintAnswer): PrintOutcome => {
      this.starved ||= inherits && answer.starved;
      if (place !== this.goal.place && (place.value !== undefined || typeof place.key === "number")) {
        place.note(answer.ok ? "written" : "failed");
      }
      if (!answer.ok) return answer.objected ? this.object(moment) : undefined;
      const first = answer.ahead?.first;
      if (first !== undefined && avoid.length < 2) {
        const mode = { queue: -1, names: "covered", tight, wraps, owed: 0, shortest: false } as const;
        this.fork(moment, () => this.delegate(moment, mode, goal, inherits, [...avoid, first]), true);
      }
      if (!answer.parts) return moment;
      return { steps, left, parts: { head: answer.parts, tail: parts }, count: count + 1, ahead: answer.ahead };
    };
    return { goal, resume };
  }

  #begin(): PrintOutcome {
    if (!this.#possible) return undefined;
    const { form, source, tight, ahead } = this.goal;
    const left = this.queues.map(({ length }) => length);
    this.starved = false;
    // An ambiguous grammar has very many ways to fail, so the search is cut off well above what any success needs.
    this.#fuel = left.reduce((fuel, length) => fuel + 5000 * length, 200_000);
    const [queue, names] = typeof source === "object" ? ([-1, "own"] as const) : ([0, "covered"] as const);
    const mode = { queue, names, tight, wraps: this.#wraps, owed: 0, shortest: false };
    return { steps: { step: form, mode, rest: undefined }, left, parts: undefined, count: 0, ahead };
  }

  #answer(end: PrintMoment | undefined): PrintAnswer {
    return { ok: !!end, parts: end?.parts, ahead: end?.ahead, objected: this.#objected, starved: this.starved };
  }
}
