const MANY = 2;
const NEVER = -Infinity;

/** Makes `valueOf(expression, tokens)`: the value follows from the most tokens that the expression can yield. */
export function shapesOf(bodies) {
  const ofRule = new Map([...bodies.keys()].map((name) => [name, NEVER]));

  function most({ kind, children, name, min }) {
    const all = children.map(most);
    const [first = 0] = all;
    const ifMatched = (count) => (first === NEVER ? NEVER : count);
    switch (kind) {
      case "error":
        return NEVER;
      case "call":
        return ofRule.get(name);
      case "sequence":
      case "anyOrder":
        return Math.min(
          MANY,
          all.reduce((sum, count) => sum + count, 0),
        );
      case "choice":
      case "longest":
        return Math.max(...all);
      case "bind":
      case "skipping":
      case "forcing":
        return first;
      case "optional":
      case "recover":
        return Math.max(first, 0);
      case "repeat":
        return first > 0 ? MANY : min > 0 ? first : 0;
      case "list":
      case "indented":
        return first > 0 ? MANY : first;
      case "ungroup":
        return ifMatched(MANY);
      case "drop":
        return ifMatched(0);
      case "skipTo":
        return 1;
      default:
        return /^(lookahead|condition|aligned|lineStart|lineEnd|end|empty|commit)$/.test(kind) ? 0 : ifMatched(1);
    }
  }

  for (let isStable = false; !isStable;) {
    isStable = true;
    for (const [name, body] of bodies) {
      isStable &&= ofRule.get(name) === most(body);
      ofRule.set(name, most(body));
    }
  }

  const known = new Map();
  return (expression, tokens) => {
    if (!known.has(expression)) known.set(expression, most(expression));
    return known.get(expression) === 1 ? tokens[0] : tokens;
  };
}
