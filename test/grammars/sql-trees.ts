import { expect } from "vitest";

export const column = (name) => ({ type: "Column", name });
export const number = (text) => ({ type: "Number", text });
export const string = (value) => ({ type: "String", value });
export const table = (name, alias?) => ({ type: "Table", name, alias });

/** An expression with brackets round each operator's operands. */
function bracketed({ type, name, op, negated, left, low, right, operand, pattern, escape, collation, set }) {
  if (type === "Column") return name;
  if (type === "Null" || type === "Unknown") return type.toUpperCase();
  const not = negated && "NOT";
  const parts = {
    Unary: [op, operand],
    Binary: [left, op, right],
    Between: [left, not, "BETWEEN", low, "AND", right],
    Like: [operand, not, op, pattern, escape && "ESCAPE", escape],
    In: [operand, not, "IN", set?.name],
    NullTest: [operand, op],
    Collate: [operand, "COLLATE", collation],
  }[type].filter(Boolean);
  return `(${parts.map((part) => (typeof part === "string" ? part : bracketed(part))).join(" ")})`;
}

/** With its brackets taken out, the expression is grouped as they had it. */
export function expectGrouping(parser, expected) {
  expect(bracketed(parser.parse(expected.replace(/[()]/g, ""), { start: "expression" }))).toBe(expected);
}

/** The text parses, and its reprint has the same tree. */
export function expectReprint(parser, text) {
  const tree = parser.parse(text);
  expect(parser.parse(parser.print(tree))).toEqual(tree);
}
