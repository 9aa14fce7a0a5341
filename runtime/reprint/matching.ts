import { isPlainObject } from "../cells/objects.js";
import {
  firstPrintDifference,
  isPosition,
  isSurelyEqual,
  shallowPlainValue,
  type PrintPositions,
} from "../writer/values.js";

// Which item of the old array each item of the new one is. Values have no identity, so this goes by their contents.

function hashOfText(text: string): number {
  let hash = text.length;
  for (let at = 0; at < text.length; at++) hash = Math.imul(hash ^ text.charCodeAt(at), 16777619);
  return hash;
}

/** Equal values have equal hashes, whatever their positions and the order of their keys. */
export function hashOfValue(original: unknown, positions: PrintPositions, depth = 0): number {
  const value = shallowPlainValue(original);
  if (typeof value !== "object" || value === null) return hashOfText(String(value));
  if (depth > 12) return 0;
  if (Array.isArray(value))
    return value.reduce(
      (hash: number, item) => Math.imul(hash ^ hashOfValue(item, positions, depth + 1), 16777619) + 1,
      7,
    );
  return hashesOfFields(value, positions, depth).reduce((sum, hash) => (sum + hash) | 0, 1);
}

function hashesOfFields(record: object, positions: PrintPositions, depth: number): number[] {
  const hashes: number[] = [];
  for (const [name, field] of Object.entries(record)) {
    const isOffset = name === "span" ? positions.spans : positions.located && (name === "start" || name === "end");
    if (field === undefined || isOffset) continue;
    const hash = Math.imul(hashOfText(name) ^ hashOfValue(field, positions, depth + 1), 0x9e3779b1);
    hashes.push(hash ^ (hash >>> 15));
  }
  return hashes;
}

export function areEqualValues(given: unknown, parsed: unknown, positions: PrintPositions): boolean {
  return isSurelyEqual(given, parsed, positions, 0) || !firstPrintDifference(given, parsed, positions);
}

/** For each of `sources`, whether it is in their longest rising run. Those below zero are not. */
export function longestRising(sources: readonly number[]): boolean[] {
  if (sources.every((source, index) => source > (index > 0 ? sources[index - 1]! : -1))) return sources.map(() => true);
  const tails: number[] = [];
  const before = sources.map(() => -1);
  for (const [index, source] of sources.entries()) {
    if (source < 0) continue;
    let [low, high] = [0, tails.length];
    if (high > 0 && sources[tails[high - 1]!]! < source) low = high;
    while (low < high) {
      const middle = (low + high) >> 1;
      if (sources[tails[middle]!]! < source) low = middle + 1;
      else high = middle;
    }
    if (low > 0) before[index] = tails[low - 1]!;
    tails[low] = index;
  }
  const rises = sources.map(() => false);
  for (let index = tails.at(-1) ?? -1; index >= 0; index = before[index]!) rises[index] = true;
  return rises;
}

/** The indexes that have each key. */
function indexesByKey(indexes: readonly number[], keysOf: (index: number) => readonly number[]): Map<number, number[]> {
  const found = new Map<number, number[]>();
  for (const index of indexes)
    for (const key of keysOf(index)) if (!found.get(key)?.push(index)) found.set(key, [index]);
  return found;
}

/** Pairs the items of two arrays. */
export class ItemMatcher {
  /** For each new item, the index of the old one or -1, and whether the two are known to be equal. */
  readonly sources: number[];
  readonly isSame: boolean[];
  readonly #olds: readonly unknown[];
  readonly #news: readonly unknown[];
  readonly #positions: PrintPositions;
  readonly #isTaken: Uint8Array;

