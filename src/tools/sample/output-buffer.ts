import type { SourceFacts } from "../../compiler/analysis/facts.js";
import type { SourceExpression } from "../../compiler/model/expression.js";
import type { Matchers, Spacing } from "./layout.js";
import type { Random } from "./random.js";
import type { Routes } from "./routes.js";
import type { Terminals } from "./terminals.js";

const TRIES = 12;
export const FUEL_OF_TOKEN = 10;
/** For this many choices after the fuel has run out, a nearly shortest alternative may still be taken. */
const GRACE_CHOICES = 40;

/** What all the random walks through one grammar share. */
export interface SamplerContext {
  readonly facts: SourceFacts;
  readonly random: Random;
  readonly routes: Routes;
  readonly terminals: Terminals;
  readonly matchers: Matchers;
  /** The names that give a repetition its count. */
  readonly counts: ReadonlySet<string>;
  /** Strings and numbers from the grammar's TypeScript, which its conditions may be waiting for. */
  readonly words: readonly string[];
  /** Whether an earlier sample has this branch. */
  readonly isCovered: (branch: SourceExpression) => boolean;
}

export interface WalkStyle {
  /** How many repetitions and choices are random, before the walk takes the shortest path to its end. */
  readonly fuel: number;
  /** The chance that something optional is there. */
  readonly optionalChance: number;
  readonly spacing: Spacing;
  /** The expressions to pass through. */
  readonly route: ReadonlySet<SourceExpression>;
}

/** The state that is restored when a part is written again. */
interface BufferState {
  text: string;
  /** The items so far, joined: the text without what is skipped or dropped. */
  yielded: string;
  /** The text to write next if the grammar allows it: a lookahead's text, a count, or an earlier token. */
  preferred: string;
  fuel: number;
  route: ReadonlySet<SourceExpression>;
}

export interface Bounds {
  readonly body: SourceExpression;
  readonly min: number;
  readonly max: number;
}

/** The text that a walk has written so far, and the decisions that depend on it. */
export class OutputBuffer {
  /** The expressions that the text was written from. */
  readonly used: SourceExpression[] = [];
  state: BufferState;
  inToken = false;
  readonly #sampler: SamplerContext;
  readonly #random: Random;
  readonly #style: WalkStyle;

  constructor(sampler: SamplerContext, style: WalkStyle) {
    this.#sampler = sampler;
    this.#random = sampler.random;
    this.#style = style;
    this.state = { text: "", yielded: "", preferred: "", fuel: style.fuel, route: style.route };
  }

  add(token: string): void {
    const state = this.state;
    state.text += token;
    state.yielded += token;
    state.preferred = state.preferred.startsWith(token) ? state.preferred.slice(token.length) : "";
  }

  /** The prefix of the preferred text that `node` matches. */
  preferredMatch(node: SourceExpression): string | undefined {
    const { preferred } = this.state;
    const end = preferred === "" ? undefined : this.#sampler.matchers.end(node, true, preferred);
    return end === undefined || end < 0 ? undefined : preferred.slice(0, end);
  }

  /** Runs `write` on an empty buffer and returns what it wrote. This buffer stays as it was. */
  capture(write: () => void): BufferState {
    const [state, used] = [this.state, this.used.length];
    this.state = { text: "", yielded: "", preferred: "", fuel: Math.min(state.fuel, FUEL_OF_TOKEN), route: new Set() };
    write();
    const written = this.state;
    [this.state, this.used.length] = [state, used];
    return written;
  }

  /** Runs `write` until `isGood`, at most TRIES times. */
  retry(write: () => void, isGood: () => boolean): void {
    const [before, used] = [{ ...this.state }, this.used.length];
    write();
    for (let tries = 1; tries < TRIES && !isGood(); tries++) {
      [this.state, this.used.length] = [{ ...before, preferred: "" }, used];
      write();
    }
  }

  choose(alternatives: readonly SourceExpression[]): SourceExpression {
    const { routes, isCovered } = this.#sampler;
    const least = Math.min(...alternatives.map(routes.cost));
    const fuel = this.state.fuel--;
    const isFree = fuel > 0 && this.#random.chance(0.7);
    const slack = isFree ? Number.MAX_VALUE : fuel > -GRACE_CHOICES ? 6 : 0;
    const affordable = alternatives.filter((each) => routes.cost(each) <= least + slack);
    const candidates = [
      alternatives.filter((each) => this.state.route.has(each)),
      affordable.filter((each) => this.preferredMatch(each)).slice(0, 1),
      this.#random.chance(0.5) ? affordable.filter((each) => !isCovered(each)) : [],
    ];
    return this.#random.pick(candidates.find((each) => each.length > 0) ?? affordable);
  }

  rounds({ body, min, max }: Bounds): number {
    if (this.#sampler.routes.cost(body) === Infinity) return 0;
    const preferredMatch = this.#preferredRounds(body, max);
    if (preferredMatch > 0 || (this.inToken && this.state.preferred !== "")) return Math.max(min, preferredMatch);
    const least = Math.max(min, this.state.route.has(body) ? 1 : 0);
    if (this.state.fuel <= 0) return least;
    const { optionalChance, fuel } = this.#style;
    // Less and less is added as the fuel goes, so that the first part of a text does not take it all.
    const more = this.inToken
      ? max === 1
        ? 0.5
        : 0.7
      : optionalChance * (0.4 + (0.6 * this.state.fuel) / Math.max(fuel, 1));
    const rounds = this.#random.count(least, Math.min(max, least + 4), more);
    this.state.fuel -= rounds - least;
    return rounds;
  }

  #preferredRounds(body: SourceExpression, max: number): number {
    const { preferred } = this.state;
    let rounds = 0;
    for (let at = 0; at < preferred.length && rounds < max; rounds++) {
      const end = this.#sampler.matchers.end(body, true, preferred, at) ?? -1;
      if (end <= at) break;
      at = end;
    }
    return rounds;
  }
}
