import type { Highlight } from "../tools/language/highlight.js";
import type { Source } from "./source.js";

/** A grammar and an input to begin with. */
export interface Sample {
  /** The grammar's file name. */
  readonly name: string;
  readonly grammar: string;
  readonly input: string;
}

/** What the page needs to show a first result before its own compiler has loaded. */
export interface Prepared {
  readonly highlights: readonly Highlight[];
  /** Undefined if the grammar has errors. */
  readonly parser: string | undefined;
}

/** All that a page knows of the machine that made it. It is the file session.json. */
export interface Session {
  /** The page opens the first, unless its address holds another. */
  readonly samples: readonly Sample[];
  /** Of the first. */
  readonly prepared?: Prepared;
  readonly imports: Source["imports"];
}
