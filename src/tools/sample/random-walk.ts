import { slotOf } from "../../compiler/analysis/any-order.js";
import type { SourceExpression, SourceNode, Operator, RuleId, Skip } from "../../compiler/model/expression.js";
import { isWrapper } from "../../compiler/model/kinds.js";
import { lastLine, mightMerge } from "./layout.js";
import type { Random } from "./random.js";
import { FUEL_OF_TOKEN, OutputBuffer, type Bounds, type WalkStyle, type SamplerContext } from "./output-buffer.js";

const MOST_STEPS = 200_000;
const MOST_DEPTH = 1200;

class WalkTooLong extends Error {}

/** One random walk through a grammar. Its text is likely to be valid, but only the parser can tell. */
export class RandomWalk {
  readonly #output: OutputBuffer;
  readonly #sampler: SamplerContext;
  readonly #random: Random;
  readonly #style: WalkStyle;
  readonly #earlier = new Map<SourceExpression, string>();
  #names = new Map<string, string>();
  #indentation: number | undefined;
  #steps = 0;
  #depth = 0;

  constructor(sampler: SamplerContext, style: WalkStyle) {
    this.#sampler = sampler;
    this.#random = sampler.random;
    this.#style = style;
    this.#output = new OutputBuffer(sampler, style);
  }

