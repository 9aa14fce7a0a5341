import type { Doc } from "prettier";
import { printer, utils } from "prettier/doc";

/** The width of `doc` on one line, or Infinity if it must have several. */
export function flatWidth(doc: Doc): number {
  if (utils.willBreak(doc)) return Infinity;
  return [...printer.printDocToString(doc, { printWidth: Infinity, tabWidth: 2 }).formatted].length;
}
