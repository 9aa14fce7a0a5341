import type { Alternative, Call, Choice, Definition, Element, Primary, Suffix } from "../../compiler/syntax/descant.js";
import type { SourceFile } from "../../compiler/text/source.js";
import { box, bypass, circuit, fork, frame, remark, row, STRAIGHT, terminated, wrapped, type Shape } from "./shapes.js";

const PAGE_ROOM = 900;
const LEAST_ROOM = 360;
const PREFIXES = { "&": "followed by", "!": "not followed by" } as const;

type Written = { readonly span: { readonly start: number; readonly end: number } };
type Builtin = Extract<Primary, { kind: "Builtin" }>;

/** Where a shape will stand. */
interface Place {
  readonly room: number;
  /** On the way back of a loop, which is read from right to left. */
  readonly backwards: boolean;
}

const within = (place: Place, margin = 40): Place => ({ ...place, room: Math.max(place.room - margin, LEAST_ROOM) });
const returning = (place: Place): Place => ({ ...within(place), backwards: !place.backwards });

/** A rule as it is written, so that parameters, spreads and built-ins show. */
export function railroadOf(
  definition: Definition,
  file: SourceFile,
  linkOf: (call: Call) => string | undefined,
): Shape {
  const source = ({ span }: Written): string => file.text.slice(span.start, span.end);
  const parameters = definition.parameters.map(({ text }) => text);

  function sequence(shapes: readonly Shape[], place: Place): Shape {
    return place.backwards ? row(shapes.toReversed()) : wrapped(shapes, place.room);
  }

  function choice({ alternatives }: Choice, place: Place): Shape {
    return fork(alternatives.map((each) => alternative(each, alternatives.length > 1 ? within(place) : place)));
  }

  function alternative({ items, ending: result }: Alternative, place: Place): Shape {
    const shapes = items.map((item) => element(item, items.length > 1 ? within(place, 50) : place));
    // An action's code is no part of the language.
    const isCode = result?.kind === "Statements" || (result?.kind === "Expression" && source(result).length > 30);
    return sequence(result ? [...shapes, remark(isCode ? "=> …" : source(result))] : shapes, place);
  }

  function element(node: Element, place: Place): Shape {
    switch (node.kind) {
      case "Bind":
        return frame(`${node.name.text}${node.list ?? ""}`, "name", element(node.body, within(place, 20)));
      case "Condition":
        return box(source(node), "special");
      case "Prefix": {
        const body = element(node.body, within(place, 20));
        return node.operator === "~" ? faded(body) : frame(PREFIXES[node.operator], "effect", body);
      }
      case "Suffixed": {
        const [first, ...others] = node.suffixes;
        const isRun = (node.body.kind === "Class" || node.body.kind === "Any") && first && source(first) !== "?";
        if (isRun) return others.reduce(repeated, box(source(node.body) + source(first), "pattern"));
        return node.suffixes.reduce(repeated, primary(node.body, within(place, 60 * node.suffixes.length)));
      }
    }
  }

  function repeated(shape: Shape, suffix: Suffix): Shape {
    if (suffix.kind === "Count") return bypass(circuit(shape, remark(`${suffix.name.text} times`)));
    if (suffix.kind === "Operator") {
      return suffix.operator === "+" ? circuit(shape) : bypass(suffix.operator === "*" ? circuit(shape) : shape);
    }
    const { min, comma, max } = suffix;
    const loop = circuit(shape, remark(`${min}${comma ? (max === undefined ? " or more" : ` to ${max}`) : ""} times`));
    return Number(min) === 0 ? bypass(loop) : loop;
  }

  function primary(node: Primary, place: Place): Shape {
    switch (node.kind) {
      case "Literal":
        return box(source(node), "literal");
      case "Class":
      case "Regex":
        return box(source(node), "pattern");
      case "Any":
        return box("any character", "pattern");
      case "Parentheses":
        return choice(node.body, place);
      case "Spread":
        return call(node.target, "...", place);
      case "Call":
        return call(node, "", place);
      case "Bare":
        return node.name === "@empty" ? STRAIGHT : box(node.name, "special");
      case "Builtin":
        return builtin(node, place);
      case "Infix":
        return infix(node, place);
    }
  }

  function call(node: Call, prefix: string, place: Place): Shape {
    const name = node.name.text;
    if (parameters.includes(name)) return box(prefix + name, "special");
    if (node.arguments.length === 0) return box(prefix + name, "rule", linkOf(node));
    const args = node.arguments.map((argument) => frame("argument", "effect", choice(argument, within(place, 90))));
    return frame(
      "",
      "effect",
      sequence([box(`${prefix}${name}<…>`, "rule", linkOf(node)), ...args], within(place, 20)),
    );
  }

  function builtin(node: Builtin, place: Place): Shape {
    const [first, second, third] = node.arguments;
    const inner = within(place, 20);
    if (!first || node.name === "@error" || node.name === "@same") return box(source(node), "special");
    switch (node.name) {
      case "@list": {
        const items = circuit(choice(first, inner), second && choice(second, returning(place)));
        return second && third ? sequence([items, bypass(choice(second, inner))], place) : items;
      }
      case "@anyOrder": {
        const sets = first.alternatives.map(({ items }) =>
          circuit(fork(items.map((item) => element(item, within(place, 80))))),
        );
        return frame("@anyOrder: each of these", "effect", fork(sets));
      }
      case "@indented":
        return frame("@indented", "effect", circuit(choice(first, within(place))));
      case "@skipTo": {
        const over = second ? [frame("stepping over", "effect", choice(second, inner))] : [];
        return sequence([box("any text", "pattern"), ...over, frame("up to", "effect", choice(first, inner))], place);
      }
      default:
        return frame(second ? `${node.name}(…, ${source(second)})` : node.name, "effect", choice(first, inner));
    }
  }

  function infix({ operand, levels }: Extract<Primary, { kind: "Infix" }>, place: Place): Shape {
    const table = (isWanted: (fixity: string) => boolean, at: Place): Shape[] =>
      levels.flatMap(({ fixity, operators }, index) =>
        isWanted(fixity.text)
          ? [frame(`level ${index + 1}, ${fixity.text}`, "effect", choice(operators, within(at, 120)))]
          : [],
      );
    const unary = (wanted: string): Shape => {
      const operators = table((fixity) => fixity === wanted, place);
      return operators.length > 0 ? bypass(circuit(fork(operators))) : STRAIGHT;
    };
    const term = sequence([unary("prefix"), choice(operand, within(place)), unary("postfix")], within(place));
    const binary = table((fixity) => fixity !== "prefix" && fixity !== "postfix", returning(place));
    return frame("@infix: level 1 binds tightest", "effect", binary.length > 0 ? circuit(term, fork(binary)) : term);
  }

  const wrappers = definition.annotations.flatMap((each) =>
    each.kind === "Annotation" && !["@label", "@memo", "@override"].includes(each.name) ? [source(each)] : [],
  );
  const body = choice(definition.body, { room: PAGE_ROOM, backwards: false });
  return terminated(wrappers.length > 0 ? frame(wrappers.join(" "), "effect", body) : body);
}

function faded(shape: Shape): Shape {
  return { ...shape, draw: (x, y) => `<g class="dropped">${shape.draw(x, y)}</g>` };
}
