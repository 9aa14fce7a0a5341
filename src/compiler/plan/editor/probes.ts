import { NEVER } from "../../analysis/counts.js";
import type { PlannedFacts } from "../../analysis/facts.js";
import { leastFixedPoint, type Fact } from "../../analysis/fixed-point.js";
import type { Mark, PlannedExpression, PlannedNode, Skip } from "../../model/expression.js";
import { nameInTree, type PlannedRule } from "../../model/grammar.js";
import { hasAlternatives, hasElements, isLeaf } from "../../model/kinds.js";
import { children, mapChildren } from "../../model/walk.js";
import { isTest } from "../rejections.js";
import { isTokenInPlainRule, RuleCopies } from "./copies.js";
import type { TokenTable } from "./tokens.js";

/** More than any text needs. It stands for an expression that never matches. */
const FAR = 1_000_000;

/** The fewest tokens in a match of each expression. */
function fewestTokens(facts: PlannedFacts): Fact<number, PlannedExpression> {
  return leastFixedPoint<number, PlannedExpression>(facts.grammar, facts.calls, {
    bottom: FAR,
    derive(node, of, ofRule) {
      if (facts.count(node) === NEVER) return FAR;
      if (node.kind === "call") return facts.rule(node.rule).role === "lexical" ? 1 : ofRule(node.rule);
      if (node.kind === "lexeme" || node.kind === "skipTo" || isLeaf(node))
        return node.kind === "shared" || facts.nullable(node) ? 0 : 1;
      if (node.kind === "optional" || node.kind === "lookahead") return 0;
      if (node.kind === "repeat") return Math.min(node.min * of(node.body), FAR);
      const all = children(node).map((child) => of(child));
      return Math.min(
        FAR,
        hasElements(node) ? all.reduce((a, b) => a + b, 0) : hasAlternatives(node) ? Math.min(...all) : (all[0] ?? 0),
      );
    },
  });
}

interface ProbeSite {
  /** The fewest tokens that must follow in the rule. */
  readonly distance: number;
  /** What its items are bound to; `""` if it is all of the rule, and so has the rule's name. */
  readonly name: string | undefined;
}

function marked(mark: Mark<PlannedExpression>, body: PlannedExpression): PlannedExpression {
  // Whoever tries an expression looks for its record on the outside.
  return body.kind === "expect"
    ? { ...body, body: marked(mark, body.body) }
    : { kind: "mark", span: body.span, mark, body };
}

/** Makes the copies of rules that tell where they are and which tokens they try. */
export class ProbeWriter {
  /** The second argument of each `@recover`. */
  readonly syncs: PlannedExpression[] = [];
  readonly #facts: PlannedFacts;
  readonly #copies: RuleCopies;
  readonly #tokens: TokenTable;
  readonly #fewest: Fact<number, PlannedExpression>;
  /** The skip before each rule that the planner reads as one token. */
  readonly #skips = new Map<string, Skip>();

  constructor(facts: PlannedFacts, copies: RuleCopies, tokens: TokenTable) {
    this.#facts = facts;
    this.#copies = copies;
    this.#tokens = tokens;
    this.#fewest = fewestTokens(facts);
  }

  write(rule: PlannedRule): PlannedExpression {
    return this.#convert(rule.body, { distance: 0, name: "" }, rule);
  }

  #token(body: PlannedExpression, skip: Skip, { distance, name }: ProbeSite): PlannedExpression {
    if (body.kind === "error") return body;
    return {
      kind: "mark",
      span: body.span,
      mark: { role: "token", tokens: this.#tokens.indexesOf(body, skip), distance, name },
      body,
    };
  }

  #call(node: PlannedNode<"call">, site: ProbeSite): PlannedExpression {
    return marked(
      { role: "rule", rule: nameInTree(this.#facts.rule(node.rule)), ...site },
      { ...node, rule: this.#copies.idOf(node.rule) },
    );
  }

  #convert(node: PlannedExpression, site: ProbeSite, rule: PlannedRule, isSlot = false): PlannedExpression {
    const facts = this.#facts;
    const own = site.name === "" ? undefined : site.name;
    const inner = (child: PlannedExpression, changes: Partial<ProbeSite> = {}): PlannedExpression =>
      this.#convert(child, { ...site, ...changes }, rule);
    const before = (next: PlannedExpression): number => Math.min(site.distance + this.#fewest(next), FAR);
    const round = (child: PlannedExpression): PlannedExpression =>
      marked({ role: "round" }, inner(child, { name: own }));
    if (rule.role === "lexical" && isTokenInPlainRule(node)) return this.#token(node, this.#skips.get(rule.id), site);
    if (node.kind === "lexeme") {
      const plain = this.#copies.plainRuleIn(node.body);
      if (plain !== undefined) this.#skips.set(plain, node.skip);
      return {
        ...node,
        body:
          plain !== undefined && node.body.kind === "call"
            ? this.#call(node.body, site)
            : this.#token(node.body, node.skip, site),
      };
    }
    if (node.kind === "call") return this.#call(node, site);
    if (node.kind === "shared") return { ...node, first: inner(node.first) };
    if (node.kind === "skipTo") {
      const { target } = node;
      if (target.kind !== "lexeme") return node;
      return marked(
        { role: "token", tokens: this.#tokens.indexesOf(target.body, target.skip), ...site, isSought: true },
        node,
      );
    }
    if (node.kind === "lookahead") this.#tokens.noteTested(node.body);
    if (node.kind === "lookahead" && node.negative && !facts.nullable(node.body)) return node;
    if (node.kind === "bind" || node.kind === "drop") {
      return {
        ...node,
        body: this.#convert(node.body, { ...site, name: node.kind === "bind" ? node.name : undefined }, rule, isSlot),
      };
    }
    if (node.kind === "recover") {
      const body = marked({ role: "recovery", sync: this.syncs.push(node.sync) - 1 }, inner(node.body));
      return { ...node, body };
    }
    if (node.kind === "sequence") {
      const isWhole = node.elements.filter((each) => !isTest(each)).length === 1;
      let { distance } = site;
      const elements = node.elements.toReversed().map((element) => {
        const converted = inner(element, { distance, name: isWhole ? site.name : own });
        distance = Math.min(distance + this.#fewest(element), FAR);
        return converted;
      });
      return { ...node, elements: elements.reverse() };
    }
    if (node.kind === "anyOrder") {
      // An element that is not required brings the end no nearer.
      const element = (each: PlannedExpression): PlannedExpression =>
        this.#convert(each, { name: own, distance: site.distance + Number(this.#fewest(each) === 0) }, rule, true);
      return { ...node, elements: node.elements.map(element) };
    }
    if (node.kind === "list")
      return marked(
        { role: "loop" },
        {
          ...node,
          body: round(node.body),
          separator: inner(node.separator, { distance: before(node.body), name: undefined }),
        },
      );
    if (node.kind === "infix") {
      const operators = node.operators.map((each) => ({
        ...each,
        body: inner(each.body, {
          distance: each.fixity === "postfix" ? site.distance : before(node.operand),
          name: undefined,
        }),
      }));
      return marked({ role: "loop" }, { ...node, operand: marked({ role: "round" }, inner(node.operand)), operators });
    }
    const isOpenLoop =
      node.kind === "indented" || (node.kind === "repeat" && node.min <= 1 && node.max === Infinity && !node.count);
    return isOpenLoop && !isSlot
      ? marked({ role: "loop" }, mapChildren(node, round))
      : mapChildren(node, (child) => inner(child));
  }
}
