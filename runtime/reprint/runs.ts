import type { ListChange, ValueChange } from "./changes.js";
import { CLAIM_RANKS, type DraftGap, type DraftTokens, type GapSpace } from "./draft.js";
import type { ItemRun, RunItem } from "./elements.js";
import { hasLineBreak } from "./gaps.js";
import { commentsOfItem, jointOfRun, lineEndIn, type ItemComments } from "./item-comments.js";
import type { MergeStep, TextMerge } from "./merge.js";
import type { TokenStretch } from "./outline.js";

/** An item of the new text. `source` is its index in the old run, or -1. Without a change it is as it was. */
interface RunEntry {
  readonly change: ValueChange | undefined;
  readonly source: number;
  readonly stays: boolean;
}

/** The same run in the three texts, and what has become of each of its lists. */
export interface RunVersions {
  readonly old: ItemRun;
  readonly base: ItemRun | undefined;
  readonly fresh: ItemRun | undefined;
  readonly listOf: (name: string) => ListChange | undefined;
}

const NO_ITEM_COMMENTS: ItemComments = { before: [], after: [] };

/** Puts the items of a run in their new order. What stands between two items is taken from what stood between their neighbours. */
export class RunMerge {
  readonly #merge: TextMerge;
  readonly #versions: RunVersions;
  readonly #run: ItemRun;
  readonly #steps: MergeStep[] = [];
  /** The index of each printed item in its run, by its change or by the old part. */
  readonly #printed = new Map<unknown, number>();

