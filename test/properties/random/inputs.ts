import { lower } from "../reference/lower.js";
import { SKIPS } from "../tree.js";

const NOISE = [..."aaabbc,;+-()1 \n\tAé😀#~", "\r\n", "\r", "/*", "*/", "  ", "\u212a"];
const MAX_LENGTH = 60;

/** A text that follows the grammar, read as if choices were unordered and lookaheads absent: so it often parses. */
function derive(dice, grammar) {
  const rules = lower(grammar);
  const spacing = dice.pick([0, 0.4, 0.4, 1]);
  const bound = new Map();
  let text = "";
  let fuel = 150;

  const gap = ({ skip, tight }) => void (text += !tight && dice.chance(spacing) ? dice.pick(SKIPS[skip].samples) : "");
  const write = (token, context) => (gap(context), void (text += token));
  const rounds = ({ min, max, count }) =>
    count ? Number(bound.get(count)) || 0 : fuel < 0 ? min : dice.int(min, Math.min(max, min + 3));
  const lineBreak = ({ skip }) => {
    const { beforeLineEnd } = SKIPS[skip];
    text += (beforeLineEnd && dice.chance(0.3) ? dice.pick(beforeLineEnd) : "") + dice.pick(["\n", "\n", "\r\n", "\r"]);
  };

  function walk(expression, context) {
    const { kind, children } = expression;
    const [body, second] = children;
    const times = (count, step) => Array.from({ length: count }).forEach((_, index) => step(index));
    if (--fuel < -300) return;
    switch (kind) {
      case "literal":
        if (expression.keyword && !context.tight && context.skip !== "none") text += " ";
        return write(
          expression.caseless && dice.chance(0.5) ? expression.text.toUpperCase() : expression.text,
          context,
        );
      case "class":
        gap(context);
        return times(expression.run ? rounds(expression.run) : 1, () => (text += dice.pick(expression.samples)));
      case "regex":
        return write(dice.pick(expression.samples), context);
      case "same":
        return write(bound.get(expression.word) ?? "", context);
      case "call":
        return walk(rules.get(expression.name), context);
      case "skipping":
        return walk(body, {
          ...context,
          skip: expression.isOwn ? expression.skip : (context.forced ?? expression.skip),
        });
      case "forcing":
        return walk(body, { ...context, skip: expression.skip, forced: expression.skip });
      case "aligned":
        lineBreak(context);
        return void (text += context.indent);
      case "choice":
      case "longest":
      case "level":
      case "group":
        return walk(fuel < 0 ? children.at(-1) : dice.pick(children), context);
      case "optional":
        return times(rounds({ min: 0, max: 1 }), () => walk(body, context));
      case "repeat":
        return times(rounds(expression), () => walk(body, context));
      case "list":
        times(rounds({ min: 1, max: 3 }), (index) => (index > 0 && walk(second, context), walk(body, context)));
        return expression.word && dice.chance(0.4) && walk(second, context);
      case "bind": {
        const from = text.length;
        walk(body, context);
        return bound.set(expression.name, text.slice(from).trim());
      }
      case "token":
      case "combine":
        gap(context);
        return walk(body, { ...context, tight: true });
      case "anyOrder": {
        const shuffled = children.map((child) => [dice.int(0, 99), child]).sort(([a], [b]) => a - b);
        return shuffled.forEach(([, child]) => walk(child, context));
      }
      case "infix": {
        const some = (share, ...fixities) => {
          const levels = children.filter(({ fixity }) => fixities.includes(fixity));
          return levels.length > 0 && fuel > 0 && dice.chance(share) && (walk(dice.pick(levels), context), true);
        };
        do {
          while (some(0.3, "prefix"));
          walk(body, context);
          while (some(0.3, "postfix"));
        } while (some(0.7, "left", "right", "none", "chain"));
        return;
      }
      case "indented": {
        const indent = context.indent + dice.pick([" ", "  ", "\t"]);
        return times(rounds({ min: 1, max: 3 }), () => {
          if (text !== "") times(dice.pick([1, 1, 1, 2]), () => lineBreak(context));
          text += indent;
          walk(body, { ...context, indent, tight: context.tight });
          text = text.replace(new RegExp(`(?<=^|[\\r\\n])${indent}[ \\t]+(?=[^\\r\\n]*$)`), indent);
        });
      }
      case "skipTo":
        return times(dice.int(0, 3), () => (second && dice.chance(0.4) ? walk(second, context) : write("c", context)));
      case "restOfLine":
        return void (text += dice.pick(["", " a b", "a,"]) + dice.pick(["", "\n"]));
      case "lineEnd":
        gap(context);
        return lineBreak(context);
      case "lookahead":
        return;
      case "recover":
        return walk(body, context);
      default:
        return children.forEach((child) => walk(child, context));
    }
  }

  const context = { skip: grammar.rules[0].skip ?? grammar.skip ?? "default", tight: false, indent: "" };
  walk(rules.get(grammar.rules[0].name), context);
  gap(context);
  return text;
}

/** One small edit, on whole code points. */
export function mutate(dice, text, noise = NOISE) {
  const characters = [...text];
  const at = dice.int(0, characters.length);
  const from = dice.int(0, characters.length);
  dice.weighted([
    [3, () => characters.splice(at, dice.int(1, 2))],
    [3, () => characters.splice(at, 0, dice.pick(noise))],
    [2, () => characters.splice(at, 1, dice.pick(noise))],
    [2, () => characters.splice(at, 0, ...characters.slice(from, from + dice.int(1, 6)))],
    [1, () => characters.splice(at)],
  ]);
  return characters.join("");
}

export function randomInputs(dice, grammar) {
  const derived = dice.times(24, 24, () => [...derive(dice, grammar)].slice(0, MAX_LENGTH).join(""));
  const mutated = derived.map((text) => mutate(dice, dice.chance(0.3) ? mutate(dice, text) : text));
  const joined = dice.times(4, 4, () => dice.pick(mutated) + dice.pick(NOISE) + dice.pick(derived));
  const marked = dice.times(6, 6, (index) => `\ufeff${dice.pick(index < 4 ? derived : mutated)}`);
  return [...new Set(["", ...derived, ...mutated, ...joined, ...marked])];
}
