/**
 * Maps each node of a graph to the first that cannot be told from it: one with the same label, whose children cannot be
 * told from its own. This is Moore's partition refinement, so cycles need no care.
 */
export function representatives<T>(
  nodes: readonly T[],
  labelOf: (node: T) => string,
  childrenOf: (node: T) => readonly T[],
): Map<T, T> {
  const indexes = new Map(nodes.map((node, index) => [node, index]));
  const children = nodes.map((node) => childrenOf(node).map((child) => indexes.get(child) ?? -1));
  let count = 0;
  const classify = (keys: readonly string[]): number[] => {
    const firsts = new Map<string, number>();
    const classes = keys.map((key, index) => firsts.get(key) ?? (firsts.set(key, index), index));
    count = firsts.size;
    return classes;
  };
  let classes = classify(nodes.map(labelOf));
  for (let before = 0; before !== count;) {
    const last = classes;
    before = count;
    classes = classify(children.map((each, index) => `${last[index]}:${each.map((child) => last[child]).join()}`));
  }
  return new Map(nodes.map((node, index) => [node, nodes[classes[index] ?? index] ?? node]));
}
