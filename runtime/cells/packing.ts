import { type Layout } from "./layout.js";

/**
 * All that a ParseResults holds: its layout, its tokens and its values. But a record whose layout has a template is
 * packed into a third of the memory, and holds only its values until it is edited.
 */
export interface ResultsCells {
  _layout: Layout;
  _0: unknown;
  _1: unknown;
  _2: unknown;
}

/** A packed record with more values than this has them all in an array, in its first cell. */
export const PACKED_VALUES = 3;

export function valueInCells(cells: ResultsCells, slot: number): unknown {
  const { template, names } = cells._layout;
  if (!template) return (cells._1 as unknown[])[slot];
  if (names.length > PACKED_VALUES) return (cells._0 as unknown[])[slot];
  return slot === 0 ? cells._0 : slot === 1 ? cells._1 : cells._2;
}

/** For a packed record, a new array. */
export function tokensInCells(cells: ResultsCells): unknown[] {
  const { template } = cells._layout;
  if (!template) return cells._0 as unknown[];
  const tokens: unknown[] = [];
  for (const item of template) {
    const token = typeof item === "string" ? item : valueInCells(cells, item < 0 ? ~item : item);
    if (token !== undefined || (item as number) >= 0) tokens.push(token);
  }
  return tokens;
}

/** Makes `cells` fit for editing, and returns their arrays. */
export function unpackCells(cells: ResultsCells): { tokens: unknown[]; values: unknown[] } {
  if (cells._layout.template) {
    const tokens = tokensInCells(cells);
    const values = cells._layout.names.map((_name, slot) => valueInCells(cells, slot));
    Object.assign(cells, { _layout: cells._layout.withoutTemplate(), _0: tokens, _1: values, _2: undefined });
  }
  return { tokens: cells._0 as unknown[], values: cells._1 as unknown[] };
}
