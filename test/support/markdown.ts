import { readFileSync } from "node:fs";

const FENCE = /^(`{3,})([^`\n]*)\n([^]*?)^\1$/gm;
const TABLE = /(?:^\|.*\n)+/gm;
const CODE_SPAN = /(`+)(.+?)(?<!`)\1(?!`)/g;

function read(path) {
  const text = readFileSync(path, "utf8").replaceAll("\r\n", "\n");
  return { text, prose: text.replace(FENCE, (block) => block.replace(/[^\n]/g, " ")) };
}

/** A page's fenced blocks and tables in their order, and its relative links. */
export function readPage(path) {
  const { text, prose } = read(path);
  const lineAt = (index) => text.slice(0, index).split("\n").length;
  const blocks = [...text.matchAll(FENCE)].map((match) => ({
    line: lineAt(match.index),
    words: match[2].split(" "),
    text: match[3],
  }));
  const tables = [...prose.matchAll(TABLE)].map((match) => {
    const line = lineAt(match.index);
    const [header, , ...rows] = match[0].trimEnd().split("\n").map(cellsOf);
    return { line, header, rows: rows.map((cells, index) => ({ line: line + index + 2, cells })) };
  });
  const targets = [...prose.replace(CODE_SPAN, "").matchAll(/\]\(([^)\s]+)\)/g)].map(([, target]) => target);
  return {
    parts: [...blocks, ...tables].sort((a, b) => a.line - b.line),
    links: targets.filter((target) => !/^[a-z]+:/.test(target)),
  };
}

function cellsOf(row) {
  const cells = row.split(/(?<!\\)\|/).slice(1, -1);
  return cells.map((cell) => cell.replaceAll("\\|", "|").replace(CODE_SPAN, "$2").trim());
}

/** The anchors that GitHub gives to a page's headings. */
export function anchorsOf(path) {
  return [...read(path).prose.matchAll(/^#+ (.*)$/gm)].map(([, heading]) =>
    heading
      .toLowerCase()
      .replace(/[^\p{L}\p{N} _-]/gu, "")
      .replaceAll(" ", "-"),
  );
}
