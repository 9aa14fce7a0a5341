// What each kind of element matches and yields, before its actions. Each case follows that class's `parseImpl`.

import { firstSetOfRegex } from "../../compiler/analysis/regex-first-set.js";
import type { Todo } from "../conversion.js";
import { constantOf, isConverted } from "./actions.js";
import { actionOf, dropped, eitherOf, grouped, inSequence, node, NOTHING, repeatOf } from "./expression.js";
import type { Expression } from "./expression.js";
import { countedArray, operatorLevel, originalText, ungrouped } from "./expansions.js";
import type { Element } from "./graph.js";
import { Untranslatable } from "./regex.js";
import type { Site } from "./site.js";
import { skipTo } from "./skip-to.js";
import { standardMatch } from "./standard.js";
import { assertion, AT_LINE_START, AT_START, lineStartAfterSkipping, literalTerminal } from "./terminals.js";
import { matchOfTerminal, membersOf, NEVER } from "./terminals.js";

interface Use {
  readonly site: Site;
  /** Whether the element was asked to skip, where that is left to its match. */
  readonly isAsked: boolean;
  readonly todos: Todo[];
  /** Gives an Opt's results name to what it matches. */
  readonly wrap: ((body: Expression) => Expression) | undefined;
}

function named(name: string, body: Expression, site: Site, listsAll = false): Expression {
  return site.use === "items" ? node({ op: "name", name, takes: "first", listsAll }, body) : body;
}

function position(site: Site): Expression {
  return actionOf(site.skipping(literalTerminal("")), "$end", "integer");
}

class Match {
  readonly #element: Element;
  readonly #use: Use;
  readonly #site: Site;
  readonly #children: readonly Element[];

  constructor(element: Element, use: Use) {
    this.#element = element;
    this.#use = use;
    this.#site = use.site;
    this.#children = use.site.lowering.elements.childrenOf(element);
  }

  readonly #todo = (message: string): void => void this.#use.todos.push({ place: this.#element.place, message });

