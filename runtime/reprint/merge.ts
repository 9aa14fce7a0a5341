import { isPlainObject } from "../cells/objects.js";
import { shallowPlainValue } from "../writer/values.js";
import { editsAsPrinted, editsToward, type ElementEdits, type KeptElement } from "./alignment.js";
import type { ListChange, ValueChange, ValueChanges } from "./changes.js";
import { CLAIM_RANKS, type CommentClaims, type DraftEntry, type DraftTokens } from "./draft.js";
import { elementsOfPart, RunRules, type PartElement } from "./elements.js";
import { commentsOfItem, type ItemComments } from "./item-comments.js";
import type { OutlinePlace, TextOutline, TokenStretch } from "./outline.js";
import { innerPartsOf, type KeyReader, type TextPart } from "./parts.js";
import { RunMerge } from "./runs.js";
import { PartSeams } from "./seams.js";

/** An entry of the draft, or a function that gives more steps, so that a value of any depth needs no stack. */
export type MergeStep = DraftEntry | (() => readonly MergeStep[]);

/** Thrown where the printer's text does not have the parts that the value has. */
export const MERGE_GAVE_UP: unique symbol = /* @__PURE__ */ Symbol();

export interface MergeSources {
  readonly claims: CommentClaims;
  readonly changes: ValueChanges;
  /** The printer's texts for the old value, if it has one, and for the new. */
  readonly base: TextOutline | undefined;
  readonly fresh: TextOutline;
  readonly readKey: KeyReader;
  readonly tagFields: readonly string[];
  readonly mayBreakLines: boolean;
  /** What has changed is written as the printer would, and not like its neighbours. */
  readonly isPlain: boolean;
  /** Even the items that are the same may have to be written otherwise. */
  readonly isThorough: boolean;
}

/** What is known of the part that is being merged. */
interface PartVersions {
  readonly change: ValueChange;
  readonly listOf: (name: string) => ListChange | undefined;
  readonly seams: PartSeams;
}

/** Makes the draft of the new text: the old one, with each change as the printer writes it. */
export class TextMerge {
  readonly claims: CommentClaims;
  readonly changes: ValueChanges;
  readonly base: TextOutline | undefined;
  readonly fresh: TextOutline;
  readonly isPlain: boolean;
  readonly isThorough: boolean;
  readonly mayBreakLines: boolean;
  readonly mayJoinLines: boolean;
  readonly #old: TextOutline;
  readonly #sources: MergeSources;
  readonly #comments = new Map<OutlinePlace, Map<OutlinePlace, () => ItemComments>>();

  constructor(sources: MergeSources) {
    ({
      claims: this.claims,
      changes: this.changes,
      base: this.base,
      fresh: this.fresh,
      isPlain: this.isPlain,
      isThorough: this.isThorough,
      mayBreakLines: this.mayBreakLines,
    } = sources);
    this.mayJoinLines = sources.mayBreakLines && !sources.isPlain;
    this.#old = sources.claims.gaps.outline;
    this.#sources = sources;
  }

  draft(): DraftEntry[] {
    const { claims, changes, fresh } = this;
    const { root, count } = this.#old;
    const steps: MergeStep[] = [
      claims.unchanged(count),
      () => this.changed(changes.root, root, this.base?.root, fresh.root),
      claims.unchanged(0),
    ];
    const entries: DraftEntry[] = [];
    for (let step = steps.pop(); step; step = steps.pop()) {
      if (typeof step !== "function") entries.push(step);
      else for (const inner of [...step()].reverse()) steps.push(inner);
    }
    claims.settleInside(entries.filter((each): each is DraftTokens => "from" in each && each.from !== "fresh"));
    return entries;
  }

