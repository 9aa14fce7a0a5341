import type { SourceGrammar } from "../model/grammar.js";
import { AliasTable } from "./aliases.js";
import { Facts, type SourceFacts } from "./facts.js";
import { Types } from "./types.js";

/** A grammar as the user wrote it, with what is known about it. */
export interface Analysis {
  readonly grammar: SourceGrammar;
  readonly facts: SourceFacts;
  readonly types: Types;
  readonly aliases: AliasTable;
}

export function analyse(grammar: SourceGrammar): Analysis {
  const facts = new Facts(grammar);
  const types = new Types(facts);
  return { grammar, facts, types, aliases: new AliasTable(types.aliases) };
}
