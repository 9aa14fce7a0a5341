import type { OutlineGroup, OutlinePlace, PlaceContents, TextOutline, TokenStretch } from "./outline.js";

/** An item with the tokens that are its alone. */
export interface RunItem extends TokenStretch {
  readonly place: OutlinePlace;
}

/** The items of a list that stand one after another, with the separators and the other tokens of their loop. */
export interface ItemRun extends TokenStretch {
  readonly kind: "run";
  readonly items: readonly RunItem[];
}

/** What a part is made of at its own level. Elements with equal keys stand for the same thing. */
export type PartElement = (
  ItemRun | (TokenStretch & { kind: "token" | "value" }) | (TokenStretch & { kind: "child"; place: OutlinePlace })
) & {
  readonly key: string;
  /** The innermost unit or round that it is in. */
  readonly unit: OutlineGroup | undefined;
};

function enclosingGroup(
  from: OutlineGroup | undefined,
  test: (group: OutlineGroup) => boolean,
): OutlineGroup | undefined {
  let group = from;
  while (group && !test(group)) group = group.parent;
  return group;
}

function roundAround({ group }: OutlinePlace): OutlineGroup | undefined {
  return enclosingGroup(group, ({ label }) => label.role === "round");
}

/** Which items of a part form runs. It must say the same for each text of that part. */
export class RunRules {
  /** The loops over several lists that have a round which is not just one item. */
  readonly #irregular = new Set<number | undefined>();
  /** The runs that something else interrupts. Their items are taken one by one. */
  readonly #broken = new Set<string>();

  constructor(texts: readonly PlaceContents[]) {
    for (const { children } of texts) {
      for (const child of children) {
        const round = roundAround(child);
        if (round && (child.index < 0 || round.endChild > round.firstChild + 1))
          this.#irregular.add(round.parent?.label.id);
      }
    }
    for (const { children } of texts) {
      const earlierKeys = new Set<string | undefined>();
      let previous: string | undefined;
      for (const child of children) {
        if (child.first === child.end && child.index < 0) continue;
        const key = this.#keyOf(child);
        // An item without tokens has no place to put anything beside.
        if (key !== undefined && ((key !== previous && earlierKeys.has(key)) || child.first === child.end))
          this.#broken.add(key);
        if (key !== previous) earlierKeys.add((previous = key));
      }
    }
  }

  /** Undefined if the child is in no run. */
  runOf(child: OutlinePlace): string | undefined {
    const key = this.#keyOf(child);
    return key !== undefined && !this.#broken.has(key) ? key : undefined;
  }

  /** The round that stands for an item, if it is one of a loop over several lists. */
  roundOf(child: OutlinePlace): OutlineGroup | undefined {
    const round = roundAround(child);
    return round && !this.#irregular.has(round.parent?.label.id) ? round : undefined;
  }

  #keyOf(child: OutlinePlace): string | undefined {
    const round = this.roundOf(child);
    return round ? String(round.parent?.label.id) : child.index < 0 ? undefined : child.name;
  }
}

/** `keyOfItem` tells which item one is that is in no run. */
export function elementsOfPart(
  outline: TextOutline,
  part: OutlinePlace,
  rules: RunRules,
  keyOfItem: (item: OutlinePlace) => string,
): PartElement[] {
  const { children, values, groups } = outline.contentsOf(part);
  const larger = new Map<number, PartElement>();
  const unitAround = (group: OutlineGroup | undefined, { first, end }: TokenStretch): OutlineGroup | undefined =>
    enclosingGroup(group, (each) => each.label.role !== "loop" && each.first <= first && each.end >= end);

  for (let from = 0, to = 1; from < children.length; from = to++) {
    const place = children[from]!;
    const run = rules.runOf(place);
    if (run === undefined) {
      const key = place.index < 0 ? `field ${place.name}` : `item ${place.name} ${keyOfItem(place)}`;
      if (place.end > place.first)
        larger.set(place.first, {
          kind: "child",
          key,
          place,
          first: place.first,
          end: place.end,
          unit: unitAround(place.group, place),
        });
      continue;
    }
    while (to < children.length && (rules.runOf(children[to]!) === run || children[to]!.first === children[to]!.end))
      to++;
    const items = children.slice(from, to).flatMap((each): RunItem | [] => {
      const { first, end } = rules.roundOf(each) ?? each;
      return first < end ? { first, end, place: each } : [];
    });
    const loopAround = (item: RunItem): TokenStretch => {
      const loop = enclosingGroup(rules.roundOf(item.place) ?? item.place.group, ({ label }) => label.role === "loop");
      return loop && loop.firstChild >= from && loop.endChild <= to ? loop : item;
    };
    const range = { first: loopAround(items[0]!).first, end: loopAround(items.at(-1)!).end };
    const outside = rules.roundOf(place)?.parent ?? place.group;
    larger.set(range.first, { kind: "run", key: `run ${run}`, items, ...range, unit: unitAround(outside, range) });
  }

  const elements: PartElement[] = [];
  const ends = new Map(values.map(({ first, end }) => [first, end]));
  let [next, group]: [number, OutlineGroup | undefined] = [0, undefined];
  for (let first = part.first; first < part.end; first = elements.at(-1)!.end) {
    while (next < groups.length && groups[next]!.first <= first) group = groups[next++];
    const end = ends.get(first);
    const unit = unitAround(group, { first, end: first + 1 });
    const key = end === undefined ? `token ${outline.token(first).toLowerCase()}` : "value";
    elements.push(
      larger.get(first) ?? { kind: end === undefined ? "token" : "value", key, first, end: end ?? first + 1, unit },
    );
  }
  return elements;
}

/** For each of `after`, the index of its counterpart in a longest subsequence that it shares with `before`, or -1. */
export function commonSubsequence(before: readonly string[], after: readonly string[]): number[] {
  const sources = after.map(() => -1);
  let [front, back] = [0, 0];
  const shorter = Math.min(before.length, after.length);
  for (; front < shorter && before[front] === after[front]; front++) sources[front] = front;
  for (; front + back < shorter && before.at(-1 - back) === after.at(-1 - back); back++)
    sources[after.length - 1 - back] = before.length - 1 - back;
  const [rows, columns] = [before.length - front - back, after.length - front - back];
  if (rows * columns === 0 || rows * columns > 4e6) return sources;

  // A part counts for more than any run of punctuation.
  const gain = (row: number, column: number): number =>
    before[front + row] !== after[front + column] ? 0 : before[front + row]!.includes("token ") ? 1 : 8;
  const width = columns + 1;
  const best = new Int32Array((rows + 1) * width);
  for (let row = rows - 1; row >= 0; row--)
    for (let column = columns - 1, at = row * width + column; column >= 0; column--, at--)
      best[at] = Math.max(best[at + 1]!, best[at + width]!, gain(row, column) + best[at + width + 1]!);
  for (let row = 0, column = 0; row < rows && column < columns;) {
    const at = row * width + column;
    if (gain(row, column) > 0 && best[at] === gain(row, column) + best[at + width + 1]!)
      sources[front + column++] = front + row++;
    else if (best[at] === best[at + width]) row++;
    else column++;
  }
  return sources;
}
