import { reachable } from "../model/graph.js";
import { referencesIn } from "./code/references.js";

/** The parts of a module, in their order. Constants are initialised before the state that may use them. */
export const SECTIONS = ["types", "api", "rules", "actions", "printing", "helpers", "constants", "state"] as const;

export type Section = (typeof SECTIONS)[number];

export interface Declaration {
  readonly section: Section;
  readonly name: string;
  readonly text: string;
  /** The top-level names that it refers to. Needed where `text` holds a regex or the user's code. */
  readonly uses?: readonly string[];
  /** Kept even if nothing refers to it. */
  readonly root?: boolean;
}

/** The top-level declarations of a module. Only those that something needs are written. */
export class Declarations {
  readonly #byName = new Map<string, Declaration>();

  add(declaration: Declaration): void {
    this.#byName.set(declaration.name, declaration);
  }

  /** What the roots and `alsoUsed` need, and every name that those declarations refer to. */
  needed(alsoUsed: Iterable<string>): { declarations: Declaration[]; names: Set<string> } {
    const all = [...this.#byName.values()];
    const names = reachable([...all.filter(({ root }) => root).map(({ name }) => name), ...alsoUsed], (name) => {
      const declaration = this.#byName.get(name);
      return declaration ? (declaration.uses ?? referencesIn(declaration.text)) : [];
    });
    return { declarations: all.filter(({ name }) => names.has(name)), names };
  }
}
