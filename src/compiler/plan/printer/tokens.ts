import { NEVER } from "../../analysis/counts.js";
import type { SourceFacts } from "../../analysis/facts.js";
import { INDENTED_SKIP } from "../../analysis/first-sets.js";
import { COMMITS } from "../../analysis/traits.js";
import type { Skip, SourceExpression, SourceNode } from "../../model/expression.js";
import type { SourceRule } from "../../model/grammar.js";
import { hasAlternatives, isWrapper } from "../../model/kinds.js";
import { quote } from "../../text/typescript.js";
import { planChoice } from "./choices.js";
import { isToken } from "./continuations.js";
import { plan, writerOfRule } from "./expressions.js";
import { groupsAsNames, regexOfPattern, sampleOfPattern } from "./patterns.js";
import { doubt, knownNames, leaveToSearch, siteIn, type Site } from "./site.js";
import { FAIL, inOrder, NOTHING, type Step, type TokenRow } from "./steps.js";

/** What is skipped before a token that stands for all the text of `node`. */
export function leadingSkip(node: SourceExpression, facts: SourceFacts): Skip {
  const [skip, ...others] = facts.skipsBeforeFirstToken(node);
  return others.length === 0 && skip !== INDENTED_SKIP ? skip : undefined;
}

export function isConstant(code: string): Step {
  return { kind: "require", condition: { kind: "is", of: "value", kinds: [{ kind: "constant", code }] } };
}

/** Whether `node` always yields equally many characters, or none. */
export function hasFixedLength(node: SourceExpression, facts: SourceFacts, depth = 0): boolean {
  if (facts.shape(node) === "none" || node.kind === "literal") return true;
  if (node.kind === "chars") return node.min === node.max;
  if (node.kind === "scope") return node.result.kind === "constant";
  if (node.kind === "call") return depth < 9 && hasFixedLength(facts.rule(node.rule).body, facts, depth + 1);
  return isWrapper(node) && node.kind !== "text" && hasFixedLength(node.body, facts, depth);
}

/** The row of a token whose text is not fixed. It has a reader if the token can be tried alone. */
export function rowOf(node: SourceExpression, skip: Skip, site: Site): TokenRow {
  const { readers, conflicts } = site.planner;
  const isReadable = readers.isReadable(node) && !readers.needsNeighbours(node);
  if (!isReadable) doubt(node, "depends on the text around it", site);
  else if (conflicts.mayRunOn(node)) doubt(node, "could run on into the next token", site);
  return { skip, reader: isReadable ? readers.of(node, site.writer.rule, !isToken(node)) : undefined, span: node.span };
}

/** `node` is a lexeme, or a terminal in a regex or after the lexeme that skips for it. */
export function planToken(node: SourceExpression, site: Site, ownSkip?: Skip): Step {
  const [body, skip] = node.kind === "lexeme" ? [node.body, node.skip] : [node, ownSkip];
  const { span } = node;
  if (body.kind === "anchor") return { kind: "put", token: { text: "\n", skip, span } };
  if (site.supply === "none") return FAIL;
  if (body.kind === "literal") return planLiteral(node, body, skip, site);
  if (site.supply === "characters") return planPiece(node, body, site);
  if (site.supply === "any") return planSample(node, body, skip, site);
  const token = rowOf(node, skip, site);
  if (body.kind !== "combine") return { kind: "text", token };

  const inner = siteIn(site, "characters");
  const joined = (step: Step): Step => ({ kind: "characters", body: { kind: "join", token, body: step } });
  // Each alternative is a token by itself, so that the next is tried if one is refused.
  return hasAlternatives(body.body)
    ? planChoice(body.body, { ...inner, isLast: true }, joined)
    : joined(plan(body.body, inner));
}

function planLiteral(node: SourceExpression, literal: SourceNode<"literal">, skip: Skip, site: Site): Step {
  const { text, wordChars, span } = literal;
  const { layout, conflicts } = site.planner;
  if (wordChars && conflicts.mayRunOn(node)) doubt(node, "could run on into the next token", site);
  const token = { text, skip, wordChars: wordChars?.source, ...layout.spacingOf(literal), span };
  const taken: Step =
    site.supply === "value"
      ? isConstant(quote(text))
      : site.supply === "characters"
        ? { kind: "prefix", text }
        : NOTHING;
  return inOrder(taken, text === "" ? undefined : { kind: "put", token, node });
}

/** A token inside a `@combine`. */
function planPiece(node: SourceExpression, body: SourceExpression, site: Site): Step {
  if (body.kind === "combine") return plan(body.body, site);
  if (body.kind === "chars" || body.kind === "regex") {
    if (site.planner.conflicts.mayRunOn(node)) doubt(node, "could run on into the next token", site);
    return { kind: "piece", token: { span: node.span }, regex: regexOfPattern(body) };
  }
  const token = rowOf(node, undefined, site);
  return token.reader === undefined
    ? { kind: "take", amount: "rest", body: { kind: "text", token } }
    : { kind: "piece", token, regex: undefined };
}

/** A token whose value does not matter. Names inside it may. */
function planSample(node: SourceExpression, body: SourceExpression, skip: Skip, site: Site): Step {
  if (body.kind === "skipTo") {
    doubt(node, "depends on the text around it", site);
    return NOTHING;
  }
  if (body.kind === "same") {
    if (site.names.get(body.name) !== false)
      return leaveToSearch(node, "repeats a name that the value does not record", site);
    return { kind: "text", token: { skip, span: node.span }, name: body.name };
  }
  const token = rowOf(node, skip, site);
  site.planner.samples.push([node, site]);
  if (body.kind === "chars" || body.kind === "regex") {
    if (body.kind === "regex" && knownNames(body, site).length > 0)
      return { kind: "join", token, body: plan(groupsAsNames(body), site) };
    const text = sampleOfPattern(body);
    if (body.kind === "regex" && /\(\?[=!<]|\\[bB1-9]/.test(body.source))
      doubt(node, "may not match its shortest text", site);
    return text === ""
      ? NOTHING
      : { kind: "put", token: { ...token, text, ...(/^[,;]$/.test(text) && { glue: "left" }) }, node };
  }
  if (site.planner.facts.traits(body) & COMMITS) doubt(node, "may not match its shortest text", site);
  return "body" in body ? { kind: "join", token, body: plan(body.body, site) } : FAIL;
}

/** How a rule's `@print` is used, if it can be here. */
export function planCustom(rule: SourceRule, site: Site): Step | undefined {
  const { facts } = site.planner;
  const { body, id, span } = rule;
  const step: Step = { kind: "custom", token: { custom: id, skip: leadingSkip(body, facts), span } };
  const shape = facts.shape(body);
  if (facts.count(body) === NEVER || site.supply === "none") return undefined;
  if (site.supply === "value") return step;
  if (site.supply === "any") return shape === "none" ? { kind: "take", amount: "nothing", body: step } : undefined;
  if (site.supply === "items" && shape === "optional") return { kind: "item", writer: writerOfRule(id, "value", site) };
  if (site.supply === "items" || rule.isToken)
    doubt({ ...body, span: rule.nameSpan }, "has a `@print` that could be given more or less", site);
  return { kind: "take", amount: site.supply === "characters" && !rule.isToken ? "character" : "rest", body: step };
}
