import { slotOf } from "../../analysis/any-order.js";
import type { Facts } from "../../analysis/facts.js";
import type { Expression, Node, Operator, RuleId, Skip } from "../../model/expression.js";
import { lastLine, mightMerge, type Matchers, type Spacing } from "./layout.js";
import type { Random } from "./random.js";
import type { Routes } from "./routes.js";
import type { Terminals } from "./terminals.js";

const MOST_STEPS = 200_000;
const MOST_DEPTH = 1200;
const TRIES = 12;
const FUEL_OF_TOKEN = 10;
/** How long after the fuel has run out a choice may still be other than the shortest. */
const RESERVE = 40;

/** What the drafts of one grammar share. */
export interface Workshop {
  readonly facts: Facts;
  readonly random: Random;
  readonly routes: Routes;
  readonly terminals: Terminals;
  readonly matchers: Matchers;
  /** The names that give a repetition its count. */
  readonly counts: ReadonlySet<string>;
  /** Strings and numbers from the grammar's TypeScript, which its conditions may be waiting for. */
  readonly words: readonly string[];
  /** Whether an earlier sample has this branch. */
  readonly isCovered: (branch: Expression) => boolean;
}

export interface Style {
  /** How many rounds and choices are free, before the draft heads for its end. */
  readonly fuel: number;
  /** The chance that something optional is there. */
  readonly richness: number;
  readonly spacing: Spacing;
  /** The expressions to pass through. */
  readonly route: ReadonlySet<Expression>;
}

/** All that is taken back when a part is written again. */
interface Progress {
  text: string;
  /** The tokens so far, joined: the text without what is skipped or dropped. */
  tokens: string;
  /** What the next tokens should be if they can: a lookahead's text, a count, or an earlier token. */
  wish: string;
  fuel: number;
  route: ReadonlySet<Expression>;
}

class Abandoned extends Error {}

/** One random walk through a grammar. Its text is likely to be valid, but only the parser can tell. */
export class Draft {
  /** The expressions that the text was written from. */
  readonly used: Expression[] = [];
  readonly #shop: Workshop;
  readonly #random: Random;
  readonly #style: Style;
  readonly #earlier = new Map<Expression, string>();
  #now: Progress;
  #names = new Map<string, string>();
  #inToken = false;
  #indentation: number | undefined;
  #steps = 0;
  #depth = 0;

  constructor(shop: Workshop, style: Style) {
    this.#shop = shop;
    this.#random = shop.random;
    this.#style = style;
    this.#now = { text: "", tokens: "", wish: "", fuel: style.fuel, route: style.route };
  }

  /** Undefined if the walk grew too long. */
  text(root: Expression): string | undefined {
    try {
      this.#write(root);
      return this.#now.text;
    } catch (error) {
      if (error instanceof Abandoned) return undefined;
      throw error;
    }
  }

