import type { SyntaxIndex } from "../helpers/values.js";
import type { SyntaxCells } from "./cells.js";
import type { SyntaxItem, SyntaxLeaf, SyntaxNode } from "./tree.js";

// A tree is always built from a text that parses. If the user's does not, that is a repaired copy, and each leaf is
// put back into the user's text as it is made.

/** Replaces the text from `at` to `to`. It either deletes or inserts. */
export interface TextEdit {
  readonly at: number;
  readonly to: number;
  readonly text: string;
}

export interface RepairedText {
  readonly source: string;
  readonly edits: readonly TextEdit[];
  /** Where each edit stands in the repaired text. */
  readonly offsets: readonly number[];
}

/** The index of the last of `length` things for which `holds` does, or -1. It must hold for all before that. */
function lastThatHolds(length: number, holds: (index: number) => boolean): number {
  let [low, high] = [-1, length - 1];
  while (low < high) {
    const middle = (low + high + 1) >> 1;
    if (holds(middle)) low = middle;
    else high = middle - 1;
  }
  return low;
}

function plainLeaf(kind: SyntaxLeaf["kind"], start: number, end: number): SyntaxLeaf {
  return { kind, start, end };
}

/** Where the character at `at` of the repaired text is in the user's, or the complement of where it was inserted. */
function originOf({ edits, offsets }: RepairedText, at: number): number {
  const index = edits.length === 0 ? -1 : lastThatHolds(offsets.length, (each) => offsets[each]! <= at);
  const past = index < 0 ? at : at - offsets[index]! - edits[index]!.text.length;
  return index < 0 ? at : past < 0 ? ~edits[index]!.at : edits[index]!.to + past;
}

/** The nodes in one that is longer than this get their children when these are first read. */
const LONGEST_EAGER_NODE = 8192;

const NO_CHILDREN: SyntaxItem[] = [];

/** Makes the objects of a tree. */
export class NodeMaker {
  readonly #tree: SyntaxCells;
  readonly #text: RepairedText;
  /** The nodes that wait for their children. There is no recursion, as a run of operators nests without limit. */
  readonly #waiting: SyntaxNode[] = [];
  readonly #indexes: SyntaxIndex[] = [];

  constructor(tree: SyntaxCells, text: RepairedText) {
    this.#tree = tree;
    this.#text = text;
  }

  /** The item at `index`, unless it matched nothing. */
  make(index: SyntaxIndex): SyntaxItem | undefined {
    const { cells } = this.#tree;
    const item = cells[index + 1] === cells[index + 2] ? undefined : this.#item(index, false);
    this.#finish();
    return item;
  }

  #finish(): void {
    for (let node; (node = this.#waiting.pop());) node.children = this.#childrenOf(node, this.#indexes.pop()!);
  }

  #item(index: SyntaxIndex, isLazy: boolean): SyntaxItem {
    const { cells, labels } = this.#tree;
    const first = originOf(this.#text, cells[index + 1]!);
    const last = originOf(this.#text, cells[index + 2]! - 1);
    const start = first < 0 ? ~first : first;
    const end = last < 0 ? ~last : last + 1;
    let label = labels[cells[index]!]!;
    const { name } = label;
    while (!label.terminal && label.rule === undefined) label = labels[cells[(index = cells[index + 3]!)]!]!;
    const { terminal, rule } = label;
    if (terminal) return { kind: start === end ? "missing" : "token", start, end, rule, name, terminal };
    // An operator is a node of its rule already.
    while (!label.tag && cells[index + 3] === 1) {
      const inner = labels[cells[cells[index + 4]!]!]!;
      if (inner.rule !== rule || inner.name || inner.terminal) break;
      label = inner;
      index = cells[index + 4]!;
    }
    const node: SyntaxNode = { kind: "rule", start, end, rule: rule!, name, tag: label.tag, children: NO_CHILDREN };
    if (isLazy) return this.#withLazyChildren(node, index);
    this.#waiting.push(node);
    this.#indexes.push(index);
    return node;
  }

  #withLazyChildren(node: SyntaxNode, index: SyntaxIndex): SyntaxNode {
    const { kind, start, end, rule, name, tag } = node;
    const read = (): SyntaxItem[] => {
      if (node.children === NO_CHILDREN) node.children = this.#childrenOf(node, index);
      this.#finish();
      return node.children;
    };
    return {
      kind,
      start,
      end,
      rule,
      name,
      tag,
      get children() {
        return read();
      },
      set children(children) {
        node.children = children;
      },
    };
  }

  #childrenOf(parent: SyntaxNode, index: SyntaxIndex): SyntaxItem[] {
    const { cells } = this.#tree;
    const { source, edits } = this.#text;
    const isLazy = parent.end - parent.start > LONGEST_EAGER_NODE;
    const count = cells[index + 3]!;
    if (count === 1 && edits.length === 0) return [this.#item(cells[index + 4]!, isLazy)];
    const children: SyntaxItem[] = [];
    for (let [each, end] = [0, parent.start]; each < count; each++) {
      const child = cells[index + 4 + each]!;
      const item = this.#item(child, isLazy);
      let at = end;
      while (at < item.start && (source.charCodeAt(at) === 32 || source.charCodeAt(at) === 10)) at++;
      if (at < item.start) for (const leaf of leavesBetween(source, end, item.start, edits)) children.push(leaf);
      else if (at > end) children.push(plainLeaf("space", end, at));
      children.push(item);
      end = item.end;
      const isUnclosed = item.kind === "token" && originOf(this.#text, cells[child + 2]! - 1) < 0;
      if (isUnclosed) children.push(plainLeaf("missing", end, end));
    }
    // A copy has no spare room.
    return children.slice();
  }
}

/** The leaves for text that no token has: what was skipped, and what `edits` delete. */
export function leavesBetween(text: string, from: number, to: number, edits: readonly TextEdit[] = []): SyntaxLeaf[] {
  const leaves: SyntaxLeaf[] = [];
  const add = (kind: SyntaxLeaf["kind"], end: number): void => {
    const last = leaves[leaves.length - 1];
    if (last?.kind === kind) last.end = end;
    else if (end > from) leaves.push(plainLeaf(kind, from, end));
    from = end;
  };
  const addTrimmed = (kind: "comment" | "error", end: number): void => {
    if (end <= from) return;
    const part = text.slice(from, end);
    const length = part.trim().length;
    add("space", end - part.trimStart().length);
    if (length > 0) add(kind, from + length);
    add("space", end);
  };
  for (
    let index = lastThatHolds(edits.length, (each) => edits[each]!.to <= from) + 1;
    index < edits.length && edits[index]!.at < to;
    index++
  ) {
    if (edits[index]!.text !== "") continue;
    addTrimmed("comment", edits[index]!.at);
    addTrimmed("error", Math.min(edits[index]!.to, to));
  }
  addTrimmed("comment", to);
  return leaves;
}
