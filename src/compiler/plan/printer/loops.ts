import type { PrintMark } from "../../../../runtime/print/forms.js";
import { ZERO } from "../../analysis/counts.js";
import type { SourceNode } from "../../model/expression.js";
import { unwrap } from "../../model/walk.js";
import { hasValue } from "./choices.js";
import { isToken } from "./continuations.js";
import { plan } from "./expressions.js";
import { doubt, guardAgainst, knownNames, leaveToSearch, type Site } from "./site.js";
import { either, inOrder, marks, NOTHING, type Condition, type Step } from "./steps.js";
import { planToken } from "./tokens.js";

type LoopNode = SourceNode<"repeat" | "list" | "indented">;

const NEVER_HOLDS: Condition = { kind: "any", conditions: [] };

function guardAfter(node: SourceNode<"optional" | "repeat" | "list">, site: Site): Step | undefined {
  return guardAgainst(site.planner.conflicts.ofLoop(node), node, "could read on into the text after it", site);
}

export function planOptional(node: SourceNode<"optional">, site: Site): Step {
  const { body } = node;
  const { facts, layout } = site.planner;
  if (site.supply === "value" || layout.writesOptional(node)) return plan(body, site);
  const names = knownNames(node, site);
  const leftOut = guardAfter(node, site) ?? NOTHING;
  if (site.supply === "items" || site.supply === "characters")
    return either({ kind: "left", beyond: site.reserved }, plan(body, site), leftOut, site.isLast);
  if (names.length > 0) {
    const condition: Condition = { kind: "any", conditions: names.map((name) => hasValue(name, site)) };
    return either(condition, plan(body, site), leftOut, !names.some((name) => site.later.has(name)));
  }
  const token = unwrap(body);
  const isSpare =
    site.supply === "any" &&
    isToken(token) &&
    token.kind === "lexeme" &&
    ["literal", "chars"].includes(token.body.kind) &&
    !facts.nullable(token);
  const spare = isSpare ? planToken(token, { ...site, writer: { ...site.writer, doubts: [] } }) : undefined;
  return inOrder(
    spare?.kind === "put" ? { ...spare, token: { spare: spare.token, span: node.span } } : undefined,
    leftOut,
  );
}

/** Before the first round, between two, and after the last. */
function marksOfLoop(node: LoopNode, site: Site): [Step, Step, Step] {
  const layout = node.kind === "indented" ? "indented" : site.planner.layout.layoutOfLoop(node);
  if (site.supply === "characters" || (node.kind === "repeat" && node.max === 1)) return [NOTHING, NOTHING, NOTHING];
  if (layout === "indented") return [marks("indent", "item"), marks("item"), marks("dedent")];
  const [first, between, last]: (PrintMark | undefined)[] =
    layout === "lines" ? ["line", "line", "line"] : ["open", layout ? undefined : "soft", "close"];
  return [marks(first), marks(between), marks(last)];
}

export function planLoop(node: LoopNode, site: Site): Step {
  const { facts } = site.planner;
  const { body } = node;
  const [min, max] = node.kind === "repeat" ? [node.min, node.max] : [1, Infinity];
  const names = knownNames(node, site);
  const takes = site.supply === "items" || site.supply === "characters";
  const isOnce = max === 1 || (min === max && !names.some((name) => site.names.get(name)));
  if (names.some((name) => !site.names.get(name)) && !isOnce)
    return leaveToSearch(node, "can bind a name more than once", site);
  if (node.kind === "repeat" && node.count !== undefined && !takes && names.length === 0)
    return leaveToSearch(node, "is counted, but its rounds are not in the value", site);
  if (node.kind === "indented") doubt(node, "depends on the layout", site);
  const guard = node.kind === "indented" ? undefined : guardAfter(node, site);
  const after = max === Infinity ? guard : undefined;
  if (!takes && names.length === 0 && min === 0) return after ?? NOTHING;

  const round = { ...site, later: new Set([...site.later, ...(isOnce ? [] : names)]), isLast: false, reserved: 0 };
  const [first, between, last] = marksOfLoop(node, site);
  const separator = node.kind === "list" ? plan(node.separator, { ...round, supply: "any" }) : undefined;
  if (!takes && min === 1 && (names.length === 0 || isOnce)) return inOrder(first, plan(body, round), last, after);
  const lists = names.filter((name) => site.names.get(name) || min === 0).map((name) => hasValue(name, site));
  const loop: Step = {
    kind: "loop",
    condition: takes
      ? { kind: "left", beyond: site.reserved }
      : lists.length > 0
        ? { kind: "any", conditions: lists }
        : NEVER_HOLDS,
    min,
    max,
    first,
    between: inOrder(separator, between),
    body: plan(body, round),
    last,
    isLast: takes ? site.isLast : !names.some((name) => site.later.has(name)),
    mayStall: takes ? site.supply === "characters" || !!(facts.count(body) & ZERO) : !isOnce,
  };
  return inOrder(loop, after);
}
