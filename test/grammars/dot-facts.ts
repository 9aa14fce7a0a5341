const textOf = (id) => (typeof id === "object" ? id.text : id);

/** What Graphviz would say of a parsed graph: a node counts once, and an edge to a subgraph reaches all its nodes. */
export function factsOf({ type, strict, id, statements }) {
  const directed = type === "Digraph";
  const edges = new Set();

  function connect(tail, head, key) {
    const ends = directed ? [tail, head] : [tail, head].sort();
    // A strict graph merges all repeated edges; any other merges those with the same `key`.
    edges.add(strict ? JSON.stringify(ends) : key === undefined ? Symbol() : JSON.stringify([...ends, key]));
  }

  /** Adds the nodes to `scope`, and returns them. */
  function nodesOf(part, scope) {
    const nodes = part.type === "Subgraph" ? enter(part, scope) : (part.nodes ?? [part]).map(({ id }) => textOf(id));
    for (const node of nodes) scope.nodes.add(node);
    return nodes;
  }

  /** A subgraph that is named again goes on from where it was left. */
  function enter({ id, statements }, parent) {
    const name = textOf(id) ?? Symbol();
    const scope = parent.subgraphs.get(name) ?? { nodes: new Set(), subgraphs: new Map() };
    parent.subgraphs.set(name, scope);
    for (const statement of statements) {
      if (statement.type === "Node" || statement.type === "Subgraph") nodesOf(statement, scope);
      if (statement.type !== "Edge") continue;
      const key = textOf(statement.attributes.findLast(({ key }) => key === "key")?.value);
      const ends = statement.endpoints.map((endpoint) => nodesOf(endpoint, scope));
      for (const [index, heads] of ends.slice(1).entries())
        for (const tail of ends[index]) for (const head of heads) connect(tail, head, key);
    }
    return scope.nodes;
  }

  const nodes = enter({ statements }, { subgraphs: new Map() });
  return { name: textOf(id) ?? null, directed, strict, nodes: nodes.size, edges: edges.size };
}
