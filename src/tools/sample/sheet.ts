import type { SourceFacts } from "../../compiler/analysis/facts.js";
import type { SourceExpression } from "../../compiler/model/expression.js";
import type { Matchers, Spacing } from "./layout.js";
import type { Random } from "./random.js";
import type { Routes } from "./routes.js";
import type { Terminals } from "./terminals.js";

const TRIES = 12;
export const FUEL_OF_TOKEN = 10;
/** How long after the fuel has run out a choice may still be other than the shortest. */
const RESERVE = 40;

/** What the drafts of one grammar share. */
export interface Workshop {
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

export interface Style {
  /** How many rounds and choices are free, before the draft heads for its end. */
  readonly fuel: number;
  /** The chance that something optional is there. */
  readonly richness: number;
  readonly spacing: Spacing;
  /** The expressions to pass through. */
  readonly route: ReadonlySet<SourceExpression>;
}

/** All that is taken back when a part is written again. */
interface Progress {
  text: string;
  /** The tokens so far, joined: the text without what is skipped or dropped. */
  tokens: string;
  /** What the next tokens should be if they can: a lookahead's text, a count, or an earlier token. */
  wish: string;
  fuel: number;
  route: ReadonlySet<SourceExpression>;
}

export interface Bounds {
  readonly body: SourceExpression;
  readonly min: number;
  readonly max: number;
}

/** A text in the making, and the decisions that depend on how far it has come. */
export class Sheet {
  /** The expressions that the text was written from. */
  readonly used: SourceExpression[] = [];
  now: Progress;
  inToken = false;
  readonly #shop: Workshop;
  readonly #random: Random;
  readonly #style: Style;

  constructor(shop: Workshop, style: Style) {
    this.#shop = shop;
    this.#random = shop.random;
    this.#style = style;
    this.now = { text: "", tokens: "", wish: "", fuel: style.fuel, route: style.route };
  }

  add(token: string): void {
    const now = this.now;
    now.text += token;
    now.tokens += token;
    now.wish = now.wish.startsWith(token) ? now.wish.slice(token.length) : "";
  }

  /** The part of the wish that `node` matches. */
  wished(node: SourceExpression): string | undefined {
    const { wish } = this.now;
    const end = wish === "" ? undefined : this.#shop.matchers.end(node, true, wish);
    return end === undefined || end < 0 ? undefined : wish.slice(0, end);
  }

  /** Runs `write` on a blank sheet. */
  aside(write: () => void): Progress {
    const [now, used] = [this.now, this.used.length];
    this.now = { text: "", tokens: "", wish: "", fuel: Math.min(now.fuel, FUEL_OF_TOKEN), route: new Set() };
    write();
    const written = this.now;
    [this.now, this.used.length] = [now, used];
    return written;
  }

  /** Runs `write` until `isGood`, or until it seems hopeless. */
  retry(write: () => void, isGood: () => boolean): void {
    const [before, used] = [{ ...this.now }, this.used.length];
    write();
    for (let tries = 1; tries < TRIES && !isGood(); tries++) {
      [this.now, this.used.length] = [{ ...before, wish: "" }, used];
      write();
    }
  }

  choose(alternatives: readonly SourceExpression[]): SourceExpression {
    const { routes, isCovered } = this.#shop;
    const least = Math.min(...alternatives.map(routes.cost));
    const fuel = this.now.fuel--;
    const isFree = fuel > 0 && this.#random.chance(0.7);
    const slack = isFree ? Number.MAX_VALUE : fuel > -RESERVE ? 6 : 0;
    const affordable = alternatives.filter((each) => routes.cost(each) <= least + slack);
    const candidates = [
      alternatives.filter((each) => this.now.route.has(each)),
      affordable.filter((each) => this.wished(each)).slice(0, 1),
      this.#random.chance(0.5) ? affordable.filter((each) => !isCovered(each)) : [],
    ];
    return this.#random.pick(candidates.find((each) => each.length > 0) ?? affordable);
  }

  rounds({ body, min, max }: Bounds): number {
    if (this.#shop.routes.cost(body) === Infinity) return 0;
    const wished = this.#wishedRounds(body, max);
    if (wished > 0 || (this.inToken && this.now.wish !== "")) return Math.max(min, wished);
    const least = Math.max(min, this.now.route.has(body) ? 1 : 0);
    if (this.now.fuel <= 0) return least;
    const { richness, fuel } = this.#style;
    // Less and less is added as the fuel goes, so that the first part of a text does not take it all.
    const more = this.inToken ? (max === 1 ? 0.5 : 0.7) : richness * (0.4 + (0.6 * this.now.fuel) / Math.max(fuel, 1));
    const rounds = this.#random.count(least, Math.min(max, least + 4), more);
    this.now.fuel -= rounds - least;
    return rounds;
  }

  #wishedRounds(body: SourceExpression, max: number): number {
    const { wish } = this.now;
    let rounds = 0;
    for (let at = 0; at < wish.length && rounds < max; rounds++) {
      const end = this.#shop.matchers.end(body, true, wish, at) ?? -1;
      if (end <= at) break;
      at = end;
    }
    return rounds;
  }
}
