import type { Expression, Node, RuleId } from "../model/expression.js";
import { isTerminal, isTransparent } from "../model/kinds.js";
import type { Facts } from "./facts.js";
import { NESTS } from "./traits.js";

/** A point in a rule, with what can be tried next. */
export type Step = { readonly id: number } & (
  | { readonly kind: "token"; readonly node: Expression; readonly next: Step }
  | { readonly kind: "call"; readonly rule: RuleId; readonly next: Step }
  | { readonly kind: "fork"; readonly options: Step[]; readonly recover?: Node<"recover"> }
  | { readonly kind: "return"; readonly rule: RuleId }
);

/** A point where the parser tries `first`, up to `end`, and may then backtrack and try `second`. */
export interface Backtrack {
  readonly rule: RuleId;
  readonly node: Expression;
  readonly first: Step;
  readonly end: Step;
  readonly second: Step;
}

/** The grammar's control flow graph, for questions about what is tried at one position of the input. */
export class FlowGraph {
  readonly backtracks: Backtrack[] = [];
  readonly #facts: Facts;
  readonly #starts = new Map<RuleId, Step>();
  readonly #afterCalls = new Map<RuleId, Step[]>();
  #rule: RuleId = "";
  #steps = 0;

  constructor(facts: Facts, rules: Iterable<RuleId>) {
    this.#facts = facts;
    for (const rule of rules) {
      this.#rule = rule;
      this.#starts.set(rule, this.#build(facts.rule(rule).body, { id: this.#steps++, kind: "return", rule }));
    }
  }

  startOf(rule: RuleId): Step | undefined {
    return this.#starts.get(rule);
  }

  /** Every step that the rule can return to. */
  afterCallsOf(rule: RuleId): readonly Step[] {
    return this.#afterCalls.get(rule) ?? [];
  }

