import type { Elements } from "./elements.js";
import { dropped, inSequence, node, repeatOf, rewritten, type Expression } from "./expression.js";
import type { Facts } from "./facts.js";
import type { Element } from "./graph.js";
import { covers, followedBy, NO_SKIP, type Skip, type Skips } from "./skips.js";
import { membersOf, runTerminal } from "./terminals.js";

export interface Lowering {
  readonly elements: Elements;
  readonly skips: Skips;
  /** Those of `%wordChars`. */
  readonly wordMembers: string | undefined;
  /** `isAsked` is pyparsing's `callPreParse`: whether the element may skip for itself. */
  lower(element: Element, site: Site, isAsked: boolean): Expression;
  /** Runs `check` once all rules have their bodies. */
  check(check: (facts: Facts) => void): void;
  /** One step of a skip. */
  roundOf(skip: Skip): Expression;
}

interface State {
  /** What is to be skipped before the next terminal. */
  readonly pending: readonly Skip[];
  /** Inside a token, what was skipped just before. */
  readonly done: Skip;
  readonly isInToken: boolean;
  /** What becomes of the tokens. An action that converts them forgets their names. */
  readonly use: "items" | "text" | "number";
}

/** The state in which an element is reached. */
export class Site implements State {
  readonly lowering: Lowering;
  readonly pending: readonly Skip[] = [];
  readonly done: Skip = NO_SKIP;
  readonly isInToken: boolean = false;
  readonly use: State["use"] = "items";

  constructor(lowering: Lowering, state: Partial<State> = {}) {
    Object.assign(this, state);
    this.lowering = lowering;
  }

  get key(): string {
    return [this.pending.map(({ id }) => id), this.done.id, this.isInToken, this.use].join(" ");
  }

  with(state: Partial<State>): Site {
    return new Site(this.lowering, { ...this, ...state });
  }

  /** The same, once something has been matched. */
  get later(): Site {
    return this.with({ pending: [], done: NO_SKIP });
  }

  /** The same, once `flush()` has been matched. Outside a token, a terminal may as well skip again. */
  get flushed(): Site {
    return this.isInToken
      ? this.with({ pending: [], done: this.pending.at(-1) ?? this.done })
      : this.with({ pending: this.pending.slice(-1) });
  }

  /** The same inside a token that begins here. */
  get inToken(): Site {
    return this.with({ pending: [], done: this.pending.at(-1) ?? this.done, isInToken: true });
  }

  after(skips: readonly Skip[]): Site {
    const added = skips.filter((skip, index) => this.pending.length + index > 0 || !covers(this.done, skip));
    return this.with({ pending: followedBy(this.pending, added) });
  }

  lower(element: Element, isAsked = true): Expression {
    return this.lowering.lower(element, this, isAsked);
  }

  /** Skips what is pending. If `isOptional`, that may be left to the next terminal. */
  flush(isOptional = false): Expression {
    const flush = (skip: Skip, index: number): Expression => {
      if (!this.isInToken)
        return node({ op: "flush", skip, isOptional: isOptional && index === this.pending.length - 1 });
      const isWhite = skip.ignores.length === 0;
      return dropped(
        isWhite ? runTerminal(membersOf(skip.white), 0, Infinity) : repeatOf(this.lowering.roundOf(skip), 0),
      );
    };
    return inSequence(...this.pending.map(flush));
  }

  /** What `make` gives, with the skip that a terminal is to have here, after those that it cannot do itself. */
  beginning(make: (skip: Skip | undefined) => Expression): Expression {
    if (this.isInToken) return inSequence(this.flush(), make(undefined));
    return inSequence(this.with({ pending: this.pending.slice(0, -1) }).flush(), make(this.pending.at(-1) ?? NO_SKIP));
  }

  /** `match`, which is a terminal or a choice of them, after what is pending. */
  skipping(match: Expression): Expression {
    return this.beginning((skip) => rewritten(match, (each) => (each.op === "terminal" ? { ...each, skip } : each)));
  }
}
