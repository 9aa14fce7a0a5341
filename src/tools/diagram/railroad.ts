import type { Alternative, Call, Choice, Definition, Element, Primary, Suffix } from "../../compiler/syntax/descant.js";
import type { SourceFile } from "../../compiler/text/source.js";
import {
  box,
  bypass,
  loopBack,
  fork,
  frame,
  remark,
  row,
  STRAIGHT,
  terminated,
  wrapped,
  type Shape,
} from "./shapes.js";

const PAGE_WIDTH = 900;
const LEAST_WIDTH = 360;
const PREFIXES = { "&": "followed by", "!": "not followed by" } as const;

type Written = { readonly span: { readonly start: number; readonly end: number } };
type Builtin = Extract<Primary, { kind: "Builtin" }>;

/** The space that a shape is drawn in. */
interface Area {
  readonly maxWidth: number;
  /** On the way back of a loop, which is read from right to left. */
  readonly backwards: boolean;
}

const within = (area: Area, margin = 40): Area => ({
  ...area,
  maxWidth: Math.max(area.maxWidth - margin, LEAST_WIDTH),
});
const returning = (area: Area): Area => ({ ...within(area), backwards: !area.backwards });

/** A rule as it is written, so that parameters, spreads and built-ins show. */
export function railroadOf(
  definition: Definition,
  file: SourceFile,
  linkOf: (call: Call) => string | undefined,
): Shape {
  const source = ({ span }: Written): string => file.text.slice(span.start, span.end);
  const parameters = definition.parameters.map(({ text }) => text);

  function sequence(shapes: readonly Shape[], area: Area): Shape {
    return area.backwards ? row(shapes.toReversed()) : wrapped(shapes, area.maxWidth);
  }

  function choice({ alternatives }: Choice, area: Area): Shape {
    return fork(alternatives.map((each) => alternative(each, alternatives.length > 1 ? within(area) : area)));
  }

  function alternative({ elements, ending }: Alternative, area: Area): Shape {
    const shapes = elements.map((each) => element(each, elements.length > 1 ? within(area, 50) : area));
    // An action's code is no part of the language.
    const isCode = ending?.kind === "Statements" || (ending?.kind === "Expression" && source(ending).length > 30);
    return sequence(ending ? [...shapes, remark(isCode ? "=> …" : source(ending))] : shapes, area);
  }

  function element(node: Element, area: Area): Shape {
    switch (node.kind) {
      case "Bind":
        return frame(`${node.name.text}${node.list ?? ""}`, "name", element(node.body, within(area, 20)));
      case "Condition":
        return box(source(node), "special");
      case "Prefix": {
        const body = element(node.body, within(area, 20));
        return node.operator === "~" ? faded(body) : frame(PREFIXES[node.operator], "effect", body);
      }
      case "Suffixed": {
        const [first, ...others] = node.suffixes;
        const isRun = (node.body.kind === "Class" || node.body.kind === "Any") && first && source(first) !== "?";
        if (isRun) return others.reduce(repeated, box(source(node.body) + source(first), "pattern"));
        return node.suffixes.reduce(repeated, primary(node.body, within(area, 60 * node.suffixes.length)));
      }
    }
  }

  function repeated(shape: Shape, suffix: Suffix): Shape {
    if (suffix.kind === "Count") return bypass(loopBack(shape, remark(`${suffix.name.text} times`)));
    if (suffix.kind === "Operator") {
      return suffix.operator === "+" ? loopBack(shape) : bypass(suffix.operator === "*" ? loopBack(shape) : shape);
    }
    const { min, comma, max } = suffix;
    const loop = loopBack(shape, remark(`${min}${comma ? (max === undefined ? " or more" : ` to ${max}`) : ""} times`));
    return Number(min) === 0 ? bypass(loop) : loop;
  }

  function primary(node: Primary, area: Area): Shape {
    switch (node.kind) {
      case "Literal":
        return box(source(node), "literal");
      case "Class":
      case "Regex":
        return box(source(node), "pattern");
      case "Any":
        return box("any character", "pattern");
      case "Parentheses":
        return choice(node.body, area);
      case "Spread":
        return call(node.target, "...", area);
      case "Call":
        return call(node, "", area);
      case "Bare":
        return node.name === "@empty" ? STRAIGHT : box(node.name, "special");
      case "Builtin":
        return builtin(node, area);
      case "Infix":
        return infix(node, area);
    }
  }

  function call(node: Call, prefix: string, area: Area): Shape {
    const name = node.name.text;
    if (parameters.includes(name)) return box(prefix + name, "special");
    if (node.arguments.length === 0) return box(prefix + name, "rule", linkOf(node));
    const args = node.arguments.map((argument) => frame("argument", "effect", choice(argument, within(area, 90))));
    return frame("", "effect", sequence([box(`${prefix}${name}<…>`, "rule", linkOf(node)), ...args], within(area, 20)));
  }

  function builtin(node: Builtin, area: Area): Shape {
    const [first, second, third] = node.arguments;
    const inner = within(area, 20);
    if (!first || node.name === "@error" || node.name === "@same") return box(source(node), "special");
    if (node.name === "@list") {
      const list = loopBack(choice(first, inner), second && choice(second, returning(area)));
      return second && third ? sequence([list, bypass(choice(second, inner))], area) : list;
    }
    if (node.name === "@anyOrder") {
      const sets = first.alternatives.map(({ elements }) =>
        loopBack(fork(elements.map((each) => element(each, within(area, 80))))),
      );
      return frame("@anyOrder: each of these", "effect", fork(sets));
    }
    if (node.name === "@indented") return frame("@indented", "effect", loopBack(choice(first, within(area))));
    if (node.name === "@skipping" && second) return frame(`skipping ${source(first)}`, "effect", choice(second, inner));
    if (node.name === "@skipTo") {
      const over = second ? [frame("stepping over", "effect", choice(second, inner))] : [];
      return sequence([box("any text", "pattern"), ...over, frame("up to", "effect", choice(first, inner))], area);
    }
    return frame(second ? `${node.name}(…, ${source(second)})` : node.name, "effect", choice(first, inner));
  }

  function infix({ operand, levels }: Extract<Primary, { kind: "Infix" }>, area: Area): Shape {
    const table = (isWanted: (fixity: string) => boolean, at: Area): Shape[] =>
      levels.flatMap(({ fixity, operators }, index) =>
        isWanted(fixity.text)
          ? [frame(`level ${index + 1}, ${fixity.text}`, "effect", choice(operators, within(at, 120)))]
          : [],
      );
    const unary = (wanted: string): Shape => {
      const operators = table((fixity) => fixity === wanted, area);
      return operators.length > 0 ? bypass(loopBack(fork(operators))) : STRAIGHT;
    };
    const term = sequence([unary("prefix"), choice(operand, within(area)), unary("postfix")], within(area));
    const binary = table((fixity) => fixity !== "prefix" && fixity !== "postfix", returning(area));
    return frame("@infix: level 1 binds tightest", "effect", binary.length > 0 ? loopBack(term, fork(binary)) : term);
  }

  const wrappers = definition.annotations.flatMap((each) =>
    each.kind === "Annotation" && !["@label", "@memo", "@override"].includes(each.name) ? [source(each)] : [],
  );
  const body = choice(definition.body, { maxWidth: PAGE_WIDTH, backwards: false });
  return terminated(wrappers.length > 0 ? frame(wrappers.join(" "), "effect", body) : body);
}

function faded(shape: Shape): Shape {
  return { ...shape, draw: (x, y) => `<g class="dropped">${shape.draw(x, y)}</g>` };
}
