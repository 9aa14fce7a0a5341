import {
  builtin,
  characterClass,
  literal,
  membersText,
  parenthesised,
  prefixed,
  primary,
  sequence,
  rangesOf,
  type Piece,
  type Range,
} from "../notation.js";
import type { ast, Node } from "./read.js";

const UNITS = 0x10000;

function rangesIn({ parts }: ast.CharacterClass): Range[] {
  const code = (text: string | undefined): number => text?.codePointAt(0) ?? 0;
  return parts.flatMap((part): Range[] => {
    if (typeof part === "string") return [[code(part), code(part)]];
    return Array.isArray(part) ? [[code(part[0]), code(part[1])]] : [];
  });
}

/** The characters that a class gains by ignoring case, as a regex without the flag `u` does. */
function otherCases(ranges: readonly Range[]): Range[] {
  const unit = (code: number): string => `\\u${code.toString(16).padStart(4, "0")}`;
  const source = `[${ranges.map(([first, last]) => `${unit(first)}-${unit(last)}`).join("")}]`;
  const [exact, caseless] = [new RegExp(source), new RegExp(source, "i")];
  const isGained = (character: string): boolean => caseless.test(character) && !exact.test(character);
  return rangesOf(
    Array.from({ length: UNITS }, (_none, code) => code).filter((code) => isGained(String.fromCharCode(code))),
  );
}

/** Whether Peggy lets `node` take half of a surrogate pair. */
export function splitsPairs(node: Node): boolean {
  if (node.type !== "class" || node.unicode) return node.type === "any";
  return node.inverted || rangesIn(node).some(([first, last]) => first <= 0xdfff && last >= 0xd800);
}

export function classOf(node: ast.CharacterClass, codeUnits: boolean): Piece {
  const ranges = rangesIn(node);
  if (!node.unicode)
    return characterClass(membersText([...ranges, ...(node.ignoreCase ? otherCases(ranges) : [])]), node.inverted);
  const properties = node.parts.map((part) =>
    typeof part === "string" || Array.isArray(part) ? "" : `\\${part.value}`,
  );
  const members = membersText(ranges) + properties.join("");
  if (!codeUnits && !node.ignoreCase) return characterClass(members, node.inverted);
  const regex = primary(`/[${node.inverted ? "^" : ""}${members}]/${node.ignoreCase ? "i" : ""}`);
  // In the middle of a surrogate pair, a regex would step back to its start.
  return codeUnits
    ? parenthesised(sequence([prefixed("!", characterClass(membersText([[0xdc00, 0xdfff]]))), regex]))
    : regex;
}

/** Descant yields the grammar's spelling of a literal in any case, and Peggy that of the input. */
export function literalOf({ value, ignoreCase }: ast.Literal, needsValue: boolean): Piece {
  const caseless = ignoreCase && value.toLowerCase() !== value.toUpperCase();
  return caseless && needsValue ? builtin("text", literal(value, true)) : literal(value, caseless);
}
