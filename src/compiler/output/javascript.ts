// The targets js and cjs for a grammar without TypeScript of its own. Nothing here loads TypeScript.
import { Declarations } from "../emit/declarations.js";
import { namedExport } from "../emit/module-syntax.js";
import { inlinedRuntime, moduleText, type ModuleParts } from "../emit/module-text.js";
import { importStatements } from "../emit/runtime-imports.js";

export async function javaScriptOf(parts: ModuleParts, target: "js" | "cjs"): Promise<string> {
  const { transform } = await import("sucrase");
  // The header stays out, or `"use strict"` would come before it.
  const { code } = transform(moduleText({ ...parts, header: "" }, target), {
    transforms: target === "cjs" ? ["typescript", "imports"] : ["typescript"],
    disableESTransforms: true,
    keepUnusedImports: true,
  });
  return `${parts.header}\n\n${code.trimStart()}`;
}

/** The declaration file: the public functions, and the types that are exported or that those need. */
export function declarationsOf({ header, uses, imports, reexported, types, signatures, local }: ModuleParts): string {
  const all = new Declarations();
  for (const each of [...types, ...signatures]) all.add(each);
  const { declarations, names } = all.needed(reexported.map(({ name }) => local(name)));
  const used = uses.filter(({ name }) => names.has(local(name)));
  const needed = imports?.map((each) => ({
    ...each,
    declarations: each.declarations.filter((declaration) => used.includes(declaration)),
  }));
  const paragraphs = [
    header,
    ...(needed ? importStatements(needed, "declarations", local) : []),
    namedExport(reexported, "declarations", local),
    ...declarations.map(({ text }) => text),
    ...(needed ? [] : inlinedRuntime(used, "declarations", local)),
  ];
  return `${paragraphs.join("\n\n")}\n`;
}
