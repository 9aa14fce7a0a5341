// Peggy's `e|min..max, delimiter|`.
import {
  builtin,
  choice,
  condition,
  EMPTY,
  parenthesised,
  prefixed,
  repeated,
  sequence,
  suffixed,
  withAction,
  type Piece,
} from "../notation.js";
import type { ast } from "./read.js";

export interface Repetition {
  readonly item: Piece;
  readonly delimiter: Piece | undefined;
  readonly mayBeEmpty: boolean;
}

/** The bounds, if they are numbers that some count lies between. */
export function fixedBounds({ min, max }: ast.Repeated): { min: number; max: number } | undefined {
  const lower = min ?? max;
  if (lower.type !== "constant" || max.type !== "constant") return undefined;
  const bounds = { min: lower.value, max: (max.value as number | null) ?? Infinity };
  return bounds.min <= bounds.max ? bounds : undefined;
}

/** Descant throws away an empty round once it has the minimum, so such rounds are written out. */
function rounds(round: Piece, min: number, max: number, mayBeEmpty: boolean): Piece {
  if (max === 0) return EMPTY;
  if (!mayBeEmpty || min === max || max === Infinity) return repeated(round, min, max);
  let optional = EMPTY;
  for (let count = min; count < max; count++) optional = choice([sequence([round, optional]), EMPTY]);
  return sequence([rounds(round, min, min, true), optional]);
}

/** It yields the items one by one. */
export function fixedRange({ item, delimiter, mayBeEmpty }: Repetition, min: number, max: number): Piece {
  if (!delimiter) return rounds(item, min, max, mayBeEmpty);
  const some =
    min <= 1 && max === Infinity
      ? builtin("list", item, delimiter)
      : sequence([item, rounds(sequence([prefixed("~", delimiter), item]), Math.max(min - 1, 0), max - 1, mayBeEmpty)]);
  return min > 0 ? some : mayBeEmpty ? choice([some, EMPTY]) : suffixed(some, "?");
}

/** Bounds that are known only while parsing. It yields one array, which its rule, under `@effects`, fills. */
export function variableRange(
  { item, delimiter }: Repetition,
  { min, max, before }: { min: string; max: string | undefined; before: readonly Piece[] },
  newName: (wanted: string) => string,
): Piece {
  const [all, one] = [newName("items"), newName("item")];
  const hasRoom = max === undefined ? EMPTY : condition(`${all}.length >= ${max}`, true);
  const round = (start: Piece): Piece =>
    withAction(sequence([hasRoom, start, prefixed(`${one}:`, item)]), `(${all}.push(${one}))`);
  const loop = delimiter
    ? choice([sequence([parenthesised(round(EMPTY)), repeated(round(delimiter), 0, Infinity)]), EMPTY])
    : repeated(round(EMPTY), 0, Infinity);
  const hasEnough = min === "0" ? EMPTY : condition(`${all}.length < ${min}`, true);
  return withAction(sequence([...before, prefixed(`${all}:`, withAction(EMPTY, "([])")), loop, hasEnough]), all);
}
