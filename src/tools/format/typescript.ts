import type { Doc, Options } from "prettier";
import { builders, printer, utils } from "prettier/doc";
import { partsOf, tokensIn, type Item, type Leaf } from "../syntax/tree.js";

const { group, indent, line, softline } = builders;

export type TextToDoc = (text: string, options: Options) => Promise<Doc>;

/** Formatting the code in a template would change its value. */
const OPTIONS: Options = { parser: "babel-ts", embeddedLanguageFormatting: "off" };

/** The TypeScript in `item` that may be laid out. Error messages quote conditions and lookaheads, and names come of arguments. */
function codeIn(item: Item, text: string): Leaf[] {
  if (item.kind !== "rule")
    return item.rule && ["parenthesised", "statements", "typeText"].includes(item.rule) ? [item] : [];
  const isLookahead = item.tag === "Prefix" && text[item.start] !== "~";
  const isToken = text.slice(item.start, tokensIn(item)[0]?.end).match(/^(?:@token|@combine|@skip|@skipping|%skip)$/);
  const isQuoted =
    isLookahead || item.tag === "Condition" || item.tag === "Call" || (isToken && item.rule !== "definition");
  return isQuoted ? [] : partsOf(item).flatMap((part) => codeIn(part, text));
}

async function layOut(leaf: Leaf, code: string, textToDoc: TextToDoc): Promise<Doc | undefined> {
  if (leaf.rule === "typeText") {
    const doc = await textToDoc(`type T = ${code}`, { ...OPTIONS, semi: false });
    const { formatted } = printer.printDocToString(doc, { printWidth: Infinity, tabWidth: 2 });
    return /^type T = (.*)$/.exec(formatted)?.[1];
  }
  const inside = code.slice(1, -1);
  if (leaf.rule === "statements") {
    const body = await textToDoc(inside, OPTIONS);
    return inside.trim() === ""
      ? "{}"
      : group(["{", indent([line, body]), line, "}"], { shouldBreak: /^ *\n/.test(inside) });
  }
  // Outside a statement, Prettier has no sure place for a comment at either end.
  if (/^\s*\/[/*]|\*\/\s*$|\/\/.*\s*$/.test(inside)) return undefined;
  const body = await textToDoc(inside, { ...OPTIONS, parser: "__ts_expression" });
  const isBracketed = /^\s*(?:\{[^]*\}|\[[^]*\]|[\w$.]+\([^]*\))\s*$/.test(inside);
  const isFunction = /^\s*(?:\([^()]*\)|[\w$]+)\s*=>/.test(inside);
  if (isBracketed || isFunction || (inside.trim().startsWith("`") && utils.willBreak(body))) return ["(", body, ")"];
  return group(["(", indent([softline, body]), softline, ")"]);
}

/** The layout of each piece of TypeScript, by its offset. What Prettier cannot read is left out, and so stays as it is. */
export async function layOutTypeScript(root: Item, text: string, textToDoc: TextToDoc): Promise<Map<number, Doc>> {
  const docs = new Map<number, Doc>();
  for (const leaf of codeIn(root, text)) {
    const code = text.slice(leaf.start, leaf.end);
    if (leaf.rule === "typeText" && /\/[/*]/.test(code)) continue;
    const doc = await layOut(leaf, code, textToDoc).catch(() => undefined);
    if (doc !== undefined) docs.set(leaf.start, doc);
  }
  return docs;
}
