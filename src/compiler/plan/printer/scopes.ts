import { inverseOf } from "../../analysis/inverses.js";
import { boundNames } from "../../analysis/names.js";
import type { SourceExpression, SourceNode } from "../../model/expression.js";
import { findAll, unwrap } from "../../model/walk.js";
import { isToken } from "./continuations.js";
import { doubtSharing, plan, planItems, planValue, writerOfItem } from "./expressions.js";
import { planInfix } from "./operators.js";
import { doubt, knownNames, leaveToSearch, siteIn, type Site } from "./site.js";
import { either, FAIL, inOrder, marks, type Step, type Writer } from "./steps.js";
import { isConstant, leadingSkip, rowOf } from "./tokens.js";
import { LOCATED, type RecordKind } from "./value-kinds.js";

type Shaping = SourceNode<"scope" | "group" | "dict" | "located" | "ungroup" | "text" | "combine" | "infix">;

/** The expressions that take a value apart. */
export function planShaping(node: Shaping, site: Site): Step {
  const { supply } = site;
  if (node.kind === "ungroup") return planUngroup(node, site);
  if (supply === "none") return FAIL;
  if (supply === "any")
    return node.kind === "infix"
      ? plan(node.operand, siteIn(site, "any"))
      : plan(node.body, node.kind === "scope" ? siteIn(site, "any") : site);
  if (supply === "characters") return planInCombine(node, site);
  switch (node.kind) {
    case "scope":
      return planScope(node, site);
    case "infix":
      return planInfix(node, site);
    case "text":
    case "combine":
      return planText(node.body, site);
    case "group":
      return { kind: "array", body: planItems(node.body, site) };
    case "dict":
      return planDict(node, site);
    case "located": {
      const { span, body, style } = node;
      const binding = { kind: "bind", span, name: "value", list: false, body, style } as const;
      return inOwnFunction(node, site, (inner) => planRecord(LOCATED, binding, inner));
    }
  }
}

function planText(body: SourceExpression, site: Site): Step {
  const token = rowOf(body, leadingSkip(body, site.planner.facts), site);
  if (!isToken(unwrap(body))) doubt(body, "is kept as text, which could run on into what follows", site);
  return { kind: "text", token };
}

function planUngroup(node: SourceNode<"ungroup">, site: Site): Step {
  const { body } = node;
  if (site.supply === "any" || site.planner.facts.shape(body) === "many") return plan(body, site);
  if (site.supply === "characters") return leaveToSearch(node, "could yield any number of items", site);
  if (!site.isLast) doubt(node, "could yield any number of items", site);
  const inner: Step = { kind: "call", writer: writerOfItem(body, site) };
  return { kind: "take", amount: site.supply === "none" ? "nothing" : "rest", body: inner };
}

function planInCombine(node: Shaping, site: Site): Step {
  const inverse = node.kind === "scope" ? inverseOf(node, node.body, site.planner.analysis) : undefined;
  if (inverse?.kind === "none") return FAIL;
  if (node.kind === "scope" && node.result.kind === "constant")
    return inOrder({ kind: "prefix", text: String(node.result.value) }, plan(node.body, siteIn(site, "any")));
  doubt(node, "could yield any number of the characters", site);
  return {
    kind: "take",
    amount: site.isLast ? "rest" : "character",
    body: { kind: "call", writer: writerOfItem(node, site) },
  };
}

function planDict(node: SourceNode<"dict">, site: Site): Step {
  const { kinds, analysis } = site.planner;
  const entries = kinds.of(node.body);
  const isPlain = entries.every(
    (each) =>
      each.kind === "record" &&
      !each.tagField &&
      [...each.names].every(([name, isList]) => !isList && /^(?:key|value)$/.test(name)),
  );
  const keys = analysis.aliases
    .concrete(analysis.types.typerFor(analysis.facts).item(node.body))
    .flatMap((type) => (type.kind === "record" ? type.fields.filter(({ name }) => name === "key") : []))
    .flatMap(({ type }) => analysis.aliases.concrete(type))
    .map((type) => (type.kind === "constant" ? typeof type.value : type.kind === "primitive" ? type.name : "unknown"));
  if (!isPlain || new Set(keys).size > 1 || keys.some((key) => key !== "string" && key !== "number"))
    doubt(node, "does not keep all of its entries as they were", site);
  return { kind: "dict", all: node.all, keysAreNumbers: keys.includes("number"), body: planItems(node.body, site) };
}

