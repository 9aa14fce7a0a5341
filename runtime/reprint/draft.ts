import type { TextGaps } from "./gaps.js";
import type { TokenStretch } from "./outline.js";

// A draft is the new text as tokens of the old text and of a freshly printed one, with the gaps between them.

export interface DraftTokens extends TokenStretch {
  /** `moved` tokens are old ones that take the indentation of their new place. */
  readonly from: "old" | "moved" | "fresh";
  /** For fresh tokens: an old item whose spacing they take. */
  readonly model?: TokenStretch | undefined;
}

/** The white space of a gap of the old text; or of the fresh one, on one line if it `isFlat`; or a new line. */
export type GapSpace =
  | number
  | { readonly fresh: number; readonly isFlat?: boolean }
  | { readonly indent: string; readonly isDeeper?: boolean };

/**
 * Several of these may stand between two runs of tokens: that of the part which holds both has the `space`, and those of
 * the parts that end or begin there can add comments.
 */
export interface DraftGap {
  readonly space?: GapSpace | undefined;
  /** The comments that go on the line of the token before it, and those that go after that line. */
  readonly trailing: readonly number[];
  readonly following: readonly number[];
}

export type DraftEntry = DraftTokens | DraftGap;

/** A gap has three groups of comments. A group's number is three times that of its gap, plus one of these. */
export const COMMENT_GROUPS = { trailing: 0, detached: 1, above: 2 } as const;

/** A `stray` comment goes where nothing else wants it. An item's comments go with it, wherever it goes or if it is `removed`. */
export const CLAIM_RANKS = { stray: 0, inPlace: 1, removed: 2, withItem: 3 } as const;

/** Decides which gap of a draft each comment goes in. Of two equal claims the later wins, which is that of the inner part. */
export class CommentClaims {
  readonly gaps: TextGaps;
  readonly #claims = new Map<number, { readonly rank: number; readonly by: DraftGap | undefined }>();

  constructor(gaps: TextGaps) {
    this.gaps = gaps;
  }

  /** The groups of comments in the gaps from `first` to `last`. */
  groupsIn(first: number, last: number = first): number[] {
    const groups: number[] = [];
    for (let gap = first; gap <= last; gap++) {
      if (!this.gaps.hasComment(gap)) continue;
      const { trailing, detached, above, leading } = this.gaps.at(gap);
      for (const [kind, text] of [trailing, detached, above + leading].entries())
        if (text !== "") groups.push(3 * gap + kind);
    }
    return groups;
  }

  /** A gap that claims `groups`, each of which keeps its side of the line break. */
  gap(space: GapSpace | undefined, groups: readonly number[] = [], rank: number = CLAIM_RANKS.inPlace): DraftGap {
    const isTrailing = (group: number): boolean => group % 3 === COMMENT_GROUPS.trailing;
    return this.claim(
      { space, trailing: groups.filter(isTrailing), following: groups.filter((each) => !isTrailing(each)) },
      rank,
    );
  }

  /** A gap of the old text as it was. */
  unchanged(gap: number): DraftGap {
    return this.gap(gap, this.groupsIn(gap));
  }

  claim(gap: DraftGap, rank: number): DraftGap {
    for (const group of [...gap.trailing, ...gap.following]) this.#offer(group, rank, gap);
    return gap;
  }

  remove(groups: readonly number[]): void {
    for (const group of groups) this.#offer(group, CLAIM_RANKS.removed, undefined);
  }

  /** The comments between these tokens are written with them, whoever has claimed them. */
  settleInside(ranges: readonly TokenStretch[]): void {
    if (this.#claims.size === 0) return;
    const isInside = new Uint8Array(this.gaps.outline.count + 1);
    for (const { first, end } of ranges) isInside.fill(1, first + 1, end);
    for (const group of this.#claims.keys()) if (isInside[Math.floor(group / 3)]) this.#claims.delete(group);
  }

  isWonBy(group: number, gap: DraftGap): boolean {
    return this.#claims.get(group)?.by === gap;
  }

  #offer(group: number, rank: number, by: DraftGap | undefined): void {
    if (rank >= (this.#claims.get(group)?.rank ?? 0)) this.#claims.set(group, { rank, by });
  }
}
