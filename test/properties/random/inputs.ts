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
  const write = (token, place) => (gap(place), void (text += token));
  const rounds = ({ min, max, count }) =>
    count ? Number(bound.get(count)) || 0 : fuel < 0 ? min : dice.int(min, Math.min(max, min + 3));
  const lineBreak = ({ skip }) => {
    const { beforeLineEnd } = SKIPS[skip];
    text += (beforeLineEnd && dice.chance(0.3) ? dice.pick(beforeLineEnd) : "") + dice.pick(["\n", "\n", "\r\n", "\r"]);
  };

  function walk(expression, place) {
    const { kind, children } = expression;
    const [body, second] = children;
    const times = (count, step) => Array.from({ length: count }).forEach((_, index) => step(index));
    if (--fuel < -300) return;
    switch (kind) {
      case "literal":
        if (expression.keyword && !place.tight && place.skip !== "none") text += " ";
        return write(expression.caseless && dice.chance(0.5) ? expression.text.toUpperCase() : expression.text, place);
      case "class":
        gap(place);
        return times(expression.run ? rounds(expression.run) : 1, () => (text += dice.pick(expression.samples)));
      case "regex":
        return write(dice.pick(expression.samples), place);
      case "same":
        return write(bound.get(expression.word) ?? "", place);
      case "call":
        return walk(rules.get(expression.name), place);
      case "skipping":
        return walk(body, { ...place, skip: expression.skip });
      case "choice":
      case "longest":
      case "level":
      case "group":
        return walk(fuel < 0 ? children.at(-1) : dice.pick(children), place);
      case "optional":
        return times(rounds({ min: 0, max: 1 }), () => walk(body, place));
      case "repeat":
        return times(rounds(expression), () => walk(body, place));
      case "list":
        times(rounds({ min: 1, max: 3 }), (index) => (index > 0 && walk(second, place), walk(body, place)));
        return expression.word && dice.chance(0.4) && walk(second, place);
      case "bind": {
        const from = text.length;
        walk(body, place);
        return bound.set(expression.name, text.slice(from).trim());
      }
      case "token":
      case "combine":
        gap(place);
        return walk(body, { ...place, tight: true });
      case "anyOrder": {
        const shuffled = children.map((child) => [dice.int(0, 99), child]).sort(([a], [b]) => a - b);
        return shuffled.forEach(([, child]) => walk(child, place));
      }
      case "infix": {
        const some = (share, ...fixities) => {
          const levels = children.filter(({ fixity }) => fixities.includes(fixity));
          return levels.length > 0 && fuel > 0 && dice.chance(share) && (walk(dice.pick(levels), place), true);
        };
        do {
          while (some(0.3, "prefix"));
          walk(body, place);
          while (some(0.3, "postfix"));
        } while (some(0.7, "left", "right", "none", "chain"));
        return;
      }
      case "indented": {
        const indent = place.indent + dice.pick([" ", "  ", "\t"]);
        return times(rounds({ min: 1, max: 3 }), () => {
          if (text !== "") times(dice.pick([1, 1, 1, 2]), () => lineBreak(place));
          text += indent;
          walk(body, { ...place, indent, tight: place.tight });
          text = text.replace(new RegExp(`(?<=^|[\\r\\n])${indent}[ \\t]+(?=[^\\r\\n]*$)`), indent);
        });
      }
      case "skipTo":
        return times(dice.int(0, 3), () => (second && dice.chance(0.4) ? walk(second, place) : write("c", place)));
      case "restOfLine":
        return void (text += dice.pick(["", " a b", "a,"]) + dice.pick(["", "\n"]));
      case "lineEnd":
        gap(place);
        return lineBreak(place);
      case "lookahead":
        return;
      case "recover":
        return walk(body, place);
      default:
        return children.forEach((child) => walk(child, place));
    }
  }

  const place = { skip: grammar.rules[0].skip ?? grammar.skip ?? "default", tight: false, indent: "" };
  walk(rules.get(grammar.rules[0].name), place);
  gap(place);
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
  return [...new Set(["", ...derived, ...mutated, ...joined])];
}