  #write(node: Expression): void {
    if (++this.#steps > MOST_STEPS || ++this.#depth > MOST_DEPTH) throw new Abandoned();
    if (this.#now.route.has(node)) this.#now.route = new Set([...this.#now.route].filter((each) => each !== node));
    this.used.push(node);
    this.#writeKind(node);
    this.#depth--;
  }

  #writeKind(node: Expression): void {
    const { terminals } = this.#shop;
    switch (node.kind) {
      case "literal":
        return this.#add(this.#wished(node) ?? terminals.literal(node));
      case "chars":
        return this.#add(this.#wished(node) ?? terminals.run(node));
      case "regex": {
        const wished = node.groups.length === 0 ? this.#wished(node) : undefined;
        const { text, groups } = wished === undefined ? terminals.regex(node) : { text: wished, groups: {} };
        for (const [name, value] of Object.entries(groups)) this.#names.set(name, value ?? "");
        return this.#add(text);
      }
      case "same":
        return this.#add(this.#names.get(node.name) ?? "");
      case "anchor":
        if (node.at === "lineEnd")
          this.#now.text += this.#style.spacing === "loose" ? this.#random.pick(["\n", "\r\n"]) : "\n";
        return;
      case "lexeme":
        return this.#inToken ? this.#write(node.body) : this.#lexeme(node);
      case "call":
        return this.#call(node.rule);
      case "sequence":
        return this.#sequence(node.items);
      case "choice":
      case "longest":
        return this.#write(this.#choose(node.alternatives));
      case "anyOrder":
        return this.#anyOrder(node);
      case "optional":
        return this.#times(this.#rounds({ ...node, min: 0, max: 1 }), () => this.#write(node.body));
      case "repeat":
        return this.#times(this.#rounds(node), () => this.#write(node.body));
      case "list":
        return this.#list(node);
      case "indented":
        return this.#indented(node);
      case "skipTo":
        return this.#skipTo(node);
      case "infix":
        return this.#infix(node);
      case "lookahead":
        if (!node.negative && this.#shop.routes.cost(node.body) < Infinity)
          this.#now.wish = this.#aside(node.body).tokens;
        return;
      case "bind":
        return this.#bind(node);
      case "drop": {
        const { tokens } = this.#now;
        this.#write(node.body);
        this.#now.tokens = tokens;
        return;
      }
      case "text": {
        const { text, tokens } = this.#now;
        this.#write(node.body);
        const matched = this.#now.text.slice(text.length);
        this.#now.tokens = tokens + (this.#inToken ? matched : matched.trimStart());
        return;
      }
      default:
        if ("body" in node) this.#write(node.body);
    }
  }

  #add(token: string): void {
    const now = this.#now;
    now.text += token;
    now.tokens += token;
    now.wish = now.wish.startsWith(token) ? now.wish.slice(token.length) : "";
  }