  token(node: Expression, next: Step): Step {
    return { id: this.#steps++, kind: "token", node, next };
  }

  #fork(...options: Step[]): Step & { kind: "fork" } {
    return { id: this.#steps++, kind: "fork", options };
  }

  /** `node` then `next`; if `node` fails, `second`. */
  #attempt(node: Expression, next: Step, second: Step): Step {
    const end = this.#fork(next);
    const first = this.#build(node, end);
    this.backtracks.push({ rule: this.#rule, node, first, end, second });
    return this.#fork(first, second);
  }

  #either(nodes: readonly Expression[], next: Step, otherwise: Step = this.#fork()): Step {
    return nodes.reduceRight((rest, node) => this.#attempt(node, next, rest), otherwise);
  }

  #loop(nodes: readonly Expression[], next: Step): Step {
    const again = this.#fork();
    again.options.push(this.#either(nodes, again, next));
    return again;
  }

  #build(node: Expression, next: Step): Step {
    const { span } = node;
    if (isTerminal(node)) return this.#orNothing(node, next);
    if (isTransparent(node)) return this.#build(node.body, next);
    switch (node.kind) {
      case "skipTo":
        return this.#orNothing(node, next);
      case "anchor":
        return node.at === "lineStart" ? next : this.token(node, next);
      case "error":
        return this.#fork();
      case "aligned":
      case "condition":
      case "shared":
        return next;
      case "lexeme": {
        const inside = this.#build(node.body, next);
        return this.#facts.traits(node) & NESTS ? inside : this.#orNothing(node.body, next);
      }
      case "call":
        this.#afterCalls.set(node.rule, this.#afterCalls.get(node.rule) ?? []);
        this.#afterCalls.get(node.rule)?.push(next);
        return { id: this.#steps++, kind: "call", rule: node.rule, next };
      case "sequence":
        return this.#sequence(node, next);
      case "choice":
      case "longest":
        return this.#either(node.alternatives, next);
      case "anyOrder":
        return this.#loop(node.elements, next);
      case "optional":
        return this.#attempt(node.body, next, next);
      case "repeat":
      case "indented":
      case "list": {
        // The body is built once, and entered both for the first round and for the others.
        const again = this.#fork();
        const end = this.#fork(again);
        const body = this.#build(node.body, end);
        const further = node.kind === "list" ? this.#build(node.separator, body) : body;
        this.backtracks.push({ rule: this.#rule, node, first: further, end, second: next });
        again.options.push(further, next);
        return node.kind === "repeat" && node.min === 0 ? again : body;
      }
      case "infix":
        return this.#infix(node, next);
      case "lookahead":
        return this.#attempt(node.body, this.#fork(), next);
      case "recover":
        return { ...this.#fork(this.#build(node.body, next)), recover: node };
      case "share":
        return this.#build({ kind: "sequence", span, elements: [node.first, node.body] }, next);
      case "grow":
        return this.#build(node.first, this.#loop([node.body], next));
      case "commit":
        return this.#build(node.body, next);
    }
  }

  /** In `!keyword name`, the token keeps the lookahead with it, which tells what the token cannot be. */
  #sequence({ elements, span }: Node<"sequence">, next: Step): Step {
    return elements.reduceRight((rest: Step, element, index) => {
      const step = this.#build(element, rest);
      const before = elements[index - 1];
      if (step.kind !== "token" || before?.kind !== "lookahead" || !before.negative) return step;
      return this.token({ kind: "sequence", span, elements: [before, step.node] }, step.next);
    }, next);
  }

  #orNothing(node: Expression, next: Step): Step {
    if (node.kind === "mark") return this.#orNothing(node.body, next);
    return this.#facts.nullable(node) ? this.#fork(this.token(node, next), next) : this.token(node, next);
  }

  #infix(node: Node<"infix">, next: Step): Step {
    const bodies = (wanted: (fixity: string) => boolean): Expression[] =>
      node.operators.filter(({ fixity }) => wanted(fixity)).map(({ body }) => body);
    const [before, after] = [this.#fork(), this.#fork()];
    const end = this.#fork(after);
    before.options.push(
      this.#either(
        bodies((fixity) => fixity === "prefix"),
        before,
        this.#build(node.operand, end),
      ),
    );
    const binary = this.#either(
      bodies((fixity) => fixity !== "prefix" && fixity !== "postfix"),
      before,
    );
    this.backtracks.push({ rule: this.#rule, node, first: binary, end, second: next });
    after.options.push(
      this.#either(
        bodies((fixity) => fixity === "postfix"),
        after,
        this.#fork(binary, next),
      ),
    );
    return before;
  }
}

/** A step, with the steps that the rules entered on the way there return to. */
export interface Configuration {
  readonly step: Step;
  readonly stack: { readonly next: Step; readonly rule: RuleId; readonly below: Configuration["stack"] } | undefined;
}

/**
 * The epsilon closure: all that can be tried at `from` without consuming input. It does not enter the rules that
 * `enters` refuses, nor go past `end`; without an `end`, it follows the rule of `from` back into every caller.
 */
export function closureOf(
  graph: FlowGraph,
  from: Configuration,
  end: Step | undefined,
  enters: (rule: RuleId) => boolean,
): Configuration[] {
  const found = new Map<number, Configuration>();
  const add = (step: Step | undefined, stack: Configuration["stack"]): void => {
    if (!step || (step === end && !stack)) return;
    const key = step.id + (stack ? stack.next.id + 1 : 0) * 2 ** 26;
    if (!found.has(key)) found.set(key, { step, stack });
  };
  add(from.step, from.stack);
  for (const { step, stack } of found.values()) {
    if (step.kind === "fork") for (const option of step.options) add(option, stack);
    if (step.kind === "call" && enters(step.rule))
      add(graph.startOf(step.rule), { next: step.next, rule: step.rule, below: stack });
    if (step.kind !== "return") continue;
    if (stack) add(stack.next, stack.below);
    else if (!end) for (const next of graph.afterCallsOf(step.rule)) add(next, undefined);
  }
  return [...found.values()];
}
