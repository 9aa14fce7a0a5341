import type { TextEdit } from "./nodes.js";
import { runProbe, type EditorCall, type ProbeOptions, type ProbeRun } from "./probe.js";

/** The rounds of a loop are left out only this far before the point of interest, so that repairs can reach back. */
const KEPT_CONTEXT = 150;

/**
 * A text under repair. All of it before `position` stands in `head`, with its edits made, and without the rounds of
 * loops that make no difference to what may follow. So a repair can be tried in a time that does not grow with the text.
 */
export class TextDraft {
  readonly call: EditorCall;
  readonly source: string;
  readonly edits: TextEdit[] = [];
  head = "";
  position = 0;
  /** How much more text the probes may read. */
  budget: number;
  /** For each character of `head`, its offset in the source. For an inserted one, the complement of where it went. */
  #origins: number[] = [];

  constructor(call: EditorCall, source: string) {
    this.call = call;
    this.source = source;
    this.budget = 3e7 + 40 * source.length;
  }

  probe(text: string, options?: ProbeOptions, inspect?: (run: ProbeRun) => void): ProbeRun {
    const run = runProbe(this.call, text, options, inspect);
    this.budget -= 200 + run.furthest + text.length / 16;
    return run;
  }

  /** `head`, made to end at the source's offset `at`, which must not be before `earliest`. */
  upTo(at: number): string {
    const { head, position } = this;
    return at < position ? head.slice(0, head.length - (position - at)) : head + this.source.slice(position, at);
  }

  /** From here on, the end of `head` is as the source has it. */
  get earliest(): number {
    const origins = this.#origins;
    let at = this.position;
    for (
      let index = origins.length - 1;
      index >= 0 && origins[index] === at - 1 && this.position - at < 2 * KEPT_CONTEXT;
    )
      [index, at] = [index - 1, at - 1];
    return Math.max(at, this.edits[this.edits.length - 1]?.to ?? 0);
  }

  /** Where the tokens from `earliest` up to `position` begin, the nearest first. */
  earlierTokenStarts(): number[] {
    const { head, position, earliest } = this;
    const { starts } = this.probe(head, { watchFrom: head.length - (position - earliest) });
    return [...starts]
      .map((index) => position - (head.length - index))
      .filter((at) => at < position)
      .sort((a, b) => b - a);
  }

  /** The source's offset for an index into `upTo(…)`. */
  offsetOf(index: number): number {
    const origin = this.#origins[index] ?? this.position + index - this.head.length;
    return origin < 0 ? ~origin : origin;
  }

  /** Moves on to the index `end` of `text`, which is `upTo(…)` and gave `run`. Rounds before `limit` may be left out. */
  advance(text: string, run: ProbeRun, end: number, limit: number = end): void {
    let gaps = gapsIn(run.rounds, limit);
    const without = (to: number): string =>
      gaps.reduce(
        (kept, gap, index) => kept + text.slice(gap[1], gaps[index + 1]?.[0] ?? to),
        text.slice(0, gaps[0]?.[0] ?? to),
      );
    // A condition may count the rounds, and an alternative that was given up may have made them.
    const shortened = gaps.length > 0 ? without(text.length) : text;
    if (gaps.length > 0 && this.probe(shortened).furthest !== run.furthest - (text.length - shortened.length))
      gaps = [];
    const origins: number[] = [];
    for (let [index, gap] = [0, 0]; index < end; index++) {
      while (gaps[gap]?.[0] === index) index = gaps[gap++]![1];
      if (index < end) origins.push(this.#origins[index] ?? this.position + index - this.head.length);
    }
    this.position = Math.max(this.offsetOf(end), this.edits[this.edits.length - 1]?.to ?? 0);
    this.head = without(end);
    this.#origins = origins;
  }

  /** Replaces the source from `at` to `to` by `texts`, and goes on from there. */
  edit(at: number, to: number, texts: readonly string[]): void {
    const head = this.upTo(at);
    for (let offset = this.position; offset < at; offset++) this.#origins.push(offset);
    this.#origins.length = head.length;
    for (const text of texts) {
      this.edits.push({ at, to: at, text });
      for (let count = 0; count < text.length; count++) this.#origins.push(~at);
    }
    if (to > at) this.edits.push({ at, to, text: "" });
    this.head = head + texts.join("");
    this.position = to;
  }
}

/** The largest stretches of whole rounds before `limit` that do not overlap, in order. */
function gapsIn(rounds: readonly number[], limit: number): [from: number, to: number][] {
  const gaps: [number, number][] = [];
  let around: [number, number] | undefined;
  for (let index = rounds.length - 3; index >= 0; index -= 3) {
    const [from, last] = [rounds[index]!, rounds[index + 2]!];
    const to = last <= limit - KEPT_CONTEXT ? last : rounds[index + 1]!;
    if (to <= from || to > limit || (around && around[0] < to && from < around[1])) continue;
    around = gaps.find((gap) => gap[0] < to && from < gap[1]);
    if (!around) gaps.push((around = [from, to]));
  }
  return gaps.sort((a, b) => a[0] - b[0]);
}