  constructor(olds: readonly unknown[], news: readonly unknown[], positions: PrintPositions) {
    [this.#olds, this.#news, this.#positions] = [olds, news, positions];
    this.sources = news.map(() => -1);
    this.isSame = news.map(() => false);
    this.#isTaken = new Uint8Array(olds.length);
  }

  pair(index: number, source: number, isSame: boolean): void {
    this.sources[index] = source;
    this.isSame[index] = isSame;
    this.#isTaken[source] = 1;
  }

  /** Keeps an old item from being paired. */
  reserve(source: number): void {
    this.#isTaken[source] = 1;
  }

  /** Pairs the equal items at both ends, and those that have kept their index. */
  pairInPlace(): void {
    const [olds, news] = [this.#olds, this.#news];
    const pairs = (index: number, source: number): boolean => {
      const isKnownToDiffer = this.#positions.differing?.get(olds[source]) === news[index] && news[index] !== undefined;
      const isSame = !isKnownToDiffer && isSurelyEqual(news[index], olds[source], this.#positions, 0);
      if (isSame) this.pair(index, source, true);
      return isSame;
    };
    if (olds.length === news.length) return news.forEach((_item, index) => pairs(index, index));
    const shorter = Math.min(olds.length, news.length);
    let [front, back] = [0, 1];
    while (front < shorter && pairs(front, front)) front++;
    while (front + back <= shorter && pairs(news.length - back, olds.length - back)) back++;
  }

  /** Pairs equal items wherever they are: first those that are unique, then their neighbours (Heckel's method), then the rest. */
  pairEqual(): void {
    const [olds, news] = this.#unpaired();
    if (olds.length === 0 || news.length === 0 || olds.length + news.length === 2) return;
    const oldHashes = new Map(olds.map((each) => [each, hashOfValue(this.#olds[each], this.#positions)]));
    const newHashes = new Map(news.map((each) => [each, hashOfValue(this.#news[each], this.#positions)]));
    const oldsByHash = indexesByKey(olds.reverse(), (each) => [oldHashes.get(each)!]);
    const newsByHash = indexesByKey(news, (each) => [newHashes.get(each)!]);
    const pairs = (index: number, source: number | undefined): boolean => {
      const isOpen = source !== undefined && this.sources[index] === -1 && this.#isTaken[source] === 0;
      if (!isOpen || oldHashes.get(source) !== newHashes.get(index)) return false;
      if (areEqualValues(this.#news[index], this.#olds[source], this.#positions)) this.pair(index, source, true);
      return this.isSame[index]!;
    };
    for (const [hash, [index = 0, other]] of newsByHash)
      if (other === undefined && oldsByHash.get(hash)?.length === 1) pairs(index, oldsByHash.get(hash)?.[0]);
    for (const index of news) if (this.sources[index - 1]! >= 0) pairs(index, this.sources[index - 1]! + 1);
    for (const index of [...news].reverse())
      if (this.sources[index + 1]! > 0) pairs(index, this.sources[index + 1]! - 1);
    for (const index of news) {
      const equals = this.sources[index] === -1 ? (oldsByHash.get(newHashes.get(index)!) ?? []) : [];
      while (this.#isTaken[equals.at(-1) ?? -1] === 1) equals.pop();
      pairs(index, equals.at(-1));
    }
  }

  /** Pairs records by the fields that only one old and one new item have, such as a name. Earlier fields count for more. */
  pairSimilar(): void {
    const [olds, news] = this.#unpaired();
    if (olds.length === 0 || news.length === 0 || olds.length + news.length === 2) return;
    const fieldsOf = (item: unknown): number[] => {
      const value = shallowPlainValue(item);
      if (Array.isArray(value))
        return value.slice(0, 8).map((each, index) => hashOfValue(each, this.#positions) + index);
      return isPlainObject(value) ? hashesOfFields(value, this.#positions, 0) : [];
    };
    const newFields = new Map(news.map((each) => [each, fieldsOf(this.#news[each])]));
    const oldsByField = indexesByKey(olds, (each) => fieldsOf(this.#olds[each]));
    const newsByField = indexesByKey(news, (each) => newFields.get(each)!);
    const candidates = news.flatMap((index) => {
      const votes = new Map<number, number>();
      for (const [rank, field] of newFields.get(index)!.entries()) {
        const [source, other] = oldsByField.get(field) ?? [];
        if (source === undefined || other !== undefined || newsByField.get(field)?.length !== 1) continue;
        votes.set(source, (votes.get(source) ?? 0) + 1 + 1 / (rank + 2));
      }
      return [...votes].map(([source, score]) => ({ index, source, score }));
    });
    for (const { index, source } of candidates.sort((a, b) => b.score - a.score))
      if (this.sources[index] === -1 && this.#isTaken[source] === 0) this.pair(index, source, false);
  }

  /** Takes what is left between the same two neighbours for changed items. */
  pairByPosition(): void {
    // In lists of one length, what has stayed in place leaves only one way to pair the rest.
    if (this.#isInPlace()) return this.sources.forEach((known, index) => known >= 0 || this.pair(index, index, false));
    const stays = longestRising(this.sources);
    const anchors = new Set(this.sources.filter((_source, index) => stays[index]));
    let source = 0;
    for (const [index, known] of this.sources.entries()) {
      if (stays[index]) source = known + 1;
      if (known >= 0) continue;
      while (this.#isTaken[source] === 1 && !anchors.has(source)) source++;
      if (this.#isTaken[source] === 0 && !this.#areUnrelated(index, source)) this.pair(index, source, false);
    }
  }

  /** Where items have come or gone, a record of plain values of which none has stayed is another one. */
  #areUnrelated(index: number, source: number): boolean {
    const [old, item] = [shallowPlainValue(this.#olds[source]), shallowPlainValue(this.#news[index])];
    if (this.#olds.length === this.#news.length || !isPlainObject(old) || !isPlainObject(item)) return false;
    const names = Object.keys(old).filter((name) => old[name] !== undefined && !isPosition(old, name, this.#positions));
    return names.length > 1 && names.every((name) => typeof old[name] !== "object" && old[name] !== item[name]);
  }

  #isInPlace(): boolean {
    const isOwn = (source: number, index: number): boolean => source === (this.#isTaken[index] ? index : -1);
    return this.#olds.length === this.#news.length && this.sources.every(isOwn);
  }

  #unpaired(): [olds: number[], news: number[]] {
    const [olds, news]: [number[], number[]] = [[], []];
    this.#isTaken.forEach((isTaken, index) => isTaken || olds.push(index));
    this.sources.forEach((source, index) => source >= 0 || news.push(index));
    return [olds, news];
  }
}
