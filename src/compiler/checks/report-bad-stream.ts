import { streamedItem } from "../model/grammar.js";
import type { Check } from "./check.js";

export const reportBadStream: Check = ({ grammar }, report) => {
  if (!grammar.stream || streamedItem(grammar)) return;
  const fix = "write it as `file = item* ;` or `file = item+ ;`, without names or an action";
  report("bad-directive", grammar.stream, "`%stream` needs a start rule that only repeats an item", fix);
};
