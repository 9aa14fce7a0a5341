/** A grammar and an input to begin with. */
export interface Sample {
  /** The grammar's file name. */
  readonly name: string;
  readonly grammar: string;
  readonly input: string;
}

/** All that a page knows of the machine that made it. It is the file session.json. */
export interface Session {
  /** What the command was given. */
  readonly own?: Sample | undefined;
  /** The grammars that it imports, by the importer's name, a space and the specifier. */
  readonly imports: Readonly<Record<string, { readonly name: string; readonly text: string }>>;
  readonly examples: readonly Sample[];
}
