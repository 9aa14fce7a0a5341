import type { Host } from "../compiler/text/host.js";

/** A grammar as the page has it. */
export interface Source {
  readonly name: string;
  readonly text: string;
  /** The grammars that it may import, by the importer's name, a space and the specifier. */
  readonly imports: Readonly<Record<string, { readonly name: string; readonly text: string }>>;
}

export function hostOf({ imports }: Source): Host {
  return {
    resolveImport: (specifier, importer) => imports[`${importer} ${specifier}`]?.name,
    readFile: (path) => Object.values(imports).find(({ name }) => name === path)?.text,
  };
}
