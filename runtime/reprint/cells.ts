import type { ParserState } from "../core/state.js";
import type { SyntaxIndex } from "../helpers/values.js";

// A parser writes an outline as numbers, and only the parts near a change are ever made into objects.

/**
 * What a node of an outline stands for. A `part` is a field, or without a name an item; the items in a `list` belong to
 * that name, and those in a `dict` are its entries. Each child of a `chain` is an item. The tokens in a `value` make one
 * that has no parts, and those in an `ignored` node make none. A `loop` covers all its rounds with their separators; one
 * that fills several lists has a `round` around each. The tokens of a `unit` come and go together.
 */
export type OutlineRole =
  "part" | "list" | "dict" | "dictOfAll" | "chain" | "value" | "ignored" | "loop" | "round" | "unit" | "inline";

export interface OutlineLabel {
  /** Unique in its module. */
  readonly id: number;
  readonly role: OutlineRole;
  readonly name?: string;
  /** Parses a dict's key. */
  readonly read?: (at: number) => unknown;
}

/** The bits of a token: the value is made from it, it is a literal, and its case does not matter. */
export const OUTLINE_TRAITS = { value: 1, fixed: 2, caseless: 4 } as const;

/**
 * Each item begins with its label's id and the number of its tokens. A node adds a count and its children. A token has
 * the complement of its traits for a label, and adds its start and its end.
 */
export class OutlineCells {
  cells: Int32Array;
  length = 0;
  readonly labels: OutlineLabel[] = [];

  constructor(textLength: number) {
    this.cells = new Int32Array(64 + 2 * textLength);
  }

  add(size: number): SyntaxIndex {
    const index = this.length;
    if ((this.length += size) > this.cells.length) {
      const cells = new Int32Array(3 * this.length);
      cells.set(this.cells);
      this.cells = cells;
    }
    return index;
  }
}

/** White space that the grammar spells out is left to the gaps between tokens. */
export function outlineToken(state: ParserState, traits: number, start: number, end: number): SyntaxIndex {
  const outline = state.recovery as OutlineCells;
  if (traits === 0) {
    while (start < end && state.codes[start]! <= 32) start++;
    while (start < end && state.codes[end - 1]! <= 32) end--;
  }
  const index = outline.add(4);
  const { cells } = outline;
  cells[index] = ~traits;
  cells[index + 1] = traits === 0 && start === end ? 0 : 1;
  cells[index + 2] = start;
  cells[index + 3] = end;
  return index;
}

export function outlineAround(state: ParserState, label: OutlineLabel, item: SyntaxIndex): SyntaxIndex {
  const outline = state.recovery as OutlineCells;
  const index = outline.add(4);
  const { cells } = outline;
  outline.labels[label.id] ??= label;
  cells[index] = label.id;
  cells[index + 1] = cells[item + 1]!;
  cells[index + 2] = 1;
  cells[index + 3] = item;
  return index;
}

export function outlineNode(state: ParserState, label: OutlineLabel, items: readonly SyntaxIndex[]): SyntaxIndex {
  const outline = state.recovery as OutlineCells;
  const index = outline.add(3 + items.length);
  const { cells } = outline;
  outline.labels[label.id] ??= label;
  let tokens = 0;
  for (let each = 0; each < items.length; each++) tokens += cells[(cells[index + 3 + each] = items[each]!) + 1]!;
  cells[index] = label.id;
  cells[index + 1] = tokens;
  cells[index + 2] = items.length;
  return index;
}
