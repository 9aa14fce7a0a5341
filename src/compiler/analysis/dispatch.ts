import { codesOf, hasAllNonAscii, NO_CHARS, type CharBits } from "../model/char-bits.js";

/** Alternatives that can begin with the same characters, in their order. */
export interface DispatchGroup<T> {
  readonly chars: CharBits;
  readonly members: readonly T[];
}

/** A group with more characters than this is tested by comparisons, not by `case` labels. */
const MOST_CASE_LABELS = 12;

export function isNarrow(chars: CharBits): boolean {
  return !hasAllNonAscii(chars) && codesOf(chars).length <= MOST_CASE_LABELS;
}

/** Groups with no first character in common, so that one look at the input picks the only one that can match. */
export function dispatchGroups<T>(alternatives: readonly T[], firstChars: (each: T) => CharBits): DispatchGroup<T>[] {
  let groups: DispatchGroup<T>[] = [];
  for (const alternative of alternatives) {
    const own = firstChars(alternative);
    const overlapping = groups.filter((group) => (group.chars & own) !== NO_CHARS);
    const members = new Set([...overlapping.flatMap((group) => group.members), alternative]);
    const merged = {
      chars: overlapping.reduce((all, group) => all | group.chars, own),
      members: overlapping.length > 1 ? alternatives.filter((each) => members.has(each)) : [...members],
    };
    groups =
      overlapping.length === 0
        ? [...groups, merged]
        : groups.flatMap((group) => (group === overlapping[0] ? [merged] : overlapping.includes(group) ? [] : [group]));
  }
  return groups;
}

/** Splits `all` where `keyOf` changes; one without a key stands alone. */
export function runsOf<T>(all: readonly T[], keyOf: (each: T) => unknown): T[][] {
  const runs: T[][] = [];
  let previous: unknown;
  for (const each of all) {
    const key = keyOf(each);
    if (key === undefined || key !== previous) runs.push([]);
    runs.at(-1)?.push(each);
    previous = key;
  }
  return runs;
}
