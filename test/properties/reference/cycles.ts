import { choice, node } from "../tree.js";

// Which rules begin with one another. A `place` is a rule with what changes its meaning: `{ name, tight, forced }`.

const EMPTY = /^(same|lineStart|lineEnd|end|restOfLine|aligned|skipTo|optional|lookahead|condition|empty|commit)$/;

export function cyclesOf(bodies) {
  const emptyRules = new Set();
  function mayBeEmpty({ kind, children, name, text, run, min, count, source, flags }) {
    if (kind === "call") return emptyRules.has(name);
    if (kind === "literal") return text === "";
    if (kind === "class") return !!run && !run.min;
    if (kind === "regex") return new RegExp(`^(?:${source})$`, flags).test("");
    if (kind === "choice" || kind === "longest") return children.some(mayBeEmpty);
    if (kind === "sequence" || kind === "anyOrder") return children.every(mayBeEmpty);
    return EMPTY.test(kind) || min === 0 || !!count || (kind !== "error" && mayBeEmpty(children[0]));
  }
  for (let known = -1; known < (known = emptyRules.size);) {
    for (const [name, body] of bodies) if (mayBeEmpty(body)) emptyRules.add(name);
  }

  function headsOf({ kind, children }) {
    if (kind === "infix")
      return children.filter(({ fixity }) => !fixity || fixity === "prefix" || mayBeEmpty(children[0]));
    const last = kind === "sequence" || kind === "list" ? children.findIndex((child) => !mayBeEmpty(child)) : -1;
    return last < 0 ? children : children.slice(0, last + 1);
  }

  const places = [];
  function placeOf(name, { tight, forced }) {
    const wanted = { name, tight: !!tight, forced: tight ? undefined : forced };
    const known = places.find((each) => Object.keys(wanted).every((key) => each[key] === wanted[key]));
    return known ?? places[places.push(wanted) - 1];
  }

  const inside = ({ kind, skip }, around) =>
    kind === "token" || kind === "combine"
      ? { ...around, tight: true }
      : kind === "forcing"
        ? { ...around, forced: skip }
        : around;

  /** The places that `expression` may begin with, each as `{ place, isTested }`. */
  function firstCalls(expression, around, isTested = false) {
    const { kind, name, isArgument } = expression;
    if (kind === "call")
      return isArgument ? firstCalls(bodies.get(name), around, isTested) : [{ place: placeOf(name, around), isTested }];
    const tests = isTested || kind === "lookahead" || kind === "skipTo";
    return headsOf(expression).flatMap((child) => firstCalls(child, inside(expression, around), tests));
  }

  const edgesOf = (place) => (place.edges ??= firstCalls(bodies.get(place.name), place));
  function reachedFrom(start) {
    const found = new Set(edgesOf(start).map(({ place }) => place));
    for (const each of found) for (const { place } of edgesOf(each)) found.add(place);
    return found;
  }

  /** Where a choice may begin in the cycle, the longest wins, and the other alternatives are one ordered choice. */
  function preferringLongest(expression, around, members) {
    const recurs = (each) => firstCalls(each, around).some(({ place }) => members.includes(place));
    if (!recurs(expression)) return expression;
    if (expression.isArgument)
      return { ...expression, body: preferringLongest(bodies.get(expression.name), around, members) };
    const inner = (child) => preferringLongest(child, inside(expression, around), members);
    if (expression.kind !== "choice") {
      const heads = headsOf(expression);
      return {
        ...expression,
        children: expression.children.map((child) => (heads.includes(child) ? inner(child) : child)),
      };
    }
    const flat = (each) => (each.kind === "choice" && recurs(each) ? each.children.flatMap(flat) : [each]);
    const bases = flat(expression).filter((each) => !recurs(each));
    return node(
      "longest",
      flat(expression).flatMap((each) => (recurs(each) ? inner(each) : each === bases[0] ? choice(...bases) : [])),
    );
  }

  function findCycle(start) {
    const members = [...reachedFrom(start)].filter((each) => reachedFrom(each).has(start));
    const testsItself = members.flatMap(edgesOf).some(({ place, isTested }) => isTested && members.includes(place));
    if (members.length < 2 || testsItself) return [];
    for (const member of members) {
      const { children, ...skipping } = preferringLongest(bodies.get(member.name), member, members);
      const alternatives = children[0].kind === "longest" ? children[0].children : children;
      member.alternatives = alternatives.map((each) => ({ ...skipping, children: [each] }));
      member.heads = member.alternatives.map((each) => firstCalls(each, member).map(({ place }) => place));
      const wholly = (each) =>
        each.kind === "call"
          ? [each.name]
          : each.children.length === 1 && !/optional|repeat|lookahead|indented/.test(each.kind)
            ? wholly(each.children[0])
            : [];
      member.wholly = alternatives.flatMap(wholly).flatMap((name) => members.filter((each) => each.name === name));
    }
    // Of equal matches the first alternative wins, so a rule comes after those that are an alternative of it.
    const [seen, ordered] = [new Set(), []];
    const visit = (each) => seen.has(each) || (seen.add(each), each.wholly.forEach(visit), ordered.push(each));
    members.sort((a, b) => (String(a.name) < String(b.name) ? -1 : 1)).forEach(visit);
    for (const member of members) member.cycle = ordered;
    return ordered;
  }

  /** The place of a call, with the `cycle` that it grows in. That is empty unless it has several rules. */
  return (name, env) => {
    const place = placeOf(name, env);
    place.cycle ??= findCycle(place);
    return place;
  };
}

/** Each rule of the cycle keeps its longest match, and the alternatives that begin with it go on from the shortest. */
export function matchInCycle(place, at, names, around) {
  const growing = around.growing.find((each) => each.cycle === place.cycle && each.at === at);
  if (growing) {
    const best = place === growing.active ? growing.seed : growing.best.get(place);
    const isSeed = place === growing.active || (growing.active && best?.end === at);
    return best && isSeed ? { ...best, names } : undefined;
  }
  const growth = { cycle: place.cycle, at, best: new Map(), active: undefined };
  const continued = new Set();
  do {
    for (const member of place.cycle) {
      const env = {
        ...around,
        tight: member.tight,
        forced: member.forced,
        outer: new Map(),
        growing: [growth, ...around.growing],
      };
      for (const [rank, alternative] of member.alternatives.entries()) {
        if (growth.active && !member.heads[rank].includes(growth.active)) continue;
        const [found, best] = [env.match(alternative, at, new Map(), env), growth.best.get(member)];
        const winsTie = found && found.end === best?.end && rank < best.rank && !continued.has(best);
        if (found && (!best || found.end > best.end || winsTie)) growth.best.set(member, { ...found, rank });
      }
    }
    const waiting = place.cycle.filter((each) => growth.best.has(each) && !continued.has(growth.best.get(each)));
    [growth.active] = waiting.sort((a, b) => growth.best.get(a).end - growth.best.get(b).end);
    continued.add((growth.seed = growth.best.get(growth.active)));
  } while (growth.active);
  return growth.best.has(place) ? { ...growth.best.get(place), names } : undefined;
}
