import { enterParse, leaveParse, type ParserState } from "../core/state.js";
import type { SyntaxItem, SyntaxLeaf, SyntaxNode } from "./tree.js";

// A tree is always built from a text that parses. If the user's does not, that is a repaired copy, and each leaf is
// put back into the user's text as it is made.

/** Replaces the text from `at` to `to`. It either deletes or inserts. */
export interface TextEdit {
  readonly at: number;
  readonly to: number;
  readonly text: string;
}

export interface RepairedText {
  readonly source: string;
  readonly edits: readonly TextEdit[];
  /** Where each edit stands in the repaired text. */
  readonly offsets: readonly number[];
  /** The tokens whose ends were inserted. */
  readonly unclosed: Set<SyntaxItem>;
}

/** The index of the last of `length` things for which `holds` does, or -1. It must hold for all before that. */
function lastThatHolds(length: number, holds: (index: number) => boolean): number {
  let [low, high] = [-1, length - 1];
  while (low < high) {
    const middle = (low + high + 1) >> 1;
    if (holds(middle)) low = middle;
    else high = middle - 1;
  }
  return low;
}

function plainLeaf(kind: SyntaxLeaf["kind"], start: number, end: number): SyntaxLeaf {
  return { kind, start, end };
}

export function tokenLeaf(
  state: ParserState,
  start: number,
  end: number,
  terminal: SyntaxLeaf["terminal"],
  rule?: string,
  name?: string,
): SyntaxItem {
  const leaf: SyntaxLeaf = { kind: "token", start, end, rule, name, terminal };
  if (state.recovery && end > start) putBackLeaf(leaf, state.recovery as RepairedText);
  return leaf;
}

function putBackLeaf(leaf: SyntaxLeaf, { edits, offsets, unclosed }: RepairedText): void {
  /** Where the character at `at` is in the user's text, or the complement of where it was inserted. */
  const originOf = (at: number): number => {
    const index = lastThatHolds(offsets.length, (each) => offsets[each]! <= at);
    const past = index < 0 ? at : at - offsets[index]! - edits[index]!.text.length;
    return index < 0 ? at : past < 0 ? ~edits[index]!.at : edits[index]!.to + past;
  };
  const [first, last] = [originOf(leaf.start), originOf(leaf.end - 1)];
  leaf.start = first < 0 ? ~first : first;
  leaf.end = last < 0 ? ~last : last + 1;
  if (leaf.start === leaf.end) leaf.kind = "missing";
  else if (last < 0) unclosed.add(leaf);
}

/** A copy, since another alternative may have use for the same match. */
export function namedItem(item: SyntaxItem, name: string): SyntaxItem {
  const { start, end } = item;
  if (item.kind === "rule")
    return { kind: "rule", start, end, rule: item.rule, name, tag: item.tag, children: item.children };
  return { kind: item.kind, start, end, rule: item.rule, name, terminal: item.terminal };
}

function isEmptyItem(item: SyntaxItem): boolean {
  return item.kind === "rule" ? item.children.length === 0 : item.start === item.end && item.kind === "token";
}

/** The node for `items`, with leaves for the text between them. Items that matched nothing are left out. */
export function ruleNode(
  state: ParserState,
  items: SyntaxItem[],
  rule: string,
  tag?: string,
  name?: string,
): SyntaxNode {
  let [count, end, isWhole] = [0, -1, !state.recovery];
  for (let index = 0; index < items.length; index++) {
    const item = items[index]!;
    if (isEmptyItem(item)) isWhole = false;
    else {
      count += end >= 0 && item.start > end ? 2 : 1;
      end = item.end;
    }
  }
  let children = isWhole && count === items.length ? items : withGaps(state, items, count);
  const first = children[0];
  // An operator is a node of its rule already.
  if (children.length === 1 && !tag && first!.kind === "rule" && first!.rule === rule && !first!.name) {
    [tag, children] = [first!.tag, first!.children];
  }
  return { kind: "rule", start: first ? first.start : 0, end: Math.max(end, 0), rule, name, tag, children };
}

function withGaps(state: ParserState, items: SyntaxItem[], count: number): SyntaxItem[] {
  const repaired = state.recovery as RepairedText | undefined;
  const { codes } = state;
  const children = new Array<SyntaxItem>(count);
  let [length, end] = [0, -1];
  for (let index = 0; index < items.length; index++) {
    const item = items[index]!;
    if (isEmptyItem(item)) continue;
    if (end >= 0 && item.start > end) {
      let at = end;
      if (!repaired) while (at < item.start && (codes[at] === 32 || codes[at] === 10)) at++;
      if (at === item.start) children[length++] = plainLeaf("space", end, at);
      else
        for (const leaf of leavesBetween(repaired?.source ?? state.text, end, item.start, repaired?.edits))
          children[length++] = leaf;
    }
    children[length++] = item;
    end = item.end;
    if (repaired?.unclosed.has(item)) children[length++] = plainLeaf("missing", end, end);
  }
  return children;
}

/** The leaves for text that no token has: what was skipped, and what `edits` delete. */
export function leavesBetween(text: string, from: number, to: number, edits: readonly TextEdit[] = []): SyntaxLeaf[] {
  const leaves: SyntaxLeaf[] = [];
  const add = (kind: SyntaxLeaf["kind"], end: number): void => {
    const last = leaves[leaves.length - 1];
    if (last?.kind === kind) last.end = end;
    else if (end > from) leaves.push(plainLeaf(kind, from, end));
    from = end;
  };
  const addTrimmed = (kind: "comment" | "error", end: number): void => {
    if (end <= from) return;
    const part = text.slice(from, end);
    const length = part.trim().length;
    add("space", end - part.trimStart().length);
    if (length > 0) add(kind, from + length);
    add("space", end);
  };
  for (
    let index = lastThatHolds(edits.length, (each) => edits[each]!.to <= from) + 1;
    index < edits.length && edits[index]!.at < to;
    index++
  ) {
    if (edits[index]!.text !== "") continue;
    addTrimmed("comment", edits[index]!.at);
    addTrimmed("error", Math.min(edits[index]!.to, to));
  }
  addTrimmed("comment", to);
  return leaves;
}

/** The value of a part of the text, read apart so that a left-recursive rule stops at its end. */
export function valueOfPart<Value>(state: ParserState, read: (at: number) => Value, start: number, end: number): Value {
  const outer = enterParse(state, state.text.slice(start, end), state.options ?? {});
  try {
    return read(0);
  } finally {
    leaveParse(state, outer);
  }
}