  /** The part of the wish that `node` matches. */
  #wished(node: Expression): string | undefined {
    const { wish } = this.#now;
    const end = wish === "" ? undefined : this.#shop.matchers.end(node, true, wish);
    return end === undefined || end < 0 ? undefined : wish.slice(0, end);
  }

  /** Writes `node` on a blank sheet. */
  #aside(node: Expression): Progress {
    const [now, used] = [this.#now, this.used.length];
    this.#now = { text: "", tokens: "", wish: "", fuel: Math.min(now.fuel, FUEL_OF_TOKEN), route: new Set() };
    this.#write(node);
    const written = this.#now;
    [this.#now, this.used.length] = [now, used];
    return written;
  }

  /** Runs `write` until `isGood`, or until it seems hopeless. */
  #retry(write: () => void, isGood: () => boolean): void {
    const [before, used] = [{ ...this.#now }, this.used.length];
    write();
    for (let tries = 1; tries < TRIES && !isGood(); tries++) {
      [this.#now, this.used.length] = [{ ...before, wish: "" }, used];
      write();
    }
  }

  #call(id: RuleId): void {
    const outer = this.#names;
    this.#names = new Map();
    this.#write(this.#shop.facts.rule(id).body);
    this.#names = outer;
  }

  #sequence(items: readonly Expression[]): void {
    for (const [index, item] of items.entries()) {
      if (item.kind !== "lookahead" || !item.negative) {
        this.#write(item);
        continue;
      }
      const at = this.#now.text.length;
      const isClear = (): boolean =>
        this.#now.text.length === at ||
        (this.#shop.matchers.end(item.body, this.#inToken, this.#now.text, at) ?? -1) < 0;
      return this.#retry(() => this.#sequence(items.slice(index + 1)), isClear);
    }
  }

  #lexeme(node: Node<"lexeme">): void {
    const { words } = this.#shop;
    const { text: before, fuel, wish } = this.#now;
    // Conditions often ask for a name that was declared, or for one of a list.
    const isBorrowed = wish === "" && words.length > 0 && this.#random.chance(0.3);
    if (isBorrowed) {
      const earlier = [...this.#earlier.values()];
      const word = this.#random.pick(earlier.length > 0 && this.#random.chance(0.5) ? earlier : words);
      if (this.#shop.matchers.end(node.body, true, word) === word.length) this.#now.wish = word;
    }
    this.#inToken = true;
    this.#now.fuel = FUEL_OF_TOKEN;
    this.#write(node.body);
    if (isBorrowed) this.#now.wish = "";
    const token = this.#now.text.slice(before.length);
    if (token !== "" && node.body.kind !== "literal") this.#earlier.set(node, token);
    this.#now.text = before + this.#gap(node.skip, before, token) + token;
    this.#now.fuel = fuel;
    this.#inToken = false;
  }

  #gap(skip: Skip, before: string, token: string): string {
    const { spacing } = this.#style;
    const { facts, matchers, routes } = this.#shop;
    if (skip === undefined || token === "" || /^[ \t]*$/.test(lastLine(before))) return "";
    const isNeeded = mightMerge(before, token);
    if (!isNeeded && (spacing === "tight" || /^[\r\n]/.test(token))) return "";
    if ((spacing !== "loose" || this.#random.chance(0.7)) && matchers.skips(skip, " ", token)) return " ";
    const { body } = facts.rule(skip);
    if (!("body" in body) || routes.cost(body.body) === Infinity) return "";
    const { text: piece } = this.#aside(body.body);
    const gaps = [piece, `${piece}\n`, " "].filter(
      (gap) => !mightMerge(before, gap) || !matchers.skips(skip, " ", token),
    );
    return gaps.find((gap) => matchers.skips(skip, gap, token)) ?? "";
  }

  #bind({ name, body }: Node<"bind">): void {
    const start = this.#now.tokens.length;
    const value = (): string => this.#now.tokens.slice(start);
    if (this.#shop.counts.has(name)) {
      const write = (): void => {
        this.#now.wish = String(this.#random.below(5));
        this.#write(body);
      };
      this.#retry(write, () => countIn(value()) <= 20);
    } else this.#write(body);
    this.#names.set(name, value());
  }

  #choose(alternatives: readonly Expression[]): Expression {
    const { routes, isCovered } = this.#shop;
    const least = Math.min(...alternatives.map(routes.cost));
    const fuel = this.#now.fuel--;
    const isFree = fuel > 0 && this.#random.chance(0.7);
    const slack = isFree ? Number.MAX_VALUE : fuel > -RESERVE ? 6 : 0;
    const affordable = alternatives.filter((each) => routes.cost(each) <= least + slack);
    const candidates = [
      alternatives.filter((each) => this.#now.route.has(each)),
      affordable.filter((each) => this.#wished(each)).slice(0, 1),
      this.#random.chance(0.5) ? affordable.filter((each) => !isCovered(each)) : [],
    ];
    return this.#random.pick(candidates.find((each) => each.length > 0) ?? affordable);
  }

  #rounds({
    body,
    min,
    max,
    count,
  }: {
    body: Expression;
    min: number;
    max: number;
    count?: string | undefined;
  }): number {
    if (count !== undefined) return countIn(this.#names.get(count) ?? "");
    if (this.#shop.routes.cost(body) === Infinity) return 0;
    const wished = this.#wishedRounds(body, max);
    if (wished > 0 || (this.#inToken && this.#now.wish !== "")) return Math.max(min, wished);
    const least = Math.max(min, this.#now.route.has(body) ? 1 : 0);
    if (this.#now.fuel <= 0) return least;
    const { richness, fuel } = this.#style;
    // Less and less is added as the fuel goes, so that the first part of a text does not take it all.
    const more = this.#inToken
      ? max === 1
        ? 0.5
        : 0.7
      : richness * (0.4 + (0.6 * this.#now.fuel) / Math.max(fuel, 1));
    const rounds = this.#random.count(least, Math.min(max, least + 4), more);
    this.#now.fuel -= rounds - least;
    return rounds;
  }

  #wishedRounds(body: Expression, max: number): number {
    const { wish } = this.#now;
    let rounds = 0;
    for (let at = 0; at < wish.length && rounds < max; rounds++) {
      const end = this.#shop.matchers.end(body, true, wish, at) ?? -1;
      if (end <= at) break;
      at = end;
    }
    return rounds;
  }

  #times(rounds: number, write: () => void): void {
    for (let round = 0; round < rounds; round++) write();
  }

  #anyOrder({ items }: Node<"anyOrder">): void {
    const rounds = items.flatMap((item) => {
      const slot = slotOf(item);
      return Array.from({ length: Math.min(this.#rounds(slot), MOST_STEPS) }, () => slot);
    });
    for (const { body, wrappers } of this.#random.shuffled(rounds)) {
      const name = wrappers.find((wrapper) => wrapper.kind === "bind");
      this.#write(name ? { ...name, body } : body);
    }
  }

  #list({ body, separator, trailing }: Node<"list">): void {
    const more = this.#rounds({ body: separator, min: 0, max: Infinity });
    this.#write(body);
    this.#times(more, () => this.#sequence([separator, body]));
    if (trailing && this.#random.chance(0.3)) this.#write(separator);
  }

  #indented({ body }: Node<"indented">): void {
    const outer = this.#indentation;
    const written = this.#now.text.trimEnd();
    const around = outer ?? (written === "" ? undefined : lastLine(written).search(/\S/));
    const indentation = around === undefined ? 0 : around + this.#random.pick([2, 4]);
    this.#indentation = indentation;
    this.#times(this.#rounds({ body, min: 1, max: Infinity }), () => {
      const line = lastLine(this.#now.text);
      this.#now.text += /^ *$/.test(line) ? "".padEnd(indentation - line.length) : `\n${" ".repeat(indentation)}`;
      this.#write(body);
    });
    this.#indentation = outer;
  }

  #skipTo({ target, over }: Node<"skipTo">): void {
    const filler = (): void => {
      const at = this.#now.text.length;
      const word = this.#random.pick(["", "x", "some text", "42", "a b c", "Z"]);
      const [skip] = this.#inToken ? [] : this.#shop.facts.tokenLeads(target);
      const text =
        this.#now.text + (skip !== undefined && this.#shop.matchers.skips(skip, " ", word) ? " " : "") + word;
      const stopsEarly = Array.from(text.slice(at), (_each, index) =>
        this.#shop.matchers.end(target, true, text, at + index),
      );
      if (stopsEarly.every((end) => (end ?? -1) < 0)) this.#add(text.slice(at));
    };
    filler();
    if (over) this.#times(this.#rounds({ body: over, min: 0, max: 2 }), () => this.#write(over));
  }

  #infix({ operand, operators }: Node<"infix">): void {
    const usable = operators.filter(({ body }) => this.#shop.routes.cost(body) < Infinity);
    const chosen = usable.filter(({ body }) => this.#now.route.has(body));
    const extra = usable.length > 0 ? this.#rounds({ body: operand, min: 0, max: 5 }) : 0;
    this.#times(extra, () => {
      const operator = this.#random.pick(usable);
      const chains = operator.fixity === "none" && chosen.some(({ level }) => level === operator.level);
      if (!chains) chosen.push(operator);
    });
    const items = [operand];
    for (const operator of this.#random.shuffled(chosen)) place(operator, items, operand);
    this.#sequence(items);
  }
}

/** Adds an operator, and the operand that it needs, to an expression. */
function place({ fixity, body }: Operator, items: Expression[], operand: Expression): void {
  if (fixity === "prefix") items.splice(items.lastIndexOf(operand), 0, body);
  else if (fixity === "postfix") items.push(body);
  else items.push(body, operand);
}

/** An action has made a number of this text, most likely in the obvious way. */
function countIn(text: string): number {
  return Number(/\d+/.exec(text)?.[0] ?? text.length);
}
