import { sourceFile } from "../../src/compiler/text/source.js";
import { GrammarView } from "../../src/tools/language/view.js";

export const hostOf = (files) => ({ readFile: (path) => files[path.slice(1)]?.replace("‸", "") });

/** A view of each of `files`, first the one that has the cursor `‸`, and the offset of that. */
export function viewsOf(files) {
  const all = Object.entries(typeof files === "string" ? { "a.gram": files } : files);
  all.sort(([, a], [, b]) => Number(b.includes("‸")) - Number(a.includes("‸")));
  const host = hostOf(Object.fromEntries(all));
  const views = all.map(([name, text]) => new GrammarView(sourceFile(`/${name}`, text.replace("‸", "")), host));
  return { views, view: views[0], host, offset: all[0][1].indexOf("‸") };
}

export function applied(text, changes) {
  return changes
    .toSorted((a, b) => b.start - a.start)
    .reduce((all, { start, end, text: own }) => all.slice(0, start) + own + all.slice(end), text);
}
