import { isUnary, operandNames, operatorFamilies } from "../../analysis/operators.js";
import type { Operator, SourceExpression, SourceNode } from "../../model/expression.js";
import { choiceOf } from "../../model/walk.js";
import { choiceByValue, type Candidate } from "./choices.js";
import { plan, planValue, writerOfItem } from "./expressions.js";
import { isWholeFunction, planRecord } from "./scopes.js";
import { doubt, siteIn, type Site } from "./site.js";
import { inOrder, marks, NOTHING, type Condition, type Levels, type Step, type Writer } from "./steps.js";

/**
 * A table is one function, which is told the levels of the operators beside its value. An operator that would lose an
 * operand to one of them is passed over, so its value falls to the operand, where the grammar has its parentheses.
 */
export function planInfix(node: SourceNode<"infix">, site: Site): Step {
  if (!isWholeFunction(node, site)) return { kind: "call", writer: writerOfItem(node, site) };
  const { facts, kinds, conflicts } = site.planner;
  const { operand, operators } = node;
  if (conflicts.ofInfix(node) || facts.nullable(operand))
    doubt(node, "could take other text for one of its operators", site);
  const levels = [...new Set(operators.map(({ level }) => level))].map((level) =>
    operators.filter((each) => each.level === level),
  );
  const candidates = levels
    .flatMap((level) => operatorFamilies(level, facts))
    .flatMap((family): Candidate[] => {
      const [first] = family;
      const span = { ...first.span, end: family.at(-1)?.span.end ?? first.span.end };
      const operator = {
        ...first,
        span,
        body: choiceOf(
          family.map(({ body }) => body),
          span,
        ),
      };
      const kind = kinds.ofOperator(operator);
      if (!kind) return [];
      const head = {
        supply: "value",
        rule: site.writer.rule,
        part: { ...operator.body, span },
        field: wordFor(operator),
        isOperator: true,
      } as const;
      const writer = site.planner.writer(first, "operator", head, site.writer, (inner) =>
        kind.kind === "record" ? planOperation(operator, site.writer, inner) : planChain(operator, site.writer, inner),
      );
      return [
        {
          node: operator.body,
          kinds: [kind],
          condition: holdsOperands(operator),
          body: { kind: "call", writer },
        },
      ];
    });
  const isOne = facts.shape(operand) === "one";
  const lone = {
    node: operand,
    kinds: isOne ? kinds.of(operand) : [{ kind: "unknown" } as const],
    body: planValue(operand, site),
  };
  return choiceByValue([...candidates, lone], site);
}

function wordFor({ result, fixity }: Operator): string {
  return (
    (result.kind === "record" && result.tag?.value) ||
    (fixity === "left" || fixity === "right" || fixity === "none" ? "binary" : fixity)
  );
}

function holdsOperands({ fixity, level }: Operator): Condition {
  const side = (name: "before" | "after", isOpen: boolean, yields: boolean): Condition[] =>
    isOpen || (yields && level === 0) ? [] : [{ kind: "level", side: name, least: yields ? level : level + 1 }];
  return {
    kind: "all",
    conditions: [
      ...side("before", fixity === "prefix", fixity === "right"),
      ...side("after", fixity === "postfix", fixity === "left"),
    ],
  };
}

function planOperation(operator: Operator<SourceExpression>, table: Writer, site: Site): Step {
  const { kinds } = site.planner;
  const { fixity, level } = operator;
  const body = kinds.namedBody(operator);
  const [first = "", last = first] = operandNames(operator);
  const left: Step = { kind: "field", name: first, writer: table, levels: ["outer", level] };
  const right: Step = { kind: "field", name: last, writer: table, levels: [level, "outer"] };
  return planRecord(kinds.record(operator, body, operandNames(operator)), body, site, (own) => {
    if (!isUnary(operator)) return inOrder(left, marks("fill"), own, right);
    return fixity === "prefix" ? inOrder(own, marks("glue"), right) : inOrder(left, marks("glue"), own);
  });
}

function planChain({ body, level }: Operator<SourceExpression>, table: Writer, site: Site): Step {
  const operand = (...levels: Levels): Step => ({ kind: "item", writer: table, levels });
  if (site.planner.facts.shape(body) !== "one")
    doubt(body, "yields no fixed number of items between the operands", site);
  const link = plan(body, { ...siteIn(site, "items"), isLast: false, reserved: 1 });
  const rest: Step = {
    kind: "loop",
    condition: { kind: "left" },
    min: 1,
    max: Infinity,
    first: NOTHING,
    between: NOTHING,
    body: inOrder(marks("fill"), link, operand(level, { unlessLast: level })),
    last: NOTHING,
    isLast: true,
    mayStall: false,
  };
  return { kind: "array", body: inOrder(operand("outer", level), rest) };
}
