// The directives, and each rule with its name and annotations.

import { lineComments, NEVER_MATCHES, todoComment, type Todo } from "../conversion.js";
import { literal, NO_MATCH, primary, unusedName, type Piece } from "../notation.js";
import { bodyOf, callsIn, grouped, nodesOf, rulesOf, skipsIn, type Grammar, type Rule } from "./expression.js";
import { endlessRules, Facts } from "./facts.js";
import { codeFor, HELPER_RULES } from "./helpers.js";
import { usesIn } from "./inline.js";
import { commonest } from "./lower.js";
import { Names } from "./names.js";
import { NO_SKIP, type Skip } from "./skips.js";
import { ownSkipsOf, RuleWriter, type Surroundings } from "./write.js";

type HelperRule = keyof typeof HELPER_RULES;

function identifierOf(name: string): string {
  const words = name.replace(/^\P{ID_Continue}+|\P{ID_Continue}+$/gu, "").replace(/\P{ID_Continue}+/gu, "_");
  return /^[\p{ID_Start}_]/u.test(words) ? words : `_${words}`;
}

/** A level of `infix_notation` is called after its first operator, if that has a name or is a word. */
function levelName({ body }: Rule): string {
  const [first = body] = body.op === "infix" ? body.parts.slice(1) : body.parts.map(bodyOf);
  const nodes = nodesOf(first.op === "sequence" && first.parts[1]?.op === "repeat" ? first.parts[1] : first);
  const operator = nodes.find(({ op }) => op === "call" || op === "terminal");
  const name =
    operator?.op === "call" ? operator.rule.name : operator?.op === "terminal" ? operator.literal?.text : undefined;
  return name !== undefined && /^\p{L}/u.test(name) ? `${name}_operation` : "operation";
}

/** The grammar's own rule can be the start rule, unless it calls itself or skips otherwise than the end of the input. */
function takeOverStart(grammar: Grammar): void {
  const { start, endSkip } = grammar;
  const call = bodyOf(start.body);
  if (call.op !== "call" || usesIn(rulesOf(grammar)).get(call.rule) !== 1) return;
  const { name, body, todos } = call.rule;
  if (ownSkipsOf(body).every((each) => each === endSkip)) Object.assign(start, { name, todos, body: grouped(body) });
}

export class GrammarWriter implements Surroundings {
  readonly facts = new Facts();
  readonly names: Names;
  readonly skip: Skip;
  readonly hasFlushes: boolean;
  readonly hasLists: boolean;
  readonly #grammar: Grammar;
  readonly #endless: ReadonlySet<Rule>;
  readonly #wordMembers: string | undefined;
  /** Each rule comes after the first that calls it. */
  readonly #rules: Rule[] = [];
  readonly #ruleNames = new Map<Rule | HelperRule, string>();
  readonly #taken = new Set(["std", "none"]);
  readonly #actions: string[] = [];

