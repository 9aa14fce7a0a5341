import { enterParse, leaveParse, type ParserState } from "../core/state.js";
import type { SyntaxIndex } from "../helpers/values.js";
import type { SyntaxLeaf } from "./tree.js";

// A parser writes its tree as numbers, since collecting the garbage among a million small objects would take several
// times as long as the parse. nodes.ts makes the objects.

/** What a grammar calls one kind of item: a leaf with `terminal`, a node with `rule`, and otherwise only a name. */
export interface SyntaxLabel {
  /** Unique in its module. */
  readonly id: number;
  readonly terminal?: SyntaxLeaf["terminal"];
  readonly rule?: string;
  readonly tag?: string;
  readonly name?: string;
}

/** An item is its label's id, its start and its end. A name adds the item named; a node a count and its children. */
export class SyntaxCells {
  cells: Int32Array;
  length = 0;
  readonly labels: SyntaxLabel[] = [];

  constructor(textLength: number) {
    this.cells = new Int32Array(64 + 2 * textLength);
  }

  add(label: SyntaxLabel, size: number): SyntaxIndex {
    const index = this.length;
    if ((this.length += size) > this.cells.length) {
      const cells = new Int32Array(3 * this.length);
      cells.set(this.cells);
      this.cells = cells;
    }
    this.labels[label.id] ??= label;
    this.cells[index] = label.id;
    return index;
  }
}

export function tokenLeaf(state: ParserState, label: SyntaxLabel, start: number, end: number): SyntaxIndex {
  const tree = state.recovery as SyntaxCells;
  const index = tree.add(label, 3);
  tree.cells[index + 1] = start;
  tree.cells[index + 2] = end;
  return index;
}

/** `item` stays as it is, since another alternative may have use for the same match. */
export function namedItem(state: ParserState, label: SyntaxLabel, item: SyntaxIndex): SyntaxIndex {
  const tree = state.recovery as SyntaxCells;
  const index = tree.add(label, 4);
  const { cells } = tree;
  cells[index + 1] = cells[item + 1]!;
  cells[index + 2] = cells[item + 2]!;
  cells[index + 3] = item;
  return index;
}

/** Items that matched nothing are left out. */
export function ruleNode(state: ParserState, label: SyntaxLabel, items: readonly SyntaxIndex[]): SyntaxIndex {
  const tree = state.recovery as SyntaxCells;
  const index = tree.add(label, 4 + items.length);
  const { cells } = tree;
  let count = 0;
  for (let each = 0; each < items.length; each++) {
    const item = items[each]!;
    if (cells[item + 1] === cells[item + 2]) continue;
    if (count === 0) cells[index + 1] = cells[item + 1]!;
    cells[index + 2] = cells[item + 2]!;
    cells[index + 4 + count++] = item;
  }
  cells[index + 3] = count;
  return index;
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
