import { slotOf } from "../../compiler/analysis/any-order.js";
import type { SourceExpression, SourceNode, Operator, RuleId, Skip } from "../../compiler/model/expression.js";
import { lastLine, mightMerge } from "./layout.js";
import type { Random } from "./random.js";
import { FUEL_OF_TOKEN, Sheet, type Bounds, type Style, type Workshop } from "./sheet.js";

const MOST_STEPS = 200_000;
const MOST_DEPTH = 1200;

class Abandoned extends Error {}

/** One random walk through a grammar. Its text is likely to be valid, but only the parser can tell. */
export class Draft {
  readonly #sheet: Sheet;
  readonly #shop: Workshop;
  readonly #random: Random;
  readonly #style: Style;
  readonly #earlier = new Map<SourceExpression, string>();
  #names = new Map<string, string>();
  #indentation: number | undefined;
  #steps = 0;
  #depth = 0;

  constructor(shop: Workshop, style: Style) {
    this.#shop = shop;
    this.#random = shop.random;
    this.#style = style;
    this.#sheet = new Sheet(shop, style);
  }

  /** Undefined if the walk grew too long. */
  write(root: SourceExpression): { text: string; used: readonly SourceExpression[] } | undefined {
    try {
      this.#write(root);
      return { text: this.#sheet.now.text, used: this.#sheet.used };
    } catch (error) {
      if (error instanceof Abandoned) return undefined;
      throw error;
    }
  }

  #write(node: SourceExpression): void {
    if (++this.#steps > MOST_STEPS || ++this.#depth > MOST_DEPTH) throw new Abandoned();
    if (this.#sheet.now.route.has(node))
      this.#sheet.now.route = new Set([...this.#sheet.now.route].filter((each) => each !== node));
    this.#sheet.used.push(node);
    this.#writeKind(node);
    this.#depth--;
  }

  #writeKind(node: SourceExpression): void {
    const { terminals } = this.#shop;
    switch (node.kind) {
      case "literal":
        return this.#sheet.add(this.#sheet.wished(node) ?? terminals.literal(node));
      case "chars":
        return this.#sheet.add(this.#sheet.wished(node) ?? terminals.run(node));
      case "regex": {
        const wished = node.groups.length === 0 ? this.#sheet.wished(node) : undefined;
        const { text, groups } = wished === undefined ? terminals.regex(node) : { text: wished, groups: {} };
        for (const [name, value] of Object.entries(groups)) this.#names.set(name, value ?? "");
        return this.#sheet.add(text);
      }
      case "same":
        return this.#sheet.add(this.#names.get(node.name) ?? "");
      case "anchor":
        if (node.at === "lineEnd")
          this.#sheet.now.text += this.#style.spacing === "loose" ? this.#random.pick(["\n", "\r\n"]) : "\n";
        return;
      case "lexeme":
        return this.#sheet.inToken ? this.#write(node.body) : this.#lexeme(node);
      case "call":
        return this.#call(node.rule);
      case "sequence":
        return this.#sequence(node.elements);
      case "choice":
      case "longest":
        return this.#write(this.#sheet.choose(node.alternatives));
      case "anyOrder":
        return this.#anyOrder(node);
      case "optional":
        return this.#times(this.#sheet.rounds({ ...node, min: 0, max: 1 }), () => this.#write(node.body));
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
          this.#sheet.now.wish = this.#sheet.aside(() => this.#write(node.body)).tokens;
        return;
      case "bind":
        return this.#bind(node);
      case "drop": {
        const { tokens } = this.#sheet.now;
        this.#write(node.body);
        this.#sheet.now.tokens = tokens;
        return;
      }
      case "text": {
        const { text, tokens } = this.#sheet.now;
        this.#write(node.body);
        const matched = this.#sheet.now.text.slice(text.length);
        this.#sheet.now.tokens = tokens + (this.#sheet.inToken ? matched : matched.trimStart());
        return;
      }
      default:
        if ("body" in node) this.#write(node.body);
    }
  }

  #call(id: RuleId): void {
    const outer = this.#names;
    this.#names = new Map();
    this.#write(this.#shop.facts.rule(id).body);
    this.#names = outer;
  }

  #sequence(elements: readonly SourceExpression[]): void {
    for (const [index, element] of elements.entries()) {
      if (element.kind !== "lookahead" || !element.negative) {
        this.#write(element);
        continue;
      }
      const at = this.#sheet.now.text.length;
      const isClear = (): boolean =>
        this.#sheet.now.text.length === at ||
        (this.#shop.matchers.end(element.body, this.#sheet.inToken, this.#sheet.now.text, at) ?? -1) < 0;
      return this.#sheet.retry(() => this.#sequence(elements.slice(index + 1)), isClear);
    }
  }

