import { COMMENT_GROUPS, type CommentClaims } from "./draft.js";
import type { ItemRun } from "./elements.js";
import type { TokenStretch } from "./outline.js";

/** The groups of comments before an item and after it. */
export interface ItemComments {
  readonly before: readonly number[];
  readonly after: readonly number[];
}

/** The tokens between the item at `index` and the one before it. Before the first and after the last, those of the loop. */
export function jointOfRun({ first, end, items }: ItemRun, index: number): TokenStretch {
  return { first: items[index - 1]?.end ?? first, end: items[index]?.first ?? end };
}

/** The first of the gaps around and in `joint` that ends a line. */
export function lineEndIn({ first, end }: TokenStretch, { gaps }: CommentClaims): number | undefined {
  for (let gap = first; gap <= end; gap++) if (gaps.beginsLine(gap) || gaps.endsLine(gap)) return gap;
  return undefined;
}

/** The comments on the item's line and directly above it. With `ownOnly`, not those of a line that it shares. */
export function commentsOfItem(run: ItemRun, index: number, claims: CommentClaims, ownOnly: boolean): ItemComments {
  const [before, after] = [jointOfRun(run, index), jointOfRun(run, index + 1)];
  const end = lineEndIn(after, claims);
  let start = lineEndIn(before, claims);
  for (let gap = start ?? Infinity; gap <= before.end; gap++) if (claims.gaps.beginsLine(gap)) start = gap;
  const [isFirst, isLast] = [index === 0, index === run.items.length - 1];
  const isOfKind = (kind: number) => (group: number) => group % 3 === kind;
  const { trailing, above } = COMMENT_GROUPS;

  const ownsAbove = !ownOnly || end !== undefined || (isLast && !isFirst);
  const onItsLine = start === undefined && (isFirst || before.first < before.end) ? claims.groupsIn(before.end) : [];
  const ownsLineEnd = !ownOnly || start !== undefined || (isFirst && !isLast);
  // In a line, a comment belongs to the item that no separator parts it from.
  const last = end ?? (isLast ? after.end : after.first);
  return {
    before:
      start === undefined
        ? onItsLine
        : ownsAbove
          ? [...claims.groupsIn(start).filter(isOfKind(above)), ...claims.groupsIn(start + 1, before.end)]
          : [],
    after: end === undefined || ownsLineEnd ? claims.groupsIn(after.first, last).filter(isOfKind(trailing)) : [],
  };
}
