import { CLAIM_RANKS, COMMENT_GROUPS, type CommentClaims, type DraftGap } from "./draft.js";
import { hasLineBreak } from "./gaps.js";
import type { TextOutline, TokenStretch } from "./outline.js";

/** Makes the gaps where elements of a part are deleted or inserted. At the part's own ends, the space is its holder's. */
export class PartSeams {
  readonly #claims: CommentClaims;
  readonly #fresh: TextOutline;
  readonly #part: TokenStretch;
  readonly #isFlat: boolean;

  /** `mayJoinLines`: a line break may be replaced by a space. */
  constructor(claims: CommentClaims, fresh: TextOutline, part: TokenStretch, mayJoinLines: boolean) {
    [this.#claims, this.#fresh, this.#part] = [claims, fresh, part];
    const { outline } = claims.gaps;
    this.#isFlat = mayJoinLines && outline.lengthOf(part) < 1000 && !hasLineBreak(outline.slice(part));
  }

  unchanged(gap: number): DraftGap[] {
    return this.#isInside(gap) ? [this.#claims.unchanged(gap)] : [];
  }

  between(gap: number): DraftGap {
    return this.#claims.gap({ fresh: gap, isFlat: this.#isFlat });
  }

  /** The gap where `deleted` was. `strays` are the comments in it that stay; `freshGap` is the printer's gap there. */
  deletion(
    deleted: TokenStretch,
    strays: readonly number[],
    holdsParts: boolean,
    freshGap: number | undefined,
  ): DraftGap[] {
    const claims = this.#claims;
    const { gaps } = claims;
    const { first, end } = deleted;
    const [before, after] = [gaps.at(first), gaps.at(end)];
    const isWholeLines = gaps.beginsLine(first) && gaps.endsLine(end);
    if (holdsParts && isWholeLines)
      claims.remove([3 * first + COMMENT_GROUPS.above, 3 * end + COMMENT_GROUPS.trailing]);
    const groupsAt = (gap: number): number[] => (this.#isInside(gap) ? claims.groupsIn(gap) : []);
    const comments = [
      claims.gap(undefined, groupsAt(first)),
      claims.gap(undefined, strays, CLAIM_RANKS.stray),
      claims.gap(undefined, groupsAt(end)),
    ];
    if (!this.#isInside(first) || !this.#isInside(end)) return comments;

    const wanted = freshGap === undefined ? undefined : this.#fresh.gap(freshGap);
    if (!before.beginsLine && !after.beginsLine) {
      const isEither = wanted === "" || (wanted !== undefined && (before.space === "") !== (after.space === ""));
      return [
        claims.gap(isEither ? { fresh: freshGap!, isFlat: true } : before.space === "" ? first : end),
        ...comments,
      ];
    }
    const takesFirst = !after.beginsLine || (before.blankLines > after.blankLines && before.space === after.space);
    return [claims.gap(takesFirst ? first : end), ...comments];
  }

  /** The gaps before and after fresh tokens that are put into the old gap `gap`. `isOwnNext`: the printer has no token like the one after it. */
  insertion({ first, end }: TokenStretch, gap: number, isOwnNext: boolean): [before: DraftGap[], after: DraftGap[]] {
    const claims = this.#claims;
    const [before, after] = [this.#fresh.gap(first), this.#fresh.gap(end)];
    const groups = claims.groupsIn(gap);
    const isTrailing = (group: number): boolean => group % 3 === COMMENT_GROUPS.trailing;
    // Brackets with nothing in them say nothing about their layout.
    const isEmptyPair =
      this.#isInside(gap) &&
      ["()", "[]", "{}"].includes(claims.gaps.outline.slice({ first: gap - 1, end: gap + 1 }).replaceAll(" ", ""));
    const isFlat = this.#isFlat && !isEmptyPair;
    const fresh = (at: number, own: readonly number[] = []): DraftGap[] => [claims.gap({ fresh: at, isFlat }, own)];
    const [breaksBefore, breaksAfter] = [before, after].map((each) => !isFlat && hasLineBreak(each));
    if (gap === this.#part.first)
      return [[], fresh(end, breaksAfter ? groups.filter((group) => group % 3 === COMMENT_GROUPS.above) : [])];
    if (gap === this.#part.end) return [fresh(first, breaksBefore ? groups.filter(isTrailing) : []), []];

    const beginsLine = claims.gaps.beginsLine(gap);
    if (isOwnNext && !breaksBefore) return [fresh(first), this.unchanged(gap)];
    if (breaksBefore) {
      const rest = groups.filter((group) => !isTrailing(group));
      return [fresh(first, groups.filter(isTrailing)), beginsLine ? [claims.gap(gap, rest)] : fresh(end, rest)];
    }
    // Inside brackets that stand on lines of their own, it gets a line.
    if (
      beginsLine &&
      /^[([{]\s[^]*[)\]}]$/.test(claims.gaps.outline.slice({ first: gap - 1, end: gap + 1 })) &&
      claims.gaps.outline.token(gap).length === 1
    )
      return [
        [claims.gap({ indent: claims.gaps.at(gap).space, isDeeper: true }, groups)],
        [claims.gap({ indent: claims.gaps.at(gap).space })],
      ];
    if (after === "" && before !== "" && !isEmptyPair) return [this.unchanged(gap), fresh(end)];
    return [fresh(first), beginsLine || groups.length > 0 ? this.unchanged(gap) : fresh(end)];
  }

  #isInside(gap: number): boolean {
    return gap > this.#part.first && gap < this.#part.end;
  }
}