  constructor(merge: TextMerge, versions: RunVersions) {
    const { old, base, fresh, listOf } = versions;
    [this.#merge, this.#versions, this.#run] = [merge, versions, old];
    base?.items.forEach(({ place }, index) => this.#printed.set(listOf(place.name)?.printedOlds[place.index], index));
    fresh?.items.forEach(({ place }, index) => this.#printed.set(listOf(place.name)?.printed[place.index], index));
    this.#printed.delete(undefined);
  }

  steps(): MergeStep[] {
    const [run, steps] = [this.#run, this.#steps];
    const entries = this.#entries();
    // The last old item that has kept its place, and the entry before this one with its comments.
    let [anchor, previous, previousComments]: [number, RunEntry | undefined, ItemComments | undefined] = [
      -1,
      undefined,
      undefined,
    ];
    for (let index = 0; index <= entries.length; index++) {
      const entry = entries[index];
      const source = entry ? entry.source : run.items.length;
      const follows = (entry?.stays ?? true) && source === anchor + 1 && (previous?.stays ?? true);
      const moved = entry && source < 0 ? this.#merge.changes.takeRemoved(entry.change?.value, true) : undefined;
      const comments = moved && this.#merge.commentsOf(moved);
      if (follows && !(entry && previous && this.#needsOtherJoint(entry)))
        this.#keep(jointOfRun(run, source), index > 0, !!entry);
      else this.#join(previous && { ...previous, comments: previousComments }, entry && { ...entry, comments }, anchor);
      if (!entry) break;

      const isUntouched = (each: RunEntry | undefined): boolean =>
        !!each?.stays && (each.change?.isSame ?? true) && !this.#merge.isThorough;
      while (
        isUntouched(entries[index]) &&
        isUntouched(entries[index + 1]) &&
        entries[index + 1]!.source === entries[index]!.source + 1
      )
        index++;
      [previous, previousComments] = [entries[index]!, comments];
      if (previous !== entry)
        steps.push({ from: "old", first: run.items[source]!.first, end: run.items[previous.source]!.end });
      else this.#item(entry, run.items[Math.max(anchor, 0)]!, moved);
      if (previous.stays) anchor = previous.source;
    }
    return steps;
  }

  /** The items of each list follow the last of it that has kept its place. */
  #entries(): RunEntry[] {
    const { old, fresh, listOf } = this.#versions;
    const entries = old.items.map((_item, source): RunEntry | undefined => ({
      change: undefined,
      source,
      stays: true,
    }));
    const inserted = new Map<number, RunEntry[]>();
    const sources = new Map<string, number[]>(fresh?.items.map(({ place }) => [place.name, []]));
    old.items.forEach(
      ({ place }, source) => sources.get(place.name)?.push(source) ?? sources.set(place.name, [source]),
    );
    for (const [name, own] of sources) {
      const list = listOf(name);
      if (!list) continue;
      const sourceOf = (change: ValueChange | undefined): number => own[change?.old?.place?.index ?? -1] ?? -1;
      for (const source of own) entries[source] = undefined;
      let at = list.stays.includes(true)
        ? sourceOf(list.items[list.stays.indexOf(true)])
        : (own[0] ?? old.items.length);
      for (const [index, change] of list.items.entries()) {
        const entry = { change, source: sourceOf(change), stays: list.stays[index]! };
        if (entry.stays) [entries[entry.source], at] = [entry, entry.source + 1];
        else if (!inserted.get(at)?.push(entry)) inserted.set(at, [entry]);
      }
    }
    const ordered: RunEntry[] = [];
    for (let source = 0; source <= entries.length; source++) {
      if (inserted.has(source)) for (const entry of inserted.get(source)!) ordered.push(entry);
      if (source < entries.length && entries[source]) ordered.push(entries[source]!);
    }
    return ordered;
  }

  #keep({ first, end }: TokenStretch, hasBefore: boolean, hasAfter: boolean): void {
    const { claims } = this.#merge;
    if (hasBefore && (hasAfter || first < end)) this.#steps.push(claims.unchanged(first));
    if (first < end) this.#steps.push({ from: "old", first, end }, ...(hasAfter ? [claims.unchanged(end)] : []));
  }

  #item({ change, source }: RunEntry, neighbour: RunItem, moved: ValueChange["old"]): void {
    const merge = this.#merge;
    const { base, fresh } = this.#versions;
    const printed = fresh?.items[this.#printed.get(change) ?? -1];
    const item = this.#run.items[source] ?? printed ?? merge.giveUp();
    const { place } = item;
    const around = (range: TokenStretch, gap: number): MergeStep[] =>
      range.first === range.end
        ? []
        : source < 0
          ? [{ from: "fresh", ...range }, merge.claims.gap({ fresh: gap })]
          : [{ from: "old", ...range }, merge.claims.unchanged(gap)];
    const inner: MergeStep =
      source < 0
        ? () => merge.added(change?.value, place, moved, neighbour.place)
        : !change || (change.isSame && !merge.isThorough)
          ? { from: "old", first: place.first, end: place.end }
          : () => merge.changed(change, place, base?.items[this.#printed.get(change.old) ?? -1]?.place, printed?.place);
    this.#steps.push(
      ...around({ first: item.first, end: place.first }, place.first),
      inner,
      ...around({ first: place.end, end: item.end }, place.end).reverse(),
    );
  }

  /** What stands between two entries, or before the first, or after the last. */
  #join(left: JoinedEntry | undefined, right: JoinedEntry | undefined, anchor: number): void {
    const { claims, fresh } = this.#merge;
    const run = this.#run;
    const count = run.items.length;
    const next = !right ? count : right.stays ? right.source : undefined;
    const { tokens, space } =
      left && right
        ? this.#jointBetween(left, right, anchor)
        : { tokens: { from: "old" as const, ...jointOfRun(run, right ? 0 : count) }, space: undefined };
    const { from, first, end } = tokens;
    const spaces = Array.from({ length: end - first + 1 }, (_none, index): GapSpace | undefined =>
      from === "old" ? first + index : { fresh: first + index, isFlat: this.#merge.mayJoinLines },
    );
    const endsLine = (each: GapSpace | undefined): boolean =>
      typeof each === "number"
        ? claims.gaps.beginsLine(each)
        : !!each && ("indent" in each || hasLineBreak(fresh.gap(each.fresh)));
    const found = spaces.findIndex(endsLine);
    const main = found < 0 ? spaces.length - 1 : found;
    if (space !== undefined) spaces[main] = space;
    const breaks = endsLine(spaces[main]);
    if (!left) spaces[0] = undefined;
    if (!right) spaces[spaces.length - 1] = undefined;

    const commentsOf = (entry: JoinedEntry | undefined): ItemComments =>
      entry?.comments ??
      (entry && entry.source >= 0
        ? commentsOfItem(run, entry.source, claims, !entry.stays || !breaks)
        : NO_ITEM_COMMENTS);
    // Where the list is on one line, the comments of that line stay at its ends.
    const isOfLine = (entry: JoinedEntry | undefined, group: number): boolean =>
      !!entry?.stays && !breaks && !!left && !!right && claims.gaps.beginsLine(Math.floor(group / 3));
    const comments: DraftGap[] = [
      claims.claim(
        { trailing: commentsOf(left).after.filter((group) => !isOfLine(left, group)), following: [] },
        CLAIM_RANKS.withItem,
      ),
      claims.gap(
        undefined,
        [...(next === undefined ? [] : this.#dissolve(anchor, next)), ...(left ? [] : this.#groupsIn(0))],
        CLAIM_RANKS.stray,
      ),
      claims.claim(
        { trailing: [], following: commentsOf(right).before.filter((group) => !isOfLine(right, group)) },
        CLAIM_RANKS.withItem,
      ),
    ];
    for (const [index, each] of spaces.entries()) {
      this.#steps.push(claims.gap(each), ...(index === main ? comments : []));
      if (first + index < end) this.#steps.push({ from, first: first + index, end: first + index + 1 });
    }
  }

  #groupsIn(joint: number): number[] {
    const { first, end } = jointOfRun(this.#run, joint);
    return this.#merge.claims.groupsIn(first + Number(joint === 0), end - Number(joint === this.#run.items.length));
  }

  /** The old items between two that stay take their comments with them. Returns all the groups that stood there. */
  #dissolve(anchor: number, next: number): number[] {
    const { claims } = this.#merge;
    const groups: number[] = [];
    for (let source = anchor + 1; source <= next; source++) {
      if (source > 0) for (const group of this.#groupsIn(source)) groups.push(group);
      if (source === next) break;
      const { before, after } = commentsOfItem(this.#run, source, claims, true);
      claims.remove([...before, ...after]);
    }
    return groups;
  }

  #jointBetween(left: RunEntry, right: RunEntry, anchor: number): { tokens: DraftTokens; space: GapSpace | undefined } {
    const { claims } = this.#merge;
    const run = this.#run;
    const count = run.items.length;
    if (count === 1) return this.#firstJoint(right);
    const within = (joint: number): number => Math.min(Math.max(joint, 1), count - 1);
    const gapOf = (joint: number): number => lineEndIn(jointOfRun(run, joint), claims) ?? jointOfRun(run, joint).end;
    const weight = (joint: number): number =>
      claims.gaps.beginsLine(gapOf(joint)) ? 1 + claims.gaps.at(gapOf(joint)).blankLines : 0;
    // Before an item that stays, the widest of the gaps that have become one; before another, the narrower of those around.
    let joint = within(anchor + 1);
    if (!right.stays && weight(within(anchor)) < weight(joint)) joint = within(anchor);
    for (let other = joint + 1; right.stays && other <= right.source; other++)
      if (weight(other) >= weight(joint)) joint = other;
    const own = { from: "old" as const, ...jointOfRun(run, left.source >= 0 ? within(left.source + 1) : joint) };
    const printed = this.#needsOtherJoint(right) ? this.#printedJoint(right) : undefined;
    return { tokens: printed ? { from: "fresh", ...printed } : own, space: gapOf(joint) };
  }

  /** Whether the printer now puts other tokens before the entry than it did for the old value. */
  #needsOtherJoint(entry: RunEntry): boolean {
    const { base } = this.#versions;
    const merge = this.#merge;
    const printed = (merge.isPlain || merge.isThorough) && this.#printedJoint(entry);
    if (!printed) return false;
    const index = this.#printed.get(entry.change?.old) || 1;
    const [outline, run] = base && merge.base ? [merge.base, base] : [merge.claims.gaps.outline, this.#run];
    const before = outline.slice(
      jointOfRun(run, Math.min(base ? index : entry.source > 0 ? entry.source : 1, run.items.length - 1)),
    );
    return before.toLowerCase() !== merge.fresh.slice(printed).toLowerCase();
  }

  #printedJoint({ change }: RunEntry): TokenStretch | undefined {
    const { fresh } = this.#versions;
    return fresh && fresh.items.length > 1 ? jointOfRun(fresh, this.#printed.get(change) || 1) : undefined;
  }

  /** A run of one item has none to copy. But what ends its loop, as `;` does, can stand between two items as well. */
  #firstJoint(right: RunEntry): { tokens: DraftTokens; space: GapSpace | undefined } {
    const { claims, fresh, mayJoinLines, mayBreakLines, isPlain } = this.#merge;
    const { gaps } = claims;
    const run = this.#run;
    const printed = this.#printedJoint(right) ?? this.#merge.giveUp();
    const ending = jointOfRun(run, 1);
    const isEnded = ending.first < ending.end && run.first === run.items[0]!.first && !isPlain;
    const isBroken = hasLineBreak(
      fresh.slice({ first: printed.first - 1, end: printed.end + 1 }).slice(fresh.token(printed.first - 1).length),
    );
    const standsAlone =
      gaps.beginsLine(run.first) && (isBroken || (mayBreakLines && run.first > 0 && gaps.endsLine(run.end)));
    const space = standsAlone ? { indent: gaps.at(run.first).space } : { fresh: printed.end, isFlat: mayJoinLines };
    return {
      tokens: isEnded ? { from: "old", ...ending } : { from: "fresh", ...printed },
      space: standsAlone || isEnded ? space : undefined,
    };
  }
}

type JoinedEntry = RunEntry & { readonly comments: ItemComments | undefined };
