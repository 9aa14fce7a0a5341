export type Edges<T> = (node: T) => Iterable<T>;

/** `starts` and all that they lead to. */
export function reachable<T>(starts: Iterable<T>, edges: Edges<T>): Set<T> {
  const found = new Set(starts);
  for (const node of found) for (const next of edges(node)) found.add(next);
  return found;
}

/**
 * The strongly connected components, each after all those that it leads to. Tarjan's algorithm, without recursion, as
 * chains can be long.
 */
export function components<T>(nodes: Iterable<T>, edges: Edges<T>): T[][] {
  const result: T[][] = [];
  const order = new Map<T, number>();
  const open: T[] = [];
  const closed = new Set<T>();
  const path: { node: T; next: Iterator<T>; lowest: number; height: number }[] = [];
  const enter = (node: T): void => {
    path.push({ node, next: edges(node)[Symbol.iterator](), lowest: order.size, height: open.length });
    order.set(node, order.size);
    open.push(node);
  };
  for (const root of nodes) {
    if (!order.has(root)) enter(root);
    for (let top = path.at(-1); top; top = path.at(-1)) {
      const step = top.next.next();
      if (!step.done) {
        const seen = order.get(step.value);
        if (seen === undefined) enter(step.value);
        else if (!closed.has(step.value)) top.lowest = Math.min(top.lowest, seen);
        continue;
      }
      path.pop();
      const parent = path.at(-1);
      if (parent) parent.lowest = Math.min(parent.lowest, top.lowest);
      if (top.lowest !== order.get(top.node)) continue;
      const component = open.splice(top.height);
      for (const node of component) closed.add(node);
      result.push(component);
    }
  }
  return result;
}

/** The components that hold a cycle. */
export function cycles<T>(nodes: Iterable<T>, edges: Edges<T>): T[][] {
  return components(nodes, edges).filter(
    (each) => each.length > 1 || each.some((one) => [...edges(one)].includes(one)),
  );
}
