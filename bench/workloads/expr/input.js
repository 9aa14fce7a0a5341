// Builds random trees and prints them, so the expected output owes nothing to any parser.
import { random, WORDS } from "../lib/random.js";

const LEVEL = {
  "||": 1,
  "&&": 2,
  "==": 3,
  "!=": 3,
  "<=": 4,
  ">=": 4,
  "<": 4,
  ">": 4,
  "+": 5,
  "-": 5,
  "*": 6,
  "/": 6,
  "%": 6,
  "^": 8,
};
const PREFIX = 7,
  ATOM = 9;
const ARITHMETIC = ["+", "+", "+", "-", "-", "*", "*", "*", "/", "/", "%", "^"];
const CALLEES = ["f", "min", "max", "abs", "sqrt", "round", "clamp", "lookup", "log10", "isValid"];

export function generate(size, seed) {
  const { int, chance, pick, some } = random(seed);
  const name = () =>
    chance(0.25)
      ? pick("abcijknxyz")
      : pick(WORDS) + (chance(0.3) ? `_${pick(WORDS)}` : chance(0.15) ? int(1, 20) : "");
  const number = () => (chance(0.65) ? int(0, pick([9, 100, 10000])) : int(1, 99999) / pick([10, 100, 1000]));
  const arithmetic = (depth) => {
    if (depth <= 0 || chance(0.2)) return chance(0.6) ? name() : number();
    if (chance(0.17)) return { callee: pick(CALLEES), args: some(0, 3, () => any(depth - 1)) };
    if (chance(0.08)) return { op: "-", operand: arithmetic(depth - 1) };
    return { op: pick(ARITHMETIC), left: arithmetic(depth - 1), right: arithmetic(depth - int(1, 2)) };
  };
  const logical = (depth) => {
    if (depth <= 0) return name();
    if (chance(0.12)) return { op: "!", operand: logical(depth - 1) };
    if (chance(0.5)) return { op: pick(["&&", "||"]), left: logical(depth - 1), right: logical(depth - 1) };
    return { op: pick(["==", "!=", "<=", ">=", "<", ">"]), left: arithmetic(depth - 1), right: arithmetic(depth - 2) };
  };
  const any = (depth) => (chance(0.3) ? logical(depth) : arithmetic(depth));
  const comment = () => `// ${some(2, 9, () => pick(WORDS)).join(" ")}\n`;

  function print(node, least, gap) {
    let text,
      level = ATOM;
    if (typeof node !== "object") text = String(node);
    else if (node.callee) text = `${node.callee}(${node.args.map((arg) => print(arg, 0, gap)).join(`,${gap}`)})`;
    else if ("operand" in node) text = node.op + print(node.operand, (level = PREFIX), gap);
    else {
      level = LEVEL[node.op];
      const [left, right] = node.op === "^" ? [ATOM, level] : [level, level + 1];
      const after = chance(0.03) ? `${chance(0.3) ? ` ${comment()}` : "\n"}    ` : gap;
      text = print(node.left, left, gap) + gap + node.op + after + print(node.right, right, gap);
    }
    return level < least || chance(0.02) ? `(${text})` : text;
  }

  const expected = [];
  let text = "";
  while (text.length < size) {
    const statement = { name: name(), value: any(int(1, 5)) };
    const gap = chance(0.85) ? " " : "";
    if (chance(0.1)) text += `\n${comment()}`;
    text += `${statement.name}${gap}=${gap}${print(statement.value, 0, gap)}${chance(0.1) ? " ;" : ";"}`;
    text += chance(0.08) ? ` ${comment()}` : "\n";
    expected.push(statement);
  }
  return { text, expected };
}
