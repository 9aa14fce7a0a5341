export interface TreeItem {
  readonly kind: string;
  readonly start: number;
  readonly end: number;
  readonly children?: readonly TreeItem[];
}

/** What can be hidden: from the end of a line to `to`. */
export interface Fold {
  readonly from: number;
  readonly to: number;
}

const isText = ({ kind }: TreeItem): boolean => kind === "rule" || kind === "token";

/**
 * For each line, by the offset of its end, what to hide of the smallest node that begins on it and goes beyond it.
 * A closing bracket stays in sight.
 */
export function foldsOf(root: TreeItem, text: string): Map<number, Fold> {
  const folds = new Map<number, Fold>();
  const lineBreak = /[\r\n]|$/g;
  let from = -1;
  const open = [root];
  for (let node = open.pop(); node; node = open.pop()) {
    const first = node.kind === "rule" ? node.children?.find(isText) : undefined;
    lineBreak.lastIndex = (first ?? node).start;
    if (lineBreak.lastIndex > from) from = lineBreak.exec(text)?.index ?? text.length;
    let end = node.end;
    while (end > from && /\s/.test(text.charAt(end - 1))) end--;
    if (end <= from) continue;
    // The root is all the items of a file, unless it has tokens of its own.
    if (node !== root || first?.kind === "token") {
      const closing = /[)\]}];?$/.exec(text.slice(end - 2, end))?.[0] ?? "";
      folds.set(from, { from, to: end - closing.length });
    } else from = -1;
    for (const child of node.children?.toReversed() ?? []) if (child.kind !== "space") open.push(child);
  }
  return folds;
}