  #lexeme(node: SourceNode<"lexeme">): void {
    const { words } = this.#shop;
    const { text: before, fuel, wish } = this.#sheet.now;
    // Conditions often ask for a name that was declared, or for one of a list.
    const isBorrowed = wish === "" && words.length > 0 && this.#random.chance(0.3);
    if (isBorrowed) {
      const earlier = [...this.#earlier.values()];
      const word = this.#random.pick(earlier.length > 0 && this.#random.chance(0.5) ? earlier : words);
      if (this.#shop.matchers.end(node.body, true, word) === word.length) this.#sheet.now.wish = word;
    }
    this.#sheet.inToken = true;
    this.#sheet.now.fuel = FUEL_OF_TOKEN;
    this.#write(node.body);
    if (isBorrowed) this.#sheet.now.wish = "";
    const token = this.#sheet.now.text.slice(before.length);
    if (token !== "" && node.body.kind !== "literal") this.#earlier.set(node, token);
    this.#sheet.now.text = before + this.#gap(node.skip, before, token) + token;
    this.#sheet.now.fuel = fuel;
    this.#sheet.inToken = false;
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
    const { text: piece } = this.#sheet.aside(() => this.#write(body.body));
    const gaps = [piece, `${piece}\n`, " "].filter(
      (gap) => !mightMerge(before, gap) || !matchers.skips(skip, " ", token),
    );
    return gaps.find((gap) => matchers.skips(skip, gap, token)) ?? "";
  }

  #bind({ name, body }: SourceNode<"bind">): void {
    const start = this.#sheet.now.tokens.length;
    const value = (): string => this.#sheet.now.tokens.slice(start);
    if (this.#shop.counts.has(name)) {
      const write = (): void => {
        this.#sheet.now.wish = String(this.#random.below(5));
        this.#write(body);
      };
      this.#sheet.retry(write, () => countIn(value()) <= 20);
    } else this.#write(body);
    this.#names.set(name, value());
  }

  #rounds(bounds: Bounds & { readonly count?: string | undefined }): number {
    return bounds.count === undefined ? this.#sheet.rounds(bounds) : countIn(this.#names.get(bounds.count) ?? "");
  }

  #times(rounds: number, write: () => void): void {
    for (let round = 0; round < rounds; round++) write();
  }

  #anyOrder({ elements }: SourceNode<"anyOrder">): void {
    const rounds = elements.flatMap((element) => {
      const slot = slotOf(element);
      return Array.from({ length: Math.min(this.#rounds(slot), MOST_STEPS) }, () => slot);
    });
    for (const { body, wrappers } of this.#random.shuffled(rounds)) {
      const name = wrappers.find((wrapper) => wrapper.kind === "bind");
      this.#write(name ? { ...name, body } : body);
    }
  }

  #list({ body, separator, trailing }: SourceNode<"list">): void {
    const more = this.#sheet.rounds({ body: separator, min: 0, max: Infinity });
    this.#write(body);
    this.#times(more, () => this.#sequence([separator, body]));
    if (trailing && this.#random.chance(0.3)) this.#write(separator);
  }

  #indented({ body }: SourceNode<"indented">): void {
    const outer = this.#indentation;
    const written = this.#sheet.now.text.trimEnd();
    const around = outer ?? (written === "" ? undefined : lastLine(written).search(/\S/));
    const indentation = around === undefined ? 0 : around + this.#random.pick([2, 4]);
    this.#indentation = indentation;
    this.#times(this.#sheet.rounds({ body, min: 1, max: Infinity }), () => {
      const line = lastLine(this.#sheet.now.text);
      this.#sheet.now.text += /^ *$/.test(line) ? "".padEnd(indentation - line.length) : `\n${" ".repeat(indentation)}`;
      this.#write(body);
    });
    this.#indentation = outer;
  }

  #skipTo({ target, over }: SourceNode<"skipTo">): void {
    const at = this.#sheet.now.text.length;
    const word = this.#random.pick(["", "x", "some text", "42", "a b c", "Z"]);
    const [skip] = this.#sheet.inToken ? [] : this.#shop.facts.skipsBeforeFirstToken(target);
    const text =
      this.#sheet.now.text + (skip !== undefined && this.#shop.matchers.skips(skip, " ", word) ? " " : "") + word;
    const stopsEarly = Array.from(text.slice(at), (_each, index) =>
      this.#shop.matchers.end(target, true, text, at + index),
    );
    if (stopsEarly.every((end) => (end ?? -1) < 0)) this.#sheet.add(text.slice(at));
    if (over) this.#times(this.#sheet.rounds({ body: over, min: 0, max: 2 }), () => this.#write(over));
  }

  #infix({ operand, operators }: SourceNode<"infix">): void {
    const usable = operators.filter(({ body }) => this.#shop.routes.cost(body) < Infinity);
    const chosen = usable.filter(({ body }) => this.#sheet.now.route.has(body));
    const extra = usable.length > 0 ? this.#sheet.rounds({ body: operand, min: 0, max: 5 }) : 0;
    this.#times(extra, () => {
      const operator = this.#random.pick(usable);
      const chains = operator.fixity === "none" && chosen.some(({ level }) => level === operator.level);
      if (!chains) chosen.push(operator);
    });
    const elements = [operand];
    for (const operator of this.#random.shuffled(chosen)) place(operator, elements, operand);
    this.#sequence(elements);
  }
}

/** Adds an operator, and the operand that it needs, to an expression. */
function place(
  { fixity, body }: Operator<SourceExpression>,
  elements: SourceExpression[],
  operand: SourceExpression,
): void {
  if (fixity === "prefix") elements.splice(elements.lastIndexOf(operand), 0, body);
  else if (fixity === "postfix") elements.push(body);
  else elements.push(body, operand);
}

/** An action has made a number of this text, most likely in the obvious way. */
function countIn(text: string): number {
  return Number(/\d+/.exec(text)?.[0] ?? text.length);
}
