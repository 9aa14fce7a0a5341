import { alternativesOf, choice, namesOf, node } from "../tree.js";

const isEnding = ({ kind }) => kind === "tag" || kind === "action";

/** An alternative of a rule or a group is a scope if it has names. One with an ending is a scope anywhere. */
const scoped = (alternative) => (namesOf(alternative).length > 0 ? node("scope", [alternative]) : alternative);

function grouped(alternative) {
  const body = isEnding(alternative) ? alternative.children[0] : alternative;
  return alternative.kind === "tag" || namesOf(body).length > 0 ? scoped(alternative) : node("array", [alternative]);
}

/** An annotation goes inside the alternative's action or tag. */
function wrapped(alternative, wrapper) {
  if (!wrapper) return alternative;
  if (wrapper === "group" && grouped(alternative).kind !== "array") return grouped(alternative);
  const wrap = (body) => node(wrapper === "group" ? "array" : wrapper, [body]);
  return isEnding(alternative) ? { ...alternative, children: alternative.children.map(wrap) } : wrap(alternative);
}

/**
 * The body of each rule, by name, without parameters, spreads, annotations, `@group` or `%literals drop`.
 * In their place are the kinds `scope`, `array` and `skipping`.
 */
export function lower(grammar) {
  const bodies = new Map();

  // A `source` is a rule or an argument, with the skipping and the arguments in force where it is written.
  function open(source, close) {
    const alternatives = alternativesOf(source.body).map((each) => wrapped(visit(each, source), source.wrapper));
    return node("skipping", [choice(...alternatives.map(close))], { skip: source.skip, isOwn: source.isOwn });
  }

  function sourceOf({ name, children }, caller) {
    if (caller.args.has(name)) return caller.args.get(name);
    const rule = grammar.rules.find((each) => each.name === name);
    const args = (rule.parameters ?? []).map((parameter, index) => [
      parameter,
      { body: children[index], skip: caller.skip, isOwn: caller.isOwn, args: caller.args },
    ]);
    const id = rule.parameters ? undefined : name;
    return { ...rule, id, isOwn: !!rule.skip, skip: rule.skip ?? grammar.skip ?? "default", args: new Map(args) };
  }

  function define(source) {
    const { id = Symbol() } = source;
    if (!bodies.has(id)) bodies.set(id, undefined).set(id, open(source, scoped));
    return id;
  }

  function visit(expression, source) {
    const { kind } = expression;
    if (kind === "call")
      return node("call", [], {
        name: define(sourceOf(expression, source)),
        isArgument: source.args.has(expression.name),
      });
    if (kind === "forcing") source = { ...source, skip: expression.skip, isOwn: false };
    if (kind === "spread") {
      const spread = sourceOf(expression, source);
      // A rule that is passed by its name is itself spread.
      if (source.args.has(expression.name) && spread.body.kind === "call" && spread.body.children.length === 0)
        return visit({ ...spread.body, kind }, spread);
      return open(spread, (alternative) => alternative);
    }
    const children = expression.children.map((child) => visit(child, source));
    const [first, ...rest] = children;
    // The sequence keeps a group around this one from taking these alternatives for its own.
    if (kind === "group") return node("sequence", [choice(...alternativesOf(first).map(grouped))]);
    if (kind === "infix") return node(kind, [choice(...alternativesOf(first).map(scoped)), ...rest]);
    const drops = (child) =>
      (kind === "sequence" || kind === "anyOrder") && grammar.dropsLiterals && child.kind === "literal";
    return { ...expression, children: children.map((child) => (drops(child) ? node("drop", [child]) : child)) };
  }

  define(sourceOf({ name: grammar.rules[0].name }, { args: new Map() }));
  return bodies;
}
