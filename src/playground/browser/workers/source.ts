import type { Host } from "../../../compiler/text/host.js";
import type { Session } from "../../session.js";

/** A grammar as the page has it. */
export interface Source {
  readonly name: string;
  readonly text: string;
  readonly imports: Session["imports"];
}

export function hostOf({ imports }: Source): Host {
  return {
    resolveImport: (specifier, importer) => imports[`${importer} ${specifier}`]?.name,
    readFile: (path) => Object.values(imports).find(({ name }) => name === path)?.text,
  };
}