  get #rewritesAll(): boolean {
    return this.isPlain && this.isThorough;
  }

  giveUp(): never {
    throw MERGE_GAVE_UP;
  }

  /** A part that the old text has at `old`. Even one that is the same may need other parentheses. */
  changed(
    change: ValueChange,
    old: OutlinePlace,
    base: OutlinePlace | undefined,
    fresh: OutlinePlace | undefined,
    from: "old" | "moved" = "old",
  ): readonly MergeStep[] {
    if (change.isSame && (!fresh || this.#isWrittenAlike(old, base, fresh)))
      return [{ from, first: old.first, end: old.end }];
    if (!fresh) return this.giveUp();
    if (old.first === old.end) return this.added(change.value, fresh, undefined, undefined);
    const baseText = base && this.base;
    const listOf = (name: string): ListChange | undefined =>
      change.isSame ? undefined : name === "" ? change.list : change.fields?.get(name)?.list;
    const rules = new RunRules([
      this.#old.contentsOf(old),
      this.fresh.contentsOf(fresh),
      ...(base && baseText ? [baseText.contentsOf(base)] : []),
    ]);
    const oldElements = elementsOfPart(this.#old, old, rules, ({ index }) => String(index));
    const freshElements = elementsOfPart(this.fresh, fresh, rules, ({ name, index }) => {
      const list = listOf(name);
      return String(list ? (list.printed[index]?.old?.place?.index ?? `new ${index}`) : index);
    });
    const baseElements =
      base &&
      baseText &&
      elementsOfPart(baseText, base, rules, ({ name, index }) =>
        String(listOf(name)?.printedOlds[index]?.place?.index ?? index),
      );
    const edits =
      (baseElements && this.#isOfOneSort(change)
        ? editsAsPrinted(oldElements, baseElements, freshElements)
        : undefined) ?? editsToward(oldElements, baseElements ?? [], freshElements);
    return this.#apply(edits, oldElements, old, {
      change,
      listOf,
      seams: new PartSeams(this.claims, this.fresh, old, this.mayJoinLines),
    });
  }

  /** A part that is new where it stands. `moved` is an equal one from elsewhere in the old text. */
  added(
    value: unknown,
    fresh: OutlinePlace,
    moved: TextPart | undefined,
    model: TokenStretch | undefined,
  ): readonly MergeStep[] {
    if (moved?.place) {
      return this.changed({ value, old: undefined, isSame: true }, moved.place, undefined, fresh, "moved");
    }
    const parts = this.changes.hasRemoved
      ? innerPartsOf(this.fresh, { value, place: fresh }, this.#sources.readKey)
      : undefined;
    const inner =
      parts?.kind === "record"
        ? [...parts.fields.values()].flatMap((field) => (field.items ? this.#itemsOf(field) : [field]))
        : (parts?.items ?? []);
    const steps: MergeStep[] = [];
    let at = fresh.first;
    const copyUpTo = (end: number): void => {
      if (at < end && at > fresh.first) steps.push(this.claims.gap({ fresh: at }));
      if (at < end) steps.push({ from: "fresh", first: at, end, model: this.isPlain ? undefined : model });
      at = end;
    };
    for (const { value: own, place } of [...inner].sort((a, b) => (a.place?.first ?? 0) - (b.place?.first ?? 0))) {
      if (!place || place.first === place.end || !this.changes.holdsRemoved(own, place.index >= 0)) continue;
      copyUpTo(place.first);
      if (at > fresh.first) steps.push(this.claims.gap({ fresh: at }));
      steps.push(() => this.#addedOrMoved(own, place));
      at = place.end;
    }
    copyUpTo(fresh.end);
    return steps;
  }

  /** The comments that an old item takes to another list. */
  commentsOf({ place, holder }: TextPart): ItemComments | undefined {
    if (!place || !holder) return undefined;
    if (!this.#comments.has(holder)) {
      const elements = elementsOfPart(this.#old, holder, new RunRules([this.#old.contentsOf(holder)]), () => "");
      const runs = elements.flatMap((each) => (each.kind === "run" ? each : []));
      this.#comments.set(
        holder,
        new Map(
          runs.flatMap((run) =>
            run.items.map((item, index) => [item.place, () => commentsOfItem(run, index, this.claims, true)] as const),
          ),
        ),
      );
    }
    return this.#comments.get(holder)?.get(place)?.();
  }

  #itemsOf(list: TextPart): readonly TextPart[] {
    const parts = innerPartsOf(this.fresh, list, this.#sources.readKey);
    return parts?.kind === "array" ? parts.items : [];
  }

  #addedOrMoved(value: unknown, fresh: OutlinePlace, model?: TokenStretch): readonly MergeStep[] {
    const moved = this.changes.takeRemoved(value, fresh.index >= 0);
    const { before = [], after = [] } = (moved && this.commentsOf(moved)) ?? {};
    const { claims } = this;
    const { withItem } = CLAIM_RANKS;
    return [
      claims.claim({ trailing: [], following: before }, withItem),
      ...this.added(value, fresh, moved, model),
      claims.claim({ trailing: after, following: [] }, withItem),
    ];
  }

  #isOfOneSort({ value, old, isSame, fields, list }: ValueChange): boolean {
    if (isSame || list) return true;
    if (fields) return this.#sources.tagFields.every((name) => fields.get(name)?.isSame ?? true);
    return [value, old?.value].every(
      (each) => !isPlainObject(shallowPlainValue(each)) && !Array.isArray(shallowPlainValue(each)),
    );
  }

  /** Without a `base`, only the tokens around the contents of the old and the fresh part can tell. */
  #isWrittenAlike(old: OutlinePlace, base: OutlinePlace | undefined, fresh: OutlinePlace): boolean {
    const baseText = this.base;
    if (base && baseText) {
      let offset = 0;
      while (
        fresh.first + offset < fresh.end &&
        baseText.token(base.first + offset) === this.fresh.token(fresh.first + offset)
      )
        offset++;
      return offset === fresh.end - fresh.first && offset === base.end - base.first;
    }
    const endsOf = (outline: TextOutline, part: OutlinePlace): string => {
      const { children, values } = outline.contentsOf(part);
      const inner = [...children.slice(0, 1), ...children.slice(-1), ...values].filter(({ first, end }) => first < end);
      const [first, end] = [
        Math.min(part.end, ...inner.map((each) => each.first)),
        Math.max(part.first, ...inner.map((each) => each.end)),
      ];
      const marks = [part.first < first && outline.token(part.first), end < part.end && outline.token(part.end - 1)];
      return String(marks).toLowerCase();
    };
    return !this.#rewritesAll && endsOf(this.#old, old) === endsOf(this.fresh, fresh);
  }

  #apply(
    { kept, inserted }: ElementEdits,
    elements: readonly PartElement[],
    part: TokenStretch,
    versions: PartVersions,
  ): MergeStep[] {
    const { seams } = versions;
    const steps: MergeStep[] = [];
    let [deleted, added]: [PartElement[], PartElement[]] = [[], []];
    for (let index = 0; index <= elements.length; index++) {
      const [element, counterparts] = [elements[index], kept[index]];
      for (const each of inserted.get(index) ?? []) added.push(each);
      if (element && !counterparts) {
        deleted.push(element);
        continue;
      }
      const end = element?.first ?? part.end;
      const first = deleted[0]?.first ?? end;
      const strays = this.#delete(deleted);
      const [head, tail] = [added[0], added.at(-1)];
      if (head && tail) {
        const [before, after] =
          first < end
            ? [seams.unchanged(first), seams.unchanged(end)]
            : seams.insertion({ first: head.first, end: tail.end }, end, !counterparts?.fresh);
        steps.push(...before);
        for (const each of added)
          steps.push(...(each === head ? [] : [seams.between(each.first)]), () => this.#inserted(each, versions));
        steps.push(this.claims.gap(undefined, strays, CLAIM_RANKS.stray), ...after);
      } else if (first < end) {
        const holdsParts = deleted.some(({ kind }) => kind === "child" || kind === "run");
        steps.push(...seams.deletion({ first, end }, strays, holdsParts, counterparts?.fresh?.first));
      } else steps.push(...seams.unchanged(end));
      if (element && counterparts) steps.push(() => this.#kept(element, counterparts, versions));
      [deleted, added] = [[], []];
    }
    return steps;
  }

  /** Returns the comments among the deleted elements that are not those of a removed field or item. */
  #delete(elements: readonly PartElement[]): number[] {
    const { claims } = this;
    return elements.flatMap((element, index) => {
      const before = index > 0 ? claims.groupsIn(element.first) : [];
      if (element.kind === "child") return before;
      if (element.kind !== "run") return [...before, ...claims.groupsIn(element.first + 1, element.end - 1)];
      const { items } = element;
      for (const item of items.keys()) claims.remove(Object.values(commentsOfItem(element, item, claims, true)).flat());
      const ends = [element.first + 1, ...items.map(({ end }) => end)];
      return [...before, ...ends.flatMap((from, item) => claims.groupsIn(from, items[item]?.first ?? element.end - 1))];
    });
  }

  #changeOf({ name, index }: OutlinePlace, { change, listOf }: PartVersions): ValueChange | undefined {
    return index < 0 ? change.fields?.get(name) : listOf(name)?.printed[index];
  }

  #inserted(element: PartElement, versions: PartVersions): readonly MergeStep[] {
    const { first, end } = element;
    const places =
      element.kind === "run"
        ? element.items.map(({ place }) => place)
        : element.kind === "child"
          ? [element.place]
          : [];
    const steps: MergeStep[] = [];
    let at = first;
    for (const place of places) {
      const change = this.#changeOf(place, versions) ?? this.#wholeOf(place, versions.change);
      if (at < place.first)
        steps.push(...(at > first ? [versions.seams.between(at)] : []), { from: "fresh", first: at, end: place.first });
      if (place.first > first) steps.push(this.claims.gap({ fresh: place.first }));
      const own = change?.old?.place;
      steps.push(() =>
        change && own
          ? this.changed(change, own, undefined, place, "moved")
          : change
            ? this.#addedOrMoved(change.value, place)
            : [{ from: "fresh", first: place.first, end: place.end }],
      );
      at = place.end;
    }
    if (at < end)
      steps.push(...(at > first ? [this.claims.gap({ fresh: at })] : []), { from: "fresh", first: at, end });
    return steps;
  }

  /** A part of a value that was not compared part by part. */
  #wholeOf({ name, index }: OutlinePlace, { value, fields, list }: ValueChange): ValueChange | undefined {
    if (list || (fields && index < 0)) return undefined;
    const holder = shallowPlainValue(value) as Record<string, unknown>;
    const named = name === "" ? holder : shallowPlainValue(holder?.[name]);
    return index < 0 || Array.isArray(named)
      ? { value: index < 0 ? named : (named as unknown[])[index], old: undefined, isSame: false }
      : undefined;
  }

  #kept(element: PartElement, { base, fresh }: KeptElement, versions: PartVersions): readonly MergeStep[] {
    const { change, listOf } = versions;
    const asItWas: MergeStep[] = [{ from: "old", first: element.first, end: element.end }];
    if (element.kind === "token" || !fresh) return asItWas;
    const replaced = (): MergeStep[] => [
      ...this.#inserted(fresh, versions),
      this.claims.gap(undefined, this.claims.groupsIn(element.first + 1, element.end - 1), CLAIM_RANKS.stray),
    ];
    if (element.kind === "value") {
      const before = base ? this.base?.slice(base) : this.#old.slice(element);
      return (change.isSame && !base && !this.#rewritesAll) || before === this.fresh.slice(fresh)
        ? asItWas
        : replaced();
    }
    if (element.kind === "run") {
      const names = new Set(
        [...element.items, ...(fresh.kind === "run" ? fresh.items : [])].map(({ place }) => place.name),
      );
      const isKnown = (name: string): boolean => change.isSame || !!listOf(name) || !!change.fields?.get(name)?.isSame;
      if (![...names].every(isKnown)) return replaced();
      return new RunMerge(this, {
        old: element,
        base: base?.kind === "run" ? base : undefined,
        fresh: fresh.kind === "run" ? fresh : undefined,
        listOf,
      }).steps();
    }
    if (element.kind !== "child" || fresh.kind !== "child") return asItWas;
    const isSame = change.isSame || (element.place.index >= 0 && !!change.fields?.get(element.place.name)?.isSame);
    const inner = isSame ? { value: undefined, old: undefined, isSame } : this.#changeOf(fresh.place, versions);
    // A name that is bound twice has its value at the last.
    if (inner?.old?.place && inner.old.place !== element.place) return asItWas;
    return inner && (inner.old || inner.isSame)
      ? this.changed(inner, element.place, base?.kind === "child" ? base.place : undefined, fresh.place)
      : replaced();
  }
}
