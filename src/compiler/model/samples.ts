// Short texts that a class or a regex matches.
import type { AST } from "@eslint-community/regexpp";
import type { CharSet } from "refa";
import { patternOf, setOfElement, type RegexText } from "./regex.js";

/** The characters that read best where any of a class will do. */
const PREFERRED = [..." \n,;a0A"];

export function sampleOfSet(set: CharSet): string {
  const printable = set.ranges.find(({ max }) => max > 32);
  const code = printable ? Math.max(printable.min, 33) : (set.ranges[0]?.min ?? 32);
  // A class that holds nearly everything stands for text, not for white space.
  const choices = set.size > 1000 ? PREFERRED.slice(4) : PREFERRED;
  return choices.find((each) => set.has(each.charCodeAt(0))) ?? String.fromCodePoint(code);
}

export function sampleOfElement(element: AST.Element, flags: string): string {
  if (element.type === "Character") return String.fromCodePoint(element.value);
  if (element.type === "Quantifier") return sampleOfElement(element.element, flags).repeat(element.min);
  if (element.type === "Group" || element.type === "CapturingGroup") return sampleOfAlternatives(element, flags);
  if (element.type === "Backreference") return element.ambiguous ? "" : sampleOfBackreference(element, flags);
  const set = setOfElement(element, flags);
  return set ? sampleOfSet(set) : "";
}

function sampleOfBackreference({ resolved, start }: AST.UnambiguousBackreference, flags: string): string {
  return resolved.end <= start ? sampleOfAlternatives(resolved, flags) : "";
}

export function sampleOfAlternatives({ alternatives }: { alternatives: AST.Alternative[] }, flags: string): string {
  const samples = alternatives.map(({ elements }) => elements.map((each) => sampleOfElement(each, flags)).join(""));
  return samples.reduce((shortest, each) => (each.length < shortest.length ? each : shortest));
}

export function sampleOfRegex(regex: RegexText): string {
  return sampleOfAlternatives(patternOf(regex), regex.flags);
}
