import { basename } from "pathe";
import type { SourceGrammar } from "../../compiler/model/grammar.js";
import type { TypeDeclaration } from "../../compiler/types/type-printer.js";
import type { Checked } from "../../compiler/pipeline.js";
import type { Call } from "../../compiler/syntax/descant.js";
import { formatDeclaration, RuleTypes } from "../explain/types.js";
import { Catalogue, type Entry } from "./catalogue.js";
import { escapeMarkup } from "./markup.js";
import { railroadOf } from "./railroad.js";
import { box, frame, row, type Shape } from "./shapes.js";
import { DIAGRAM_STYLE, GALLERY_STYLE, LIGHT, PAGE_STYLE } from "./styles.js";

const MARGIN = 6;

const LEGEND = row([
  box('"literal"', "literal"),
  box("[pattern]", "pattern"),
  box("rule", "rule"),
  frame("name", "name", box("named value", "rule")),
]);

function svgOf(shape: Shape, label: string, head = ""): string {
  const [width, height] = [shape.width + 2 * MARGIN, shape.up + shape.down + 2 * MARGIN];
  const size = `width="${width}" height="${height}" viewBox="0 0 ${width} ${height}"`;
  const attributes = `xmlns="http://www.w3.org/2000/svg" class="railroad" ${size} aria-label="${escapeMarkup(label)}"`;
  return `<svg ${attributes}>${head}${shape.draw(MARGIN, MARGIN + shape.up)}</svg>`;
}

/** One rule's diagram, as an SVG file. */
export function diagramImage({ name, definition, file }: Entry): string {
  const head = `<title>${escapeMarkup(name)}</title><style>${withColours(DIAGRAM_STYLE)}</style><rect class="paper" width="100%" height="100%"/>`;
  return `${svgOf(
    railroadOf(definition, file, () => undefined),
    name,
    head,
  )}\n`;
}

/** Drawing programs do not know CSS variables. */
function withColours(style: string): string {
  return style.replace(
    /var\((--\w+)\)/g,
    (whole, name: string) => new RegExp(`${name}: (#\\w+)`).exec(LIGHT)?.[1] ?? whole,
  );
}

function pageOf(title: string, body: string, style = ""): string {
  return `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<title>${title}</title>
<style>${PAGE_STYLE}${style}</style>
</head>
<body>
${body}
</body>
</html>
`;
}

/** A page of the diagrams alone, for a small frame. */
export function diagramGallery(grammar: SourceGrammar): string {
  const catalogue = new Catalogue(grammar);
  const sections = catalogue.entries.map((entry) => {
    const linkOf = (call: Call): string | undefined => catalogue.callee(call, entry.file)?.anchor.replace(/^/, "#");
    const svg = svgOf(railroadOf(entry.definition, entry.file, linkOf), entry.name);
    return `<section id="${escapeMarkup(entry.anchor)}"><h2>${linkTo(entry)}</h2><figure>${svg}</figure></section>`;
  });
  return pageOf("Diagrams", sections.join("\n"), GALLERY_STYLE);
}

/** A page that needs no other file and runs no script. */
export async function diagramPage(checked: Checked): Promise<string> {
  const { grammar } = checked.analysis;
  const catalogue = new Catalogue(grammar);
  const { entries } = catalogue;
  const types = new RuleTypes(checked);
  // A type that belongs to no rule is declared where it is first mentioned.
  const declared = new Set<TypeDeclaration>();
  const users = new Map(entries.map((entry) => [entry, new Set<Entry>()]));

  const drawn = entries.map((entry) => {
    const linkOf = (call: Call): string | undefined => {
      const callee = catalogue.callee(call, entry.file);
      if (callee && callee !== entry) users.get(callee)?.add(entry);
      return callee && `#${callee.anchor}`;
    };
    return { entry, svg: svgOf(railroadOf(entry.definition, entry.file, linkOf), entry.name) };
  });

  async function sectionOf({ entry, svg }: { entry: Entry; svg: string }): Promise<string> {
    const { definition, file, rules, doc } = entry;
    const own = types.all.filter(({ rule }) => rule && rules.includes(rule));
    const mentioned = types.withMentioned(own, (each) => !each.rule && !declared.has(each));
    for (const each of mentioned) declared.add(each);
    const declarations = await Promise.all(mentioned.map(formatDeclaration));
    const parameters = definition.parameters.map(({ text }) => text).join(", ");
    const isEntry = rules.some(({ id }) => grammar.entries.includes(id));
    const notes = [isEntry && "entry rule", file !== grammar.file && `from ${basename(file.path)}`].filter(Boolean);
    const usedBy = [...(users.get(entry) ?? [])].map(linkTo).join(", ");
    const source = file.text.slice(definition.span.start, definition.span.end);
    return [
      `<section id="${escapeMarkup(entry.anchor)}">`,
      `<h2>${linkTo(entry)}${escapeMarkup(parameters && `<${parameters}>`)} <small>${escapeMarkup(notes.join(", "))}</small></h2>`,
      ...(doc?.split(/\n\s*\n/).map(paragraph) ?? []),
      `<figure>${svg}</figure>`,
      declarations.length > 0 && `<pre class="type">${escapeMarkup(declarations.join("\n"))}</pre>`,
      usedBy && `<p class="aside">Used by ${usedBy}</p>`,
      `<details><summary class="aside">Source</summary><pre>${escapeMarkup(source)}</pre></details>`,
      "</section>",
    ]
      .filter(Boolean)
      .join("\n");
  }

  const title = escapeMarkup(basename(grammar.file.path));
  return pageOf(
    title,
    `<nav aria-label="Rules">${entries.map(linkTo).join("\n")}</nav>
<main>
<h1>${title}</h1>
<figure>${svgOf(LEGEND, "Legend")}</figure>
<p class="aside">Follow a track from left to right; alternatives are tried from the top. A box without colour is matched and dropped.</p>
${(await Promise.all(drawn.map(sectionOf))).join("\n")}
</main>`,
  );
}

function linkTo({ anchor, name }: Entry): string {
  return `<a href="#${escapeMarkup(anchor)}">${escapeMarkup(name)}</a>`;
}

function paragraph(text: string): string {
  return `<p>${escapeMarkup(text).replace(/`([^`]+)`/g, "<code>$1</code>")}</p>`;
}
