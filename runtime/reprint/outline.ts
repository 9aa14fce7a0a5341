import { OUTLINE_TRAITS, type OutlineCells, type OutlineLabel } from "./cells.js";

/** The tokens from `first` up to `end`. The gap with a token's number stands before it. */
export interface TokenStretch {
  readonly first: number;
  readonly end: number;
}

/** A loop, a round or a unit, and the next such node around it. */
export interface OutlineGroup extends TokenStretch {
  readonly label: OutlineLabel;
  readonly parent: OutlineGroup | undefined;
  /** The fields and items that it holds, as indexes into `PlaceContents.children`. */
  readonly firstChild: number;
  endChild: number;
}

/** Where a field or an item stands in a text. */
export interface OutlinePlace extends TokenStretch {
  readonly cell: number;
  /** Undefined if `cell` is the content itself, and no node around it. */
  readonly label: OutlineLabel | undefined;
  /** Of the field or of the item's list. It is empty for an item of the array that the part around it is. */
  readonly name: string;
  /** -1 for a field. */
  readonly index: number;
  readonly group: OutlineGroup | undefined;
}

/** What a part holds directly, in the order of the text. */
export interface PlaceContents {
  readonly children: readonly OutlinePlace[];
  /** The tokens that a value without parts is made from. */
  readonly values: readonly TokenStretch[];
  readonly groups: readonly OutlineGroup[];
  readonly fields: ReadonlyMap<string, OutlinePlace>;
  readonly lists: ReadonlyMap<string, readonly OutlinePlace[]>;
  readonly dict: "dict" | "dictOfAll" | undefined;
}

/** A text with its tokens, and the tree that says which part of the value each belongs to. */
export class TextOutline {
  readonly text: string;
  readonly count: number;
  readonly starts: Int32Array;
  readonly ends: Int32Array;
  readonly traits: Uint8Array;
  readonly root: OutlinePlace;
  readonly #tree: OutlineCells;
  readonly #contents = new Map<OutlinePlace, PlaceContents>();

  constructor(text: string, tree: OutlineCells, root: number) {
    const { cells } = tree;
    const count = cells[root + 1]!;
    const [starts, ends, traits] = [new Int32Array(count), new Int32Array(count), new Uint8Array(count)];
    // From the last token to the first, which is the order in which a stack gives children back.
    for (let token = count, stack = [root]; token > 0;) {
      const cell = stack.pop()!;
      if (cells[cell]! >= 0)
        for (let at = cell + 3, end = at + cells[cell + 2]!; at < end; at++) stack.push(cells[at]!);
      else if (cells[cell + 1] === 1) {
        traits[--token] = ~cells[cell]!;
        starts[token] = cells[cell + 2]!;
        ends[token] = cells[cell + 3]!;
      }
    }
    [this.text, this.count, this.starts, this.ends, this.traits, this.#tree] = [
      text,
      count,
      starts,
      ends,
      traits,
      tree,
    ];
    this.root = {
      cell: root,
      label: tree.labels[cells[root]!],
      first: 0,
      end: count,
      name: "",
      index: -1,
      group: undefined,
    };
  }

  /** The text of the tokens and of the gaps between them. */
  slice({ first, end }: TokenStretch): string {
    return first < end ? this.text.slice(this.starts[first], this.ends[end - 1]) : "";
  }

  token(index: number): string {
    return this.text.slice(this.starts[index], this.ends[index]);
  }

  /** In characters. */
  lengthOf({ first, end }: TokenStretch): number {
    return first < end ? this.ends[end - 1]! - this.starts[first]! : 0;
  }

  /** A byte-order mark is no part of the first gap. */
  gapStart(gap: number): number {
    return gap > 0 ? this.ends[gap - 1]! : Number(this.text.startsWith("\ufeff"));
  }

  gap(index: number): string {
    return this.text.slice(this.gapStart(index), index < this.count ? this.starts[index] : undefined);
  }

  /** The white space that begins the line of a token. */
  indentAt(token: number): string {
    const { text } = this;
    let from = this.starts[token]!;
    while (from > this.gapStart(0) && text[from - 1] !== "\n" && text[from - 1] !== "\r") from--;
    return /^[ \t]*/.exec(text.slice(from, this.starts[token]))![0];
  }

  contentsOf(place: OutlinePlace): PlaceContents {
    const contents = this.#contents.get(place) ?? this.#read(place);
    this.#contents.set(place, contents);
    return contents;
  }

  #read(place: OutlinePlace): PlaceContents {
    const { cells, labels } = this.#tree;
    const [children, values, groups]: [OutlinePlace[], TokenStretch[], OutlineGroup[]] = [[], [], []];
    const [fields, lists] = [new Map<string, OutlinePlace>(), new Map<string, OutlinePlace[]>()];
    let dict: PlaceContents["dict"];
    let first = place.first;
    type Frame = { next: number; last: number; list: string; isChain: boolean; group: OutlineGroup | undefined };
    const frames: Frame[] = [];
    const enter = (cell: number, list: string, isChain: boolean, group: OutlineGroup | undefined): void =>
      void frames.push({ next: cell + 3, last: cell + 3 + cells[cell + 2]!, list, isChain, group });

    const visit = (cell: number, list: string, isChain: boolean, group: OutlineGroup | undefined): void => {
      const end = first + cells[cell + 1]!;
      const label = cells[cell]! < 0 ? undefined : labels[cells[cell]!];
      const role = label?.role;
      if (isChain || role === "part") {
        const field = isChain ? undefined : label?.name;
        if (field === undefined && !lists.has(list)) lists.set(list, []);
        const items = field === undefined ? lists.get(list) : undefined;
        const child = {
          cell,
          label: isChain ? undefined : label,
          first,
          end,
          name: field ?? list,
          index: items?.length ?? -1,
          group,
        };
        children.push(child);
        if (items) items.push(child);
        else fields.set(child.name, child);
      } else if (role === "value" || (!label && ~cells[cell]! & OUTLINE_TRAITS.value)) {
        if (end > first) values.push({ first, end });
      } else if (label && role !== "ignored") {
        if (role === "dict" || role === "dictOfAll") dict = role;
        if (role === "loop" || role === "round" || role === "unit")
          groups.push(
            (group = { label, parent: group, first, end, firstChild: children.length, endChild: children.length }),
          );
        return enter(cell, role === "list" ? (label.name ?? "") : list, role === "chain", group);
      }
      first = end;
    };

    if (place.label) enter(place.cell, "", false, undefined);
    else visit(place.cell, "", false, undefined);
    for (let frame = frames.at(-1); frame; frame = frames.at(-1)) {
      if (frame.next < frame.last) visit(cells[frame.next++]!, frame.list, frame.isChain, frame.group);
      else if (frames.pop() && frame.group) frame.group.endChild = children.length;
    }
    return { children, values, groups, fields, lists, dict };
  }
}
