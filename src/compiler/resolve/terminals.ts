import type { AST } from "@eslint-community/regexpp";
import { charClass, forgiveEscapes, type CharClass } from "../model/char-class.js";
import type { SourceNode } from "../model/expression.js";
import { SLASH_FIX } from "../syntax/hints.js";
import type { Report } from "../text/diagnostic.js";
import { LIMITS } from "../text/limits.js";
import type { Span } from "../text/source.js";
import { dialectFix } from "./regex-dialects.js";
import { RegExpParser, visitRegExpAST } from "../model/regex-libraries.cjs";

function reasonOf(error: unknown): string {
  const message = error instanceof Error ? error.message : String(error);
  return message
    .slice(message.lastIndexOf(": ") + 1)
    .trim()
    .replace(/^./, (first) => first.toLowerCase());
}

export function readClass(text: string, span: Span, report: Report): CharClass | undefined {
  try {
    const result = charClass(forgiveEscapes(text));
    new RegExp(result.source, "u");
    if (!result.set.isEmpty) return result;
    report("bad-class", span, "this class holds no character", "write `\\]` for a bracket, or `@empty` for nothing");
  } catch (error) {
    const fix = "a range runs upwards, as in `[a-z]`; write `\\-` for a hyphen and `\\\\` for a backslash";
    report("bad-class", span, `this is not a valid class: ${reasonOf(error)}`, fix);
  }
  return undefined;
}

export function readRegex(written: string, flags: string, span: Span, report: Report): SourceNode<"regex"> | undefined {
  if (/^ +(?:[\p{ID_Start}_]\w*|"[^"]*"|'[^']*')[\w "'*+?()]* $/u.test(written)) {
    report("syntax", span, "slashes make a regex of this", `${SLASH_FIX}, or \`/[ ]…/\` for a regex`);
    return undefined;
  }
  if (!/^[ismu]*$/.test(flags)) {
    report("bad-regex", span, `a regex cannot have the flags \`${flags}\``, "use `i`, `s` or `m`");
    return undefined;
  }
  if (nestingOf(written) > LIMITS.nesting) {
    report("limit", span, `this regex is nested more than ${LIMITS.nesting} deep`, "move part of it to a rule");
    return undefined;
  }
  const source = forgiveEscapes(written);
  try {
    const pattern = new RegExpParser({ ecmaVersion: 2022 }).parsePattern(source, 0, source.length, { unicode: true });
    new RegExp(source, "u");
    const groups: { name: string; optional: boolean }[] = [];
    visitRegExpAST(pattern, {
      onCapturingGroupEnter(group) {
        if (group.name !== null) groups.push({ name: group.name, optional: mayBeSkipped(group.parent) });
      },
    });
    return { kind: "regex", span, source, flags: [..."ims"].filter((flag) => flags.includes(flag)).join(""), groups };
  } catch (error) {
    const fix = "it is read as a JavaScript regex in Unicode mode, where `{`, `}` and `]` need a backslash";
    report("bad-regex", span, `this is not a valid regex: ${reasonOf(error)}`, dialectFix(written) ?? fix);
    return undefined;
  }
}

function nestingOf(source: string): number {
  let [depth, deepest] = [0, 0];
  for (const [part] of source.matchAll(/\\.|\[(?:[^\]\\]|\\.)*\]|[()]/g)) {
    depth += part === "(" ? 1 : part === ")" ? -1 : 0;
    deepest = Math.max(deepest, depth);
  }
  return deepest;
}

function mayBeSkipped(node: AST.Node | null): boolean {
  if (!node) return false;
  if (node.type === "Quantifier" && node.min === 0) return true;
  if ("alternatives" in node && node.alternatives.length > 1) return true;
  return (node.type === "Assertion" && "negate" in node && node.negate) || mayBeSkipped(node.parent);
}