  constructor(grammar: Grammar, wordMembers: string | undefined) {
    takeOverStart(grammar);
    this.#grammar = grammar;
    const rules = rulesOf(grammar);
    const nodes = rules.flatMap(({ body }) => nodesOf(body));
    this.#endless = endlessRules(rules);
    this.names = new Names(grammar, this.facts);
    this.skip = commonest([grammar.endSkip, ...rules.flatMap(({ body }) => skipsIn(body))]) ?? NO_SKIP;
    this.hasFlushes = nodes.some(({ op }) => op === "flush");
    this.hasLists = nodes.some((each) => each.op === "name" && each.listsAll);
    this.#wordMembers = nodes.some((each) => each.op === "terminal" && each.literal?.isKeyword)
      ? wordMembers
      : undefined;

    const owners = new Map<Rule, Rule | undefined>();
    const stack: [Rule, Rule | undefined][] = [...grammar.skips.values()]
      .filter((each) => rules.includes(each))
      .map((each) => [each, undefined]);
    stack.push([grammar.start, undefined]);
    for (let next = stack.pop(); next; next = stack.pop()) {
      const [rule, owner] = next;
      if (owners.has(rule)) continue;
      owners.set(rule, owner);
      for (const called of callsIn(rule.body).reverse()) stack.push([called, rule.name === undefined ? owner : rule]);
    }
    const inPlace = [...grammar.skips].flatMap(([skip, rule]) =>
      skip === this.skip || skip.ignores.length === 0 ? [rule] : [],
    );
    this.#rules = [...owners.keys()].filter((each) => !inPlace.includes(each));

    const rank = ({ name, isInToken }: Rule): number => (name === undefined ? 2 : Number(isInToken));
    for (const rule of this.#rules.toSorted((a, b) => rank(a) - rank(b))) {
      const owner = owners.get(rule)?.name;
      const fallback =
        rule === grammar.start
          ? "start"
          : [...grammar.skips.values()].includes(rule)
            ? "ignored"
            : owner
              ? `${owner}_part`
              : "part";
      this.#name(
        rule,
        identifierOf(rule.name ?? (rule.hint === "operation" ? levelName(rule) : rule.hint) ?? fallback),
      );
    }
  }

  #name(rule: Rule | HelperRule, wanted: string): string {
    const name = this.#ruleNames.get(rule) ?? unusedName(wanted, (each) => this.#taken.has(each));
    this.#ruleNames.set(rule, name);
    this.#taken.add(name);
    return name;
  }

  nameOf(rule: Rule): string {
    return this.#name(rule, "part");
  }

  helper(name: HelperRule): string {
    return this.#name(name, name);
  }

  skipText(skip: Skip): Piece {
    const rule = this.#grammar.skips.get(skip);
    if (!rule) return primary("none");
    if (this.#rules.includes(rule)) return primary(this.nameOf(rule));
    const writer = new RuleWriter(this, this.skip);
    const piece = writer.write(bodyOf(rule.body), "none");
    this.#actions.push(...writer.actions);
    return piece;
  }

  #ruleText(rule: Rule): { text: string; todos: Todo[] } {
    const { start, endSkip, skips } = this.#grammar;
    const [only, other] = new Set(ownSkipsOf(rule.body));
    const skip = rule === start ? endSkip : only && !other ? only : this.skip;
    const writer = new RuleWriter(this, skip);
    const [wrapper, body] = [...skips.values()].includes(rule)
      ? ["", writer.write(bodyOf(rule.body), "none")]
      : writer.rule(rule.body);
    this.#actions.push(...writer.actions);
    const todos = [...rule.todos, ...writer.todos];
    const isEndless = this.#endless.has(rule);
    const head = [
      isEndless ? `${lineComments(NEVER_MATCHES)}\n` : "",
      ...todos.map((each) => `${todoComment(each)}\n`),
      wrapper,
      skip === this.skip ? "" : `@skip(${this.skipText(skip).text}) `,
      rule.name === undefined || rule.name === identifierOf(rule.name) ? "" : `@label(${literal(rule.name).text}) `,
    ];
    return {
      text: `${head.join("")}${this.nameOf(rule)} = ${body.text}${isEndless ? ` | ${NO_MATCH.text}` : ""} ;`,
      todos,
    };
  }

  write(): { text: string; todos: Todo[] } {
    const rules = this.#rules.map((rule) => this.#ruleText(rule));
    const isDefault = this.skip.white === "\t\n\r " && this.skip.ignores.length === 0;
    const directives = [
      "%results full;",
      ...(isDefault ? [] : [`%skip ${this.skipText(this.skip).text};`]),
      ...(this.#wordMembers === undefined ? [] : [`%wordChars [${this.#wordMembers}];`]),
    ];
    const helpers = [...this.#ruleNames].flatMap(([key, name]) =>
      typeof key === "string" ? [HELPER_RULES[key](name)] : [],
    );
    // Short rules stand together, as a person would write them.
    const isShort = (text = ""): boolean => text.length <= 72 && !text.includes("\n");
    const body = rules.map(
      ({ text }, index) => (index === 0 ? "" : isShort(text) && isShort(rules[index - 1]?.text) ? "\n" : "\n\n") + text,
    );
    const paragraphs = [directives.join("\n"), body.join(""), ...helpers, codeFor([...this.#actions, ...helpers])];
    const inSkip = this.#grammar.skips.get(this.skip)?.todos ?? [];
    // An element that is converted in two ways has its TODO twice.
    const todos = new Map(
      [...inSkip, ...rules.flatMap((each) => each.todos)].map((each) => [JSON.stringify(each), each]),
    );
    return { text: `${paragraphs.filter(Boolean).join("\n\n")}\n`, todos: [...todos.values()] };
  }
}
