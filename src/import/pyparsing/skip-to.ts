import { firstSetOfRegex } from "../../compiler/analysis/regex-first-set.js";
import { eitherOf, inSequence, node, nodesOf, NOTHING, repeatOf, type Expression } from "./expression.js";
import type { Element } from "./graph.js";
import { Untranslatable } from "./regex.js";
import type { Site } from "./site.js";
import { bitsOfCharacters, NO_SKIP } from "./skips.js";
import { ANY_CHARACTER, matchOfTerminal } from "./terminals.js";

/** Whether it begins with a terminal, skips nothing for that, and cannot begin with `white`. */
function beginsAtOnce(element: Element | undefined, white: string, site: Site, depth = 0): boolean {
  if (!element || depth > 20) return false;
  if (["And", "Group", "Suppress", "Forward", "Combine"].includes(element.kind))
    return beginsAtOnce(site.lowering.elements.childrenOf(element)[0], white, site, depth + 1);
  try {
    const match = matchOfTerminal(element, { wordMembers: undefined, hasAsciiDigits: false, keepsNames: false });
    return (
      match !== undefined &&
      nodesOf(match).every((each) => {
        if (each.op !== "terminal" || each.yields === undefined) return true;
        const { chars, matchesEmpty } = firstSetOfRegex(each.regex);
        return !matchesEmpty && (chars & bitsOfCharacters(white)) === 0n;
      })
    );
  } catch (error) {
    if (error instanceof Untranslatable) return false;
    throw error;
  }
}

/** `@skipTo` where that is the same, and else pyparsing's loop. */
export function skipTo(element: Element, site: Site, todo: (message: string) => void): Expression {
  const { elements, skips } = site.lowering;
  const [target = element] = elements.childrenOf(element);
  const { stop, over = [], includesTarget } = element;
  if (elements.mayCommit(target)) todo("a commit in the target of this SkipTo does not end the parse here");

  const own = site.isInToken ? NO_SKIP : (site.pending.at(-1) ?? NO_SKIP);
  if (stop === undefined && over.length + own.ignores.length === 0 && beginsAtOnce(target, own.white, site)) {
    const match = site.later.after([own]).lower(target, false);
    return inSequence(
      site.beginning((skip) => node({ op: "skipTo", skip }, match)),
      includesTarget ? match : NOTHING,
    );
  }

  const inside = site.inToken.later;
  const ignored = inside
    .after([
      skips.of(
        "",
        over.map((id) => elements.at(id)),
      ),
    ])
    .flush();
  const found = inside.lower(target, false);
  const stops = stop === undefined ? [] : [inside.lower(elements.at(stop))];
  const step = inSequence(
    ...stops.map((each) => node({ op: "not" }, each)),
    ignored,
    node({ op: "not" }, found),
    ANY_CHARACTER,
  );
  const end = eitherOf(
    ...stops.map((each) => node({ op: "and" }, each)),
    inSequence(ignored, node({ op: "and" }, found)),
  );
  const text = site.beginning((skip) => node({ op: "token", skip }, inSequence(repeatOf(step, 0), end)));
  return inSequence(text, includesTarget ? site.later.lower(target, false) : NOTHING);
}
