import type { AST } from "@eslint-community/regexpp";
import type { SourceNode } from "../../model/expression.js";
import { patternOf, type RegexText } from "../../model/regex.js";
import { sampleOfAlternatives, sampleOfElement, sampleOfSet } from "../../model/samples.js";
import { quote } from "../../text/typescript.js";
import { form, list } from "./notation.js";

export function regexLiteral({ source, flags }: RegexText): string {
  return String(new RegExp(source, `${flags.replace(/[uy]/g, "")}uy`));
}

/** The fields of the form of a class or a regex. */
export function patternFields(node: SourceNode<"chars" | "regex">): Record<string, string | undefined> {
  const text = (sample: string): string | undefined => (sample === "" ? undefined : quote(sample));
  if (node.kind === "regex") {
    const pattern = patternOf(node);
    const parts = node.groups.length > 0 ? partsOfAlternatives(pattern, node.flags) : undefined;
    const looks = /\(\?<[=!]/.test(node.source)
      ? quote("behind")
      : node.source.includes("(?=")
        ? quote("ahead")
        : undefined;
    return { regex: regexLiteral(node), sample: text(sampleOfAlternatives(pattern, node.flags)), looks, parts };
  }
  const { min, max } = node;
  const bounds = max === Infinity ? ["*", "+"][min] : min === 1 && max === 1 ? "" : undefined;
  const source = node.class.source + (bounds ?? `{${min},${max === Infinity ? "" : max}}`);
  return { regex: regexLiteral({ source, flags: "" }), sample: text(sampleOfSet(node.class.set).repeat(min)) };
}

/** A regex with named groups, as forms that write each group's value and the shortest text between them. */
function partsOfAlternatives({ alternatives }: { alternatives: AST.Alternative[] }, flags: string): string {
  const sequences = alternatives.map(({ elements }) =>
    form("sequence", { items: list(elements.map((each) => partOf(each, flags))) }),
  );
  return sequences.length === 1
    ? sequences.join()
    : form("choice", { named: "true", winner: quote("any"), alternatives: list(sequences) });
}

function partOf(element: AST.Element, flags: string): string {
  if (element.type === "Backreference" && typeof element.ref === "string")
    return form("same", { name: quote(element.ref) });
  if (element.type === "Assertion" || !/\(\?<[^=!]/.test(element.raw)) {
    return form("literal", { text: quote(sampleOfElement(element, flags)) });
  }
  if (element.type === "Quantifier") {
    const body = partOf(element.element, flags);
    return form("repeat", { min: String(element.min), max: String(Math.max(element.min, 1)), body });
  }
  if (element.type === "CapturingGroup" && element.name !== null) {
    // A reference to another group means nothing outside the whole regex.
    const source = /\\[k1-9]/.test(element.raw) ? "[^]*" : `${element.raw}(?![^])`;
    const inner = [...element.raw.matchAll(/(?<!\\)\(\?<([^=!>]+)>/g)].slice(1).map(([, name = ""]) => quote(name));
    const body = form("pattern", {
      regex: regexLiteral({ source, flags }),
      sample: quote(sampleOfAlternatives(element, flags)),
    });
    return form("bind", { name: quote(element.name), covers: inner.length > 0 ? list(inner) : undefined, body });
  }
  if (element.type === "Group" || element.type === "CapturingGroup") return partsOfAlternatives(element, flags);
  return form("literal", { text: quote(sampleOfElement(element, flags)) });
}
