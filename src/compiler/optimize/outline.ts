import { slotOf } from "../analysis/any-order.js";
import { dispatchGroups, isNarrow, runsOf } from "../analysis/dispatch.js";
import { Facts, type PlannedFacts } from "../analysis/facts.js";
import { ANYTHING, type CharBits } from "../model/char-bits.js";
import type { PlannedExpression, PlannedNode } from "../model/expression.js";
import { mapRules, type PlannedRule } from "../model/grammar.js";
import { hasAlternatives, isLeaf, isWrapper } from "../model/kinds.js";
import { children, mapChildren } from "../model/walk.js";
import type { Span } from "../text/source.js";
import { ownLines } from "./code-size.js";

/**
 * The most lines for one function. People cannot review a longer one, engines optimise it late or never, and the time
 * that TypeScript takes to check it grows with the square of its length, or faster.
 */
const LONGEST_FUNCTION = 160;

const CALL_LINES = 5;

export interface Outlining {
  /** Of a grammar that matches the same, in which long choices and sequences are regrouped into shorter ones. */
  readonly facts: PlannedFacts;
  /** The expressions that get a function of their own. */
  readonly outlined: ReadonlySet<PlannedExpression>;
  /** For a long `@anyOrder`: how many of its elements each of its functions tries. */
  readonly batches: ReadonlyMap<PlannedExpression, readonly number[]>;
}