/** A record's tests end its function, so it must have that to itself. */
function inOwnFunction(node: SourceExpression, site: Site, planIn: (site: Site) => Step): Step {
  return isWholeFunction(node, site) ? planIn(site) : { kind: "call", writer: writerOfItem(node, site) };
}

export function isWholeFunction(node: SourceExpression, { writer, planner }: Site): boolean {
  return writer.part ? writer.part === node : planner.facts.rule(writer.rule).body === node;
}

function planScope(node: SourceNode<"scope">, site: Site): Step {
  const { analysis, kinds } = site.planner;
  const { body } = node;
  const inverse = inverseOf(node, body, analysis);
  switch (inverse.kind) {
    case "record":
      return inOwnFunction(node, site, (inner) => planRecord(kinds.record(node, body), body, inner));
    case "name": {
      const { name: result } = inverse;
      const isList = !!boundNames(body).get(result);
      const counts = findAll(body, "bind").flatMap((each) =>
        each.name === result ? findAll(each.body, "repeat") : [],
      );
      const counter = counts.find(({ count }) => count !== undefined)?.count;
      const names = new Map([[result, isList], ...(counter === undefined ? [] : [[counter, false] as const])]);
      if (isList) doubtSharing(body, result, site);
      const inner = { ...siteIn(site, "any"), names, inlined: new Set(names.keys()) };
      return { kind: "result", result, isList, counter, body: plan(body, inner) };
    }
    case "constant":
      return inOrder(isConstant(inverse.code), plan(body, siteIn(site, "any")));
    case "convert":
      return { kind: "convert", code: inverse.code, writer: writerOfItem(body, site, "text") };
    case "text":
      return planText(body, site);
    case "value":
      return plan(body, site);
    case "none":
      return FAIL;
  }
}

/** `around` puts an operator's operands on either side of its body. */
export function planRecord(
  record: RecordKind,
  body: SourceExpression,
  site: Site,
  around: (step: Step) => Step = (step) => step,
): Step {
  const { names, fixed } = record;
  for (const [name, isList] of names) if (isList) doubtSharing(body, name, site);
  const inner = { ...siteIn(site, "any"), names, inlined: new Set(fixed.map(([name]) => name)) };
  return { kind: "record", record, body: around(plan(body, inner)) };
}

export function planBinding(node: SourceNode<"bind">, site: Site): Step {
  const { name, body } = node;
  const { planner } = site;
  if (!site.names.has(name)) return plan(body, site);
  const isRepeated = site.later.has(name);
  if (knownNames(body, site).some((inner) => site.names.get(inner)))
    doubt(node, "holds items of a list that may have others", site);
  if (site.names.get(name))
    return { kind: "list", name, body: plan(body, { ...siteIn(site, "items"), isLast: !isRepeated }) };
  if (isRepeated) doubt(node, "binds a name that is bound again", site);
  if (site.inlined.has(name)) return { kind: "name", name, body: planValue(body, site) };

  const shape = planner.facts.shape(body);
  const field = (writer: Writer): Step => ({ kind: "field", name, writer });
  const item = (each: SourceExpression): Step => {
    const { before, after } = planner.layout.marksAround(each);
    return inOrder(marks(...before), field(writerOfItem(each, site, name)), marks(...after));
  };
  if (shape === "one") return item(body);
  if (shape === "optional")
    return either(
      { kind: "present", name },
      item(body.kind === "optional" && !body.hints ? body.body : body),
      plan(body, siteIn(site, "none")),
    );
  const head = { supply: "value", rule: site.writer.rule, part: body, field: name } as const;
  return field(planner.writer(body, "array", head, site.writer, (inner) => planValue(body, inner)));
}
