import type { Grammar } from "../model/grammar.js";
import { AliasTable } from "./aliases.js";
import { Facts } from "./facts.js";
import { Types } from "./types.js";

/** A grammar as the user wrote it, with what is known about it. */
export interface Analysis {
  readonly grammar: Grammar;
  readonly facts: Facts;
  readonly types: Types;
  readonly aliases: AliasTable;
}

export function analyse(grammar: Grammar): Analysis {
  const facts = new Facts(grammar);
  const types = new Types(facts);
  return { grammar, facts, types, aliases: new AliasTable(types.aliases) };
}