  /** The only child, which by default is left no skipping of its own. */
  #child(site = this.#site, isAsked = false): Expression {
    const [child] = this.#children;
    if (child) return site.lower(child, isAsked);
    this.#todo("this Forward is given its element while the text is parsed, or never, so the rule does not match");
    return site.skipping(NEVER);
  }

  convert(): Expression {
    const [element, site] = [this.#element, this.#site];
    const { elements, skips } = site.lowering;
    if (element.customClass) this.#todo(`the code of the class ${element.customClass} is left out`);
    if (element.hasFailAction) this.#todo("the fail action is left out");
    if (element.option) this.#todo(`${element.option} is left out, so the regex yields its text`);
    if (elements.looksForCondition(element))
      this.#todo("this lookahead refuses an IPv6 address with too many parts, which pyparsing's may take");

    const [standard, skipper] = standardMatch(element, elements) ?? [];
    if (standard) return site.after(skipper ? skips.before(skipper) : []).skipping(standard);
    if (element.actions[0]?.kind === "position") return position(site);
    return this.#byKind();
  }

  #terminal(element: Element): Expression | undefined {
    const { use, lowering } = this.#site;
    const options = {
      wordMembers: lowering.wordMembers,
      hasAsciiDigits: use === "number",
      keepsNames: use === "items",
    };
    try {
      return matchOfTerminal(element, options);
    } catch (error) {
      if (!(error instanceof Untranslatable)) throw error;
      const message = `this regex has ${error.message}, so the rule does not match`;
      this.#use.todos.push({ place: element.place, message, quoted: element.pattern });
      return NEVER;
    }
  }

  #byKind(): Expression {
    const [element, site] = [this.#element, this.#site];
    switch (element.kind) {
      case "Empty":
        return site.flush(true);
      case "ErrorStop":
        return node({ op: "commit" });
      case "Tag":
        return inSequence(site.flush(true), this.#tag());
      case "LineStart":
        return site.skipping(this.#use.isAsked ? lineStartAfterSkipping(element) : AT_LINE_START);
      case "StringStart":
        return this.#stringStart();
      case "AtLineStart":
      case "AtStringStart":
        return inSequence(
          site.skipping(element.kind === "AtLineStart" ? AT_LINE_START : AT_START),
          this.#child(site.later),
        );
      case "And":
        return this.#and();
      case "MatchFirst":
        return this.#children.length > 0
          ? eitherOf(...this.#children.map((each) => site.lower(each)))
          : site.skipping(NEVER);
      case "Or":
        return this.#or();
      case "Each":
        return this.#each();
      case "Opt":
        return this.#opt();
      case "OneOrMore":
        return this.#loop();
      case "ZeroOrMore":
        return eitherOf(this.#loop(), site.flush(true));
      case "NotAny":
      case "OperatorLookahead":
        return inSequence(
          node({ op: element.kind === "NotAny" ? "not" : "and" }, this.#child(site, true)),
          site.flush(true),
        );
      case "FollowedBy":
        return this.#followedBy();
      case "PrecededBy":
        return this.#precededBy();
      case "SkipTo":
        return skipTo(element, site, this.#todo);
      case "IndentedBlock":
        return this.#indentedBlock();
      case "Located":
        return this.#located();
      case "Combine":
        return this.#combine();
      case "Group":
        return this.#plain(grouped(this.#child(site.with({ use: "items" }))), "toPlainList");
      case "Dict":
        return this.#dict();
      case "Suppress":
        return dropped(this.#child());
      case "Forward":
        return element.actions[0]?.kind === "ungroup" ? ungrouped(element, site, this.#todo) : this.#child();
      case "NoMatch":
      case "Literal":
      case "Keyword":
      case "Word":
      case "Regex":
      case "CharsNotIn":
      case "White":
      case "LineEnd":
      case "StringEnd":
      case "WordStart":
      case "WordEnd":
        return site.skipping(this.#terminal(element) ?? NEVER);
    }
  }

  #indentedBlock(): Expression {
    this.#todo("@indented may not do as IndentedBlock did: each item must begin a line, and none may be further in");
    const block = node({ op: "repeat", min: 1, max: Infinity, isIndented: true }, this.#child(this.#site.later, true));
    return this.#element.isGrouped ? grouped(block) : block;
  }

  #constant(what: string): Expression {
    const { constant } = this.#element;
    if (!constant) this.#todo(`${what} is a Python object, and is null here`);
    return constantOf(NOTHING, constant?.value ?? null);
  }

  #tag(): Expression {
    const { text: name = "" } = this.#element;
    const value = this.#constant("the Tag's value");
    return this.#site.use === "items" ? node({ op: "tag", name }, value) : NOTHING;
  }

  /** The start of the input, or the place that skipping reaches from there. */
  #stringStart(): Expression {
    const { elements } = this.#site.lowering;
    const leads = (each: Element | undefined, uses: number): boolean =>
      each !== undefined &&
      elements.usesOf(each) === uses &&
      (each === this.#element ||
        (["And", "Group", "Forward"].includes(each.kind) && leads(elements.childrenOf(each)[0], 1)));
    if (leads(elements.root, 0)) return this.#site.flush(true);
    if (this.#element.ignores.length > 0) this.#todo("StringStart does not match after ignored text here");
    const members = membersOf(this.#element.white);
    return this.#site.skipping(assertion(`^|(?<=^[${members}]*)(?![${members}])`));
  }

  #and(): Expression {
    const site = this.#site;
    const [first, ...others] = this.#children;
    if (!first) return site.skipping(NEVER);
    if (this.#element.actions[0]?.kind === "originalText") return originalText(this.#children.slice(1, -1), site);
    if (first.kind === "OperatorLookahead" && others[0]) return operatorLevel(first, others[0], site);
    const parts: Expression[] = [];
    for (let index = 0; index < this.#children.length; index++) {
      const child = this.#children[index] ?? first;
      const [at, isAsked] = index === 0 ? [site, this.#use.isAsked] : [site.later, true];
      const count = child.actions.at(-1);
      if (child.kind === "ErrorStop") parts.push(node({ op: "commit" }));
      else if (count?.kind === "count" && isConverted(child, child.actions.length - 1, site.lowering.elements))
        parts.push(
          countedArray(
            { whole: this.#element, counter: child, item: count.item, array: this.#children[++index] },
            at.lower(child, isAsked),
            site.later,
            this.#todo,
          ),
        );
      else parts.push(at.lower(child, isAsked));
    }
    return inSequence(...parts);
  }

  #or(): Expression {
    const { elements, skips } = this.#site.lowering;
    const skipsFirst = this.#children.every((each) => each.callsPreParse);
    const site = this.#site.after(skipsFirst ? skips.before(this.#element) : []);
    if (this.#children.length === 0) return site.skipping(NEVER);
    // A commit counts only if no alternative matches.
    const committing = this.#children.filter((each) => elements.mayCommit(each));
    const guarded = (each: Element): Expression =>
      inSequence(committing.includes(each) ? node({ op: "and" }, site.lower(each)) : NOTHING, site.lower(each));
    return eitherOf(
      node({ op: "longest" }, ...this.#children.map(guarded)),
      ...committing.map((each) => site.lower(each)),
    );
  }

  #each(): Expression {
    const { elements } = this.#site.lowering;
    if (elements.mayCommit(this.#element))
      this.#todo("a commit inside this Each ends the parse sooner than in pyparsing");
    const site = this.#site.later;
    const counts = this.#children.map(({ kind }) => (kind === "ZeroOrMore" ? "*" : kind === "OneOrMore" ? "+" : ""));
    // Each takes a repetition apart, and gives its name to every round.
    const parts = this.#children.map((child) => {
      const [round] = child.kind === "ZeroOrMore" || child.kind === "OneOrMore" ? elements.childrenOf(child) : [];
      if (!round) return site.lower(child);
      return site.lower(
        child.resultsName === undefined ? round : { ...round, resultsName: child.resultsName, listsAll: true },
      );
    });
    // pyparsing tries its parts in another order, which matters only if two of them can match at once.
    const rounds = this.#children.map((child, index) =>
      child.kind === "Opt" ? site.lower(elements.childrenOf(child)[0] ?? child) : (parts[index] ?? NOTHING),
    );
    site.lowering.check((facts) => {
      if (rounds.some(facts.isNullable) || facts.mayOverlap(rounds))
        this.#todo("parts of this Each may match the same text, or none, and @anyOrder may then choose otherwise");
    });
    return inSequence(this.#site.flush(true), node({ op: "anyOrder", counts }, ...parts));
  }

  #opt(): Expression {
    const [site, wrap = (body: Expression): Expression => body] = [this.#site, this.#use.wrap];
    if (!this.#element.hasDefault) return eitherOf(wrap(this.#child()), site.flush(true));
    const name = this.#children[0]?.resultsName;
    const value = this.#constant("the default");
    return eitherOf(
      wrap(this.#child()),
      inSequence(site.flush(true), wrap(name === undefined ? value : named(name, value, site))),
    );
  }

  #loop(): Expression {
    const site = this.#site;
    const { elements, skips } = site.lowering;
    const { stop, ignores } = this.#element;
    const unless = (at: Site): Expression =>
      stop === undefined ? NOTHING : node({ op: "not" }, at.lower(elements.at(stop)));
    const again = site.later.after(skips.before({ white: "", ignores }));
    const later = inSequence(unless(site.later), this.#child(again, true));
    return inSequence(inSequence(unless(site), this.#child(site, true)), repeatOf(later, 0));
  }

  #followedBy(): Expression {
    const { elements } = this.#site.lowering;
    if (this.#children.some((each) => elements.hasNames(each))) this.#todo("the names inside this FollowedBy are lost");
    const body = this.#child(this.#site, true);
    const ahead = node({ op: "and" }, body);
    // Matching it again lets a commit end the parse, which it does not from inside a lookahead.
    return inSequence(
      elements.mayCommit(this.#element) ? eitherOf(ahead, dropped(body)) : ahead,
      this.#site.flush(true),
    );
  }

  #precededBy(): Expression {
    const [child] = this.#children;
    const isFixed = child && this.#element.isExact && child.min === child.max && child.ignores.length === 0;
    const match = isFixed && !this.#site.lowering.elements.hasNames(child) ? this.#terminal(child) : undefined;
    if (match?.op === "terminal" && !firstSetOfRegex(match.regex).matchesEmpty && match.regex.flags === "")
      return this.#site.skipping(assertion(`(?<=${match.regex.source})`));
    this.#todo("this PrecededBy always matches here; write it as a regex with a lookbehind");
    return this.#site.flush(true);
  }

  #located(): Expression {
    const site = this.#site;
    const all = inSequence(
      named("locn_start", position(site), site),
      named(
        "value",
        grouped(this.#child(site.isInToken ? site.flushed : site.with({ pending: site.pending.slice(-1) }))),
        site,
      ),
      named("locn_end", position(site.later), site),
    );
    return this.#element.resultsName === undefined ? all : grouped(all);
  }

  #combine(): Expression {
    const site = this.#site;
    const { text: separator = "", isAdjacent = true, resultsName, place } = this.#element;
    const isNamed = resultsName !== undefined && this.#children.some((each) => site.lowering.elements.hasNames(each));
    const fields = { op: "combine", separator, isAdjacent, isNamed, place } as const;
    if (!isAdjacent) return node({ ...fields, skip: undefined }, this.#child());
    return site.beginning((skip) => node({ ...fields, skip }, this.#child(site.inToken)));
  }

  #plain(results: Expression, method: string): Expression {
    if (!this.#element.isPlain) return results;
    if (this.#element.resultsName !== undefined && method === "toPlainList")
      this.#todo("pyparsing gives the name of a Group with aslist only its first token; here it has them all");
    return actionOf(results, method);
  }

  #dict(): Expression {
    const entries = this.#site.use === "items" ? node({ op: "dict" }, this.#child()) : this.#child();
    const isGroup = this.#element.resultsName !== undefined || this.#element.isPlain;
    return isGroup ? this.#plain(grouped(entries), "toPlainObject") : entries;
  }
}

export function matchOf(element: Element, use: Use): Expression {
  return new Match(element, use).convert();
}
