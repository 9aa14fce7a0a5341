import { existsSync, readdirSync, readFileSync } from "node:fs";
import { countByTag } from "../lib/nodes.js";

const PENLIGHT = "/usr/share/lua/5.1/pl";

export const lacks = existsSync(PENLIGHT) ? undefined : "Debian's lua-penlight";

/** The files of the Penlight library, each as a block, up to `size` characters. */
function penlight(size) {
  let text = "";
  for (const name of readdirSync(PENLIGHT).sort()) {
    const block = `do\n${readFileSync(`${PENLIGHT}/${name}`, "utf8")}\nend\n`;
    if (text.length + block.length <= size * 1.1) text += block;
  }
  return text;
}

export const inputs = { penlight };

const SYNONYMS = {
  MethodCall: "CallExpression",
  StringCallExpression: "CallExpression",
  TableCallExpression: "CallExpression",
  LocalFunction: "FunctionDeclaration",
  FunctionExpression: "FunctionDeclaration",
};

export function comparable(chunk) {
  const counts = {};
  for (const [type, count] of Object.entries(countByTag(chunk, "type"))) {
    // The grammar has no such node for `a:b()` and `function a.b()`.
    if (type !== "MemberExpression") counts[SYNONYMS[type] ?? type] = (counts[SYNONYMS[type] ?? type] ?? 0) + count;
  }
  return counts;
}
