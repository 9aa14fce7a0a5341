// To see the page: `npx descant build query.gram --target js`, then `npx vite`.
import { foldGutter } from "@codemirror/language";
import { EditorView, lineNumbers } from "@codemirror/view";
import { languageSupport } from "descant/codemirror";
import * as parser from "./query.js";

const TABLES = new Map([
  ["books", ["title", "author", "year", "pages"]],
  ["authors", ["name", "country", "born"]],
]);

const EXAMPLE = `-- Long books of the last century
from books
  where year < 2000 and (pages >= 500 or author = "Eliot")
  select title, year;

`;

function complete({ name }, { text, offset, tree }) {
  if (name === "table") return [...TABLES.keys()];
  if (name !== "column") return [];
  const query = tree.root.children.findLast(({ rule, start }) => rule === "query" && start < offset);
  const table = query?.children.find((child) => child.name === "table");
  return table && TABLES.get(text.slice(table.start, table.end));
}

new EditorView({
  doc: EXAMPLE,
  extensions: [lineNumbers(), foldGutter(), languageSupport(parser, { complete })],
  parent: document.querySelector("main"),
});