/** Decides where to split the rules that are too long for one function. */
export function outline(facts: PlannedFacts, longest = LONGEST_FUNCTION): Outlining {
  // A function for less than this would hardly be shorter than its call.
  const shortest = longest / 7;
  const outlined = new Set<PlannedExpression>();
  const batches = new Map<PlannedExpression, number[]>();
  const sizes = new Map<PlannedExpression, number>();

  /** The lines that `node` takes in the function around it. */
  function linesOf(node: PlannedExpression): number {
    if (outlined.has(node)) return CALL_LINES;
    const known = sizes.get(node);
    return known ?? ownLines(node) + total(children(node));
  }

  function total(nodes: readonly PlannedExpression[]): number {
    return nodes.reduce((sum, node) => sum + linesOf(node), 0);
  }

  /** The record of a failure stays with the caller, which makes it for a mere look at the next character too. */
  function extract(node: PlannedExpression): void {
    if (node.kind !== "expect") return void outlined.add(node);
    extract(node.body);
  }

  /** Neighbouring `pieces`, joined for as long as they fit in a function. */
  function pack(pieces: readonly (readonly PlannedExpression[])[], linesBetween: number): PlannedExpression[][] {
    const packed: PlannedExpression[][] = [];
    let room = 0;
    for (const piece of pieces) {
      const lines = total(piece) + linesBetween * piece.length;
      if (lines > room || packed.length === 0) {
        packed.push([]);
        room = longest;
      }
      packed.at(-1)?.push(...piece);
      room -= lines;
    }
    return packed;
  }

  /** Alternatives that begin alike stay together, so that the next character still picks one function. */
  function piecesOfChoice({ alternatives }: PlannedNode<"choice">): (readonly PlannedExpression[])[][] {
    const guardOf = (node: PlannedExpression): ReturnType<Facts["guard"]> =>
      recordsOnEntry(node, outlined) ? undefined : facts.guard(node);
    const charsOf = (node: PlannedExpression): CharBits => guardOf(node)?.chars ?? ANYTHING;
    const keyOf = (node: PlannedExpression): string | undefined =>
      isNarrow(charsOf(node)) ? (guardOf(node)?.skip ?? "") : undefined;
    return runsOf(alternatives, keyOf).map((run) => dispatchGroups(run, charsOf).map(({ members }) => members));
  }

  /** `node` with fewer children, each standing for several of its own. */
  function regroup(node: PlannedNode<"choice" | "longest" | "sequence">): PlannedExpression {
    const single = children(node).map((child) => [child]);
    const linesBetween = node.kind === "sequence" ? 0 : 4;
    const withChildren = (some: readonly PlannedExpression[], span: Span): PlannedExpression =>
      node.kind === "sequence" ? { ...node, span, elements: some } : { ...node, span, alternatives: some };
    const byFirstChars = node.kind === "choice" ? pack(piecesOfChoice(node).flat(), linesBetween) : [];
    const groups =
      byFirstChars.length > 1 && byFirstChars.length < single.length ? byFirstChars : pack(single, linesBetween);
    if (groups.length === 1 || groups.length === single.length) return node;
    const joined = groups.flatMap((group) => {
      if (group.length === 1 || total(group) < shortest) return group;
      const part = shortened(withChildren(group, spanOfAll(group) ?? node.span));
      extract(part);
      return [part];
    });
    return joined.length < single.length ? shortened(withChildren(joined, node.span)) : node;
  }

  /** `node`, whose children are short enough, made short enough itself as far as can be. */
  function shortened(node: PlannedExpression): PlannedExpression {
    if (linesOf(node) <= longest || isLeaf(node) || isWrapper(node)) return node;
    const parts = node.kind === "anyOrder" ? node.elements.map((each) => slotOf(each).body) : children(node);
    const large = parts.filter((part) => linesOf(part) >= shortest).sort((a, b) => linesOf(b) - linesOf(a));
    // Alternatives are read side by side, so they are all treated alike.
    const takesAll = hasAlternatives(node) || node.kind === "infix";
    for (const part of parts.length > 1 ? large : []) {
      if (!takesAll && linesOf(node) <= longest) break;
      extract(part);
    }
    if (linesOf(node) <= longest) return node;
    // Short alternatives are easy to read in any number, and splitting them costs a second look at the next character.
    if (hasAlternatives(node)) return linesOf(node) > 1.5 * longest ? regroup(node) : node;
    if (node.kind === "sequence") return regroup(node);
    if (node.kind === "anyOrder") {
      const groups = pack(
        node.elements.map((each) => [each]),
        6,
      );
      batches.set(
        node,
        groups.map((group) => group.length),
      );
      sizes.set(node, 4 + CALL_LINES * groups.length);
    }
    return node;
  }

  function visit(original: PlannedExpression): PlannedExpression {
    const node = shortened(mapChildren(original, visit));
    if (batches.has(node) || (node.kind === "anyOrder" && linesOf(node) > longest / 2)) extract(node);
    return node;
  }

  /** In rules that grow together, each has a function anyway. */
  function visitAlternatives(node: PlannedExpression): PlannedExpression {
    if (node.kind === "nested") return mapChildren(node, visitAlternatives);
    return node.kind === "longest" ? mapChildren(node, visit) : visit(node);
  }

  // Such a rule adds to the array of its own earlier match, which only the function that returns it may do.
  const growsArray = ({ id, body }: PlannedRule): boolean => !!facts.leftCycle(id) && facts.shape(body) === "many";
  const grammar = mapRules(facts.grammar, (rule) =>
    growsArray(rule) ? rule.body : facts.mutualCycle(rule.id) ? visitAlternatives(rule.body) : visit(rule.body),
  );
  return { facts: new Facts(grammar), outlined, batches };
}

/** Whether `node` records a failure even where it cannot begin, so that a look at the next character must not pass it over. */
export function recordsOnEntry(node: PlannedExpression, outlined: Outlining["outlined"]): boolean {
  if (node.kind === "expect") return true;
  // A list whose items or separators may be empty is emitted as a repetition of its separator and an item.
  const first = node.kind === "sequence" ? node.elements[0] : node;
  if (first?.kind === "drop" && first.body.kind === "expect") return true;
  if (first?.kind === "expect" && first.isEmptySeparator) return true;
  return (
    outlined.has(node) && hasAlternatives(node) && node.alternatives.some((each) => recordsOnEntry(each, outlined))
  );
}

/** From the first to the last, if they were written in this order in one file. */
function spanOfAll(nodes: readonly PlannedExpression[]): Span | undefined {
  const [first, last] = [nodes[0]?.span, nodes.at(-1)?.span];
  return first && last && first.file === last.file && first.start < last.end ? { ...first, end: last.end } : undefined;
}
