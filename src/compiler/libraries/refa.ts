import { createRequire } from "node:module";
import type * as Refa from "refa";
import type * as Scslre from "scslre";

export type CharSet = Refa.CharSet;
export type NFA = Refa.NFA;

// Importing a large CommonJS module takes twice as long, as Node first scans it for its exports.
const require = createRequire(import.meta.url);

export const { CharSet, JS, NFA, Words, getIntersectionWordSets }: typeof Refa = require("refa") as typeof Refa;

/** scslre's search for slow backtracking, which only a grammar with a regex has to load. */
export const analyseBacktracking: typeof Scslre.analyse = (...args) =>
  (require("scslre") as typeof Scslre).analyse(...args);