  /** Undefined if the walk grew too long. */
  write(root: SourceExpression): { text: string; used: readonly SourceExpression[] } | undefined {
    try {
      this.#write(root);
      return { text: this.#output.state.text, used: this.#output.used };
    } catch (error) {
      if (error instanceof WalkTooLong) return undefined;
      throw error;
    }
  }

  #write(node: SourceExpression): void {
    if (++this.#steps > MOST_STEPS || ++this.#depth > MOST_DEPTH) throw new WalkTooLong();
    if (this.#output.state.route.has(node))
      this.#output.state.route = new Set([...this.#output.state.route].filter((each) => each !== node));
    this.#output.used.push(node);
    this.#writeKind(node);
    this.#depth--;
  }

  #writeKind(node: SourceExpression): void {
    if (isWrapper(node)) return this.#wrapper(node);
    const { terminals } = this.#sampler;
    switch (node.kind) {
      case "literal":
        return this.#output.add(this.#output.preferredMatch(node) ?? terminals.literal(node));
      case "chars":
        return this.#output.add(this.#output.preferredMatch(node) ?? terminals.run(node));
      case "regex": {
        const preferredMatch = node.groups.length === 0 ? this.#output.preferredMatch(node) : undefined;
        const { text, groups } =
          preferredMatch === undefined ? terminals.regex(node) : { text: preferredMatch, groups: {} };
        for (const [name, value] of Object.entries(groups)) this.#names.set(name, value ?? "");
        return this.#output.add(text);
      }
      case "same":
        return this.#output.add(this.#names.get(node.name) ?? "");
      case "anchor":
        if (node.at === "lineEnd")
          this.#output.state.text += this.#style.spacing === "loose" ? this.#random.pick(["\n", "\r\n"]) : "\n";
        return;
      case "call":
        return this.#call(node.rule);
      case "sequence":
        return this.#sequence(node.elements);
      case "choice":
      case "longest":
        return this.#write(this.#output.choose(node.alternatives));
      case "anyOrder":
        return this.#anyOrder(node);
      case "optional":
        return this.#times(this.#output.rounds({ ...node, min: 0, max: 1 }), () => this.#write(node.body));
      case "repeat":
        return this.#times(this.#rounds(node), () => this.#write(node.body));
      case "list":
        return this.#list(node);
      case "indented":
        return this.#indented(node);
      case "aligned":
        return this.#beginLine(this.#indentation ?? 0);
      case "skipTo":
        return this.#skipTo(node);
      case "infix":
        return this.#infix(node);
      case "lookahead":
        if (!node.negative && this.#sampler.routes.cost(node.body) < Infinity)
          this.#output.state.preferred = this.#output.capture(() => this.#write(node.body)).yielded;
        return;
      case "recover":
        return this.#write(node.body);
      case "error":
      case "condition":
      case "invalid":
        return;
    }
  }

  #wrapper(node: SourceExpression & { readonly body: SourceExpression }): void {
    if (node.kind === "lexeme" && !this.#output.inToken) return this.#lexeme(node);
    if (node.kind === "bind") return this.#bind(node);
    const { text, yielded } = this.#output.state;
    this.#write(node.body);
    if (node.kind === "drop") this.#output.state.yielded = yielded;
    if (node.kind === "text") {
      const matched = this.#output.state.text.slice(text.length);
      this.#output.state.yielded = yielded + (this.#output.inToken ? matched : matched.trimStart());
    }
  }

  #call(id: RuleId): void {
    const outer = this.#names;
    this.#names = new Map();
    this.#write(this.#sampler.facts.rule(id).body);
    this.#names = outer;
  }

  #sequence(elements: readonly SourceExpression[]): void {
    for (const [index, element] of elements.entries()) {
      if (element.kind !== "lookahead" || !element.negative) {
        this.#write(element);
        continue;
      }
      const at = this.#output.state.text.length;
      const isClear = (): boolean =>
        this.#output.state.text.length === at ||
        (this.#sampler.matchers.end(element.body, this.#output.inToken, this.#output.state.text, at) ?? -1) < 0;
      return this.#output.retry(() => this.#sequence(elements.slice(index + 1)), isClear);
    }
  }

  #lexeme(node: SourceNode<"lexeme">): void {
    const { words } = this.#sampler;
    const { text: before, fuel, preferred } = this.#output.state;
    // Conditions often ask for a name that was declared, or for one of a list.
    const reusesWord = preferred === "" && words.length > 0 && this.#random.chance(0.3);
    if (reusesWord) {
      const earlier = [...this.#earlier.values()];
      const word = this.#random.pick(earlier.length > 0 && this.#random.chance(0.5) ? earlier : words);
      if (this.#sampler.matchers.end(node.body, true, word) === word.length) this.#output.state.preferred = word;
    }
    this.#output.inToken = true;
    this.#output.state.fuel = FUEL_OF_TOKEN;
    this.#write(node.body);
    if (reusesWord) this.#output.state.preferred = "";
    const token = this.#output.state.text.slice(before.length);
    if (token !== "" && node.body.kind !== "literal") this.#earlier.set(node, token);
    this.#output.state.text = before + this.#gap(node.skip, before, token) + token;
    this.#output.state.fuel = fuel;
    this.#output.inToken = false;
  }

  #gap(skip: Skip, before: string, token: string): string {
    const { spacing } = this.#style;
    const { facts, matchers, routes } = this.#sampler;
    if (skip === undefined || token === "" || /^[ \t]*$/.test(lastLine(before))) return "";
    const isNeeded = mightMerge(before, token);
    if (!isNeeded && (spacing === "tight" || /^[\r\n]/.test(token))) return "";
    if ((spacing !== "loose" || this.#random.chance(0.7)) && matchers.skips(skip, " ", token)) return " ";
    const { body } = facts.rule(skip);
    if (!("body" in body) || routes.cost(body.body) === Infinity) return "";
    const { text: piece } = this.#output.capture(() => this.#write(body.body));
    const gaps = [piece, `${piece}\n`, " "].filter(
      (gap) => !mightMerge(before, gap) || !matchers.skips(skip, " ", token),
    );
    return gaps.find((gap) => matchers.skips(skip, gap, token)) ?? "";
  }

  #bind({ name, body }: SourceNode<"bind">): void {
    const start = this.#output.state.yielded.length;
    const value = (): string => this.#output.state.yielded.slice(start);
    if (this.#sampler.counts.has(name)) {
      const write = (): void => {
        this.#output.state.preferred = String(this.#random.below(5));
        this.#write(body);
      };
      this.#output.retry(write, () => countIn(value()) <= 20);
    } else this.#write(body);
    this.#names.set(name, value());
  }

  #rounds(bounds: Bounds & { readonly count?: string | undefined }): number {
    return bounds.count === undefined ? this.#output.rounds(bounds) : countIn(this.#names.get(bounds.count) ?? "");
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
    const more = this.#output.rounds({ body: separator, min: 0, max: Infinity });
    this.#write(body);
    this.#times(more, () => this.#sequence([separator, body]));
    if (trailing && this.#random.chance(0.3)) this.#write(separator);
  }

  #indented({ body }: SourceNode<"indented">): void {
    const outer = this.#indentation;
    const written = this.#output.state.text.trimEnd();
    const around = outer ?? (written === "" ? undefined : lastLine(written).search(/\S/));
    const indentation = around === undefined ? 0 : around + this.#random.pick([2, 4]);
    this.#indentation = indentation;
    this.#times(this.#output.rounds({ body, min: 1, max: Infinity }), () => {
      this.#beginLine(indentation);
      this.#write(body);
    });
    this.#indentation = outer;
  }

  #beginLine(indentation: number): void {
    const line = lastLine(this.#output.state.text);
    const isFresh = /^ *$/.test(line) && line.length <= indentation;
    this.#output.state.text += isFresh ? "".padEnd(indentation - line.length) : `\n${" ".repeat(indentation)}`;
  }

  #skipTo({ target, over }: SourceNode<"skipTo">): void {
    const at = this.#output.state.text.length;
    const word = this.#random.pick(["", "x", "some text", "42", "a b c", "Z"]);
    const [skip] = this.#output.inToken ? [] : this.#sampler.facts.skipsBeforeFirstToken(target);
    const text =
      this.#output.state.text + (skip !== undefined && this.#sampler.matchers.skips(skip, " ", word) ? " " : "") + word;
    const stopsEarly = Array.from(text.slice(at), (_each, index) =>
      this.#sampler.matchers.end(target, true, text, at + index),
    );
    if (stopsEarly.every((end) => (end ?? -1) < 0)) this.#output.add(text.slice(at));
    if (over) this.#times(this.#output.rounds({ body: over, min: 0, max: 2 }), () => this.#write(over));
  }

  #infix({ operand, operators }: SourceNode<"infix">): void {
    const usable = operators.filter(({ body }) => this.#sampler.routes.cost(body) < Infinity);
    const chosen = usable.filter(({ body }) => this.#output.state.route.has(body));
    const extra = usable.length > 0 ? this.#output.rounds({ body: operand, min: 0, max: 5 }) : 0;
    this.#times(extra, () => {
      const operator = this.#random.pick(usable);
      const chains = operator.fixity === "none" && chosen.some(({ level }) => level === operator.level);
      if (!chains) chosen.push(operator);
    });
    const elements = [operand];
    for (const operator of this.#random.shuffled(chosen)) insertOperator(operator, elements, operand);
    this.#sequence(elements);
  }
}

/** Adds an operator, and the operand that it needs, to an expression. */
function insertOperator(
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
