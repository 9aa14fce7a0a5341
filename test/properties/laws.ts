import { isOffered, tokensOf, treeFault } from "../support/editor.js";
import { checkEach, evaluateEach, typecheckEach } from "./builds.js";
import { contradiction } from "./messages.js";
import { describeError, NOT_COMPARED, outcomeOf, show, unlessEndless } from "./outcomes.js";
import { sourceOf } from "./print.js";
import { CONTEXT } from "./random/code.js";
import { interpret } from "./reference/interpreter.js";
import { descendants, hasKind } from "./tree.js";

const withPrinter = (grammar) => ({ ...grammar, prints: true });

const SPLIT = { longestFunction: 14 };

/** Each is given `check`, which checks the grammars once for each `change` to them. */
const BUILDS = {
  usual: async (check) => evaluateEach(await check(), {}),
  unoptimised: async (check) => evaluateEach(await check(), { optimize: false, memoise: "none" }),
  memoised: async (check) => evaluateEach(await check(), { memoise: "all" }),
  split: async (check) => evaluateEach(await check(), SPLIT),
  restyled: async (check) => evaluateEach(await check((grammar) => ({ ...grammar, full: !grammar.full })), {}),
  editor: async (check) => evaluateEach(await check((grammar) => ({ ...grammar, edits: true })), {}),
  printing: async (check) => evaluateEach(await check(withPrinter), {}),
  searching: async (check) => evaluateEach(await check(withPrinter), { alwaysSearch: true }),
  typedEditor: async (check) => typecheckEach(await check((grammar) => ({ ...grammar, edits: true }))),
  typed: async (check) => typecheckEach(await check(), (index) => (index % 3 === 2 ? SPLIT : {})),
};

const OPTIONS = { context: CONTEXT };

function difference(outcomes) {
  const entries = Object.entries(outcomes);
  const agree = entries.every(([, outcome]) => outcome === entries[0][1] && !outcome.startsWith("CRASH"));
  return agree ? undefined : entries.map(([who, outcome]) => `${who}: ${outcome}`).join("\n");
}

const VERBS = {
  parse: (parser, input) => parser.parse(input, OPTIONS),
  scan: (parser, input) => [...parser.scan(input, OPTIONS)],
};

/**
 * The language leaves open whose comments a search steps over, where in skipped text it tries what skips nothing, and
 * what comes before a block that it finds.
 */
function isSearchUnspecified(grammar, input) {
  if (
    grammar.rules.some(({ skip }) => skip) ||
    ["lineStart", "restOfLine", "forcing", "aligned"].some((kind) => hasKind(grammar, kind))
  )
    return true;
  const hasTokens = hasKind(grammar, "token") || grammar.rules.some(({ wrapper }) => wrapper === "token");
  const takesBlanks = hasTokens || grammar.skip === "none" || hasKind(grammar, "lineEnd");
  return hasKind(grammar, "indented") && (takesBlanks || /\S\s*[\r\n]/.test(input));
}

const followsReference = (verb, fewestComparisons) => ({
  builds: ["usual"],
  fewestComparisons,
  check({ usual }, grammar, input) {
    if (verb === "scan" && isSearchUnspecified(grammar, input)) return NOT_COMPARED;
    // Where the record of a token that begins with a block starts is left open.
    const isTokenWithBlock = ({ wrapper, body }) =>
      wrapper === "token" && descendants(body).some(({ kind }) => kind === "indented");
    if (grammar.spans && grammar.rules.some(isTokenWithBlock)) return NOT_COMPARED;
    const expected = interpret(grammar)[verb](input);
    if (!expected) return NOT_COMPARED;
    const actual = outcomeOf(() => VERBS[verb](usual, input)).replace(/^fails: .*/s, "fails");
    return difference({ reference: expected.fails ? "fails" : show(expected.value), [verb]: actual });
  },
});

const agreesWithUsual = (build) => ({
  builds: ["usual", build],
  fewestComparisons: 700,
  check(parsers, grammar, input) {
    // What exhausts the reference may take exponential time without memoisation.
    if (build === "unoptimised" && !interpret(grammar).scan(input)) return NOT_COMPARED;
    const differences = Object.entries(VERBS).map(([verb, run]) =>
      difference({
        [`${verb}, usual`]: outcomeOf(() => run(parsers.usual, input)),
        [`${verb}, ${build}`]: outcomeOf(() => run(parsers[build], input)),
      }),
    );
    return differences.find(Boolean);
  },
});

/** The whole, every single cut, and a cut everywhere: in UTF-16 units and, where they differ, in UTF-8 bytes. */
function cuttingsOf(input) {
  const bytes = new TextEncoder().encode(input);
  return (bytes.length > input.length ? [input, bytes] : [input]).flatMap((whole) => {
    const offsets = Array.from({ length: whole.length }, (_, at) => at);
    const halves = offsets.map((at) => [whole.slice(0, at), whole.slice(at)]);
    return [[whole], ...halves, offsets.map((at) => whole.slice(at, at + 1))];
  });
}

async function streamed(parser, chunks) {
  const items = [];
  try {
    const source = (async function* () {
      yield* chunks;
    })();
    for await (const item of parser.parseStream(source, OPTIONS)) items.push(item);
    return show(items);
  } catch (error) {
    return describeError(error);
  }
}

/** Whether what follows a token can decide if it is one: in some searches, or in a regex's lookahead or `$`. */
function readsAhead({ rules }) {
  const reads = (node) =>
    (node.kind === "skipTo" && descendants(node).some(({ kind }) => kind === "sequence")) ||
    (node.kind === "lookahead" && descendants(node).some(({ kind }) => kind === "skipTo")) ||
    (node.kind === "regex" && /\(\?[=!]|\$/.test(node.source));
  return rules.some(({ body }) => descendants(body).some(reads));
}

function orCrash(run) {
  try {
    return run();
  } catch (error) {
    return `CRASH ${error.stack}`;
  }
}

/** A search that finds no text takes long. */
const LONGEST_PRINTED = 16;

/** What is wrong with the text that `write` gives for `value`. A value that it refuses is not compared. */
function readsBack(parser, value, write) {
  let text;
  try {
    text = write();
  } catch (error) {
    return error.name === "PrintError" ? NOT_COMPARED : `CRASH ${error.stack}`;
  }
  const withoutOffsets = (outcome) => outcome.replace(/\b(start|end): \d+/g, "$1").replace(/\w+: undefined|, /g, "");
  const reread = outcomeOf(() => parser.parse(text, OPTIONS));
  return difference({ parse: withoutOffsets(show(value)), [`printed as ${show(text)}`]: withoutOffsets(reread) });
}

/**
 * What must hold of every grammar. `check` gets the parsers of the law's `builds`, one input and all the inputs, and describes any
 * breach. A build that crashes or does not compile is a breach too, as is a grammar that only some builds accept.
 * A batch must give `fewestComparisons`: one for each input that is compared or, without `check`, for each grammar.
 */
export const LAWS = {
  "parse gives the verdict and the value of the reference interpreter": followsReference("parse", 700),
  "scan finds what the reference interpreter finds": followsReference("scan", 200),
  "values and errors are the same without optimisation and memoisation": agreesWithUsual("unoptimised"),
  "values and errors are the same with every rule memoised": agreesWithUsual("memoised"),
  "values and errors are the same with rules split into tiny functions": agreesWithUsual("split"),
  "toJSON() of full results is the plain result": agreesWithUsual("restyled"),

  "no message contradicts itself": {
    builds: ["usual"],
    fewestComparisons: 300,
    check({ usual }, grammar, input) {
      // An alternative that can never be chosen is listed like any other.
      if (usual.warnings.includes("shadowed-alternative")) return NOT_COMPARED;
      // Where several skips may come next, the parser cannot tell from one character that a lookahead was in the way.
      const hasSeveralSkips = hasKind(grammar, "forcing") || grammar.rules.some(({ skip }) => skip);
      if (hasSeveralSkips && hasKind(grammar, "lookahead")) return NOT_COMPARED;
      const isTest = ({ kind, keyword }) => keyword || ["lookahead", "end", "lineEnd", "regex"].includes(kind);
      return contradiction(
        usual,
        input,
        OPTIONS,
        grammar.rules.some(({ body }) => descendants(body).some(isTest)),
      );
    },
  },

  "print gives a text that parses to the same value, or a PrintError": {
    builds: ["printing"],
    fewestComparisons: 100,
    check({ printing }, _grammar, input) {
      const parsed = input.length <= LONGEST_PRINTED && printing.safeParse(input, OPTIONS);
      return parsed?.ok ? readsBack(printing, parsed.value, () => printing.print(parsed.value, OPTIONS)) : NOT_COMPARED;
    },
  },
  "a printer without the search refuses nothing that the search can write": {
    builds: ["printing", "searching"],
    fewestComparisons: 10,
    check({ printing, searching }, _grammar, input) {
      const parsed = !printing.hasSearch && input.length <= LONGEST_PRINTED && printing.safeParse(input, OPTIONS);
      if (!parsed?.ok) return NOT_COMPARED;
      const [compiled, searched] = [printing, searching].map(({ print }) =>
        outcomeOf(() => print(parsed.value, OPTIONS)),
      );
      return compiled.includes("PrintError")
        ? difference({ compiled: "refuses", search: searched.includes("PrintError") ? "refuses" : searched })
        : undefined;
    },
  },
  "reprint gives a text for the value of another text, and the same text for its own": {
    builds: ["printing"],
    fewestComparisons: 100,
    check({ printing }, _grammar, input, inputs) {
      const valid = inputs.filter((each) => each.length <= LONGEST_PRINTED && printing.safeParse(each, OPTIONS).ok);
      const own = printing.safeParse(input, OPTIONS);
      if (!own.ok || valid.length === 0) return NOT_COMPARED;
      const value = printing.parse(valid[input.length % valid.length], OPTIONS);
      return (
        difference({ text: show(input), reprint: outcomeOf(() => printing.reprint(input, own.value, OPTIONS)) }) ??
        readsBack(printing, value, () => printing.reprint(input, value, OPTIONS))
      );
    },
  },
  "the output passes the strictest TypeScript": { builds: ["usual", "typed"], fewestComparisons: 15 },
  "so does the output with %editor": { builds: ["editor", "typedEditor"], fewestComparisons: 15 },
  "parseTree is lossless, and its first error is that of parse": {
    builds: ["editor"],
    fewestComparisons: 700,
    check: ({ editor }, _grammar, input) => orCrash(() => treeFault(editor, input, OPTIONS)),
  },
  "complete offers each literal of a valid text": {
    builds: ["editor"],
    fewestComparisons: 50,
    check: ({ editor }, grammar, input) =>
      orCrash(() => {
        editor.complete(input, input.length, OPTIONS);
        if (!editor.safeParse(input, OPTIONS).ok || readsAhead(grammar)) return NOT_COMPARED;
        // A caseless literal is offered as the grammar spells it, and a class before it may take that but not the other case.
        const literals = tokensOf(editor, input, editor.parseTree(input, OPTIONS)).filter(
          ({ terminal, start, end }) => terminal === "literal" && !/[A-Z]/.test(input.slice(start, end)),
        );
        // In the middle of a word, what comes before may look like a keyword.
        const hasKeywords = grammar.rules.some(({ body }) => descendants(body).some(({ keyword }) => keyword));
        const isInWord = (at) => at > 0 && /^\w\w/.test(input.slice(at - 1));
        const mayEndKeyword = ({ start, end }) => hasKeywords && (isInWord(start) || isInWord(end));
        const missed = literals.find(
          (token) => !mayEndKeyword(token) && !isOffered(editor.complete(input, token.start, OPTIONS), input, token),
        );
        return missed && `nothing offers the token at ${missed.start}`;
      }),
  },
  "any cutting of a stream gives the items or the error of parse": {
    builds: ["usual"],
    fewestComparisons: 15,
    async check({ usual }, grammar, input) {
      if (!grammar.streams) return NOT_COMPARED;
      const parse = outcomeOf(() => usual.parse(input, OPTIONS));
      // A stream does not recover.
      if (parse.startsWith("fails") && hasKind(grammar, "recover")) return NOT_COMPARED;
      for (const chunks of cuttingsOf(input)) {
        const parseStream = await streamed(usual, chunks);
        // A stream cannot tell whether a mark that it has not yet seen closed ever will be.
        const withoutRemark = (outcome) => outcome.replace(/; the .* is not closed$/s, "");
        if (withoutRemark(parseStream) === withoutRemark(parse)) continue;
        const cuts = JSON.stringify(chunks.map((chunk) => (typeof chunk === "string" ? chunk : [...chunk])));
        return difference({ parse, [`parseStream ${cuts}`]: parseStream });
      }
    },
  },
};

/** Samples, each `{ grammar, inputs }`, that are compiled together and once for each build. */
export function batchOf(samples) {
  const built = new Map();
  const checkAs = (change) => checkEach(samples.map(({ grammar }, index) => sourceOf(change(grammar), `g${index}`)));
  const checked = new Map();
  const check = (change?) =>
    checked.get(change) ?? checked.set(change, checkAs(change ?? ((grammar) => grammar))).get(change);
  const build = (name) => {
    if (!built.has(name)) built.set(name, BUILDS[name](check));
    return built.get(name);
  };
  return { samples, build };
}

/** Describes a grammar that some builds accept and others reject. */
function differenceInAcceptance(builds, results) {
  if (results.every(({ rejected }) => rejected) || !results.some(({ rejected }) => rejected)) return undefined;
  // Whether a declared type fits depends on the style of results, and so do TypeScript's own limits.
  const isAboutTypes = ({ message }) => /yields an array|excessively deep/.test(message);
  if (results.every(({ rejected = [] }) => rejected.every(isAboutTypes))) return undefined;
  const verdictOf = ({ rejected }) =>
    rejected ? `rejects: ${rejected.map(({ message }) => message).join(" / ")}` : "accepts";
  return builds.map((name, at) => `${name} ${verdictOf(results[at])}`).join("\n");
}

/**
 * How many `comparisons` the batch gave, and its `breaches`: for each sample that breaks the law,
 * `{ grammar, input, problem }` with the shortest such input.
 */
export async function tryLaw({ builds, check }, { samples, build }) {
  const results = [];
  for (const name of builds) results.push(await build(name));
  const breaches = [];
  let comparisons = 0;
  for (const [index, { grammar, inputs }] of samples.entries()) {
    const own = results.map((each) => each[index]);
    const problem = own.find(({ error }) => error)?.error ?? differenceInAcceptance(builds, own);
    if (problem) breaches.push({ grammar, problem });
    if (problem || own.some(({ rejected }) => rejected)) continue;
    if (!check) {
      comparisons++;
      continue;
    }
    const parsers = Object.fromEntries(builds.map((name, at) => [name, own[at].parser]));
    const problemWith = async (input) => {
      const outcome = await check(parsers, grammar, input, inputs);
      return outcome === NOT_COMPARED ? undefined : outcome;
    };
    const outcomes = await Promise.all(
      unlessEndless(() => inputs.map((input) => check(parsers, grammar, input, inputs))),
    );
    if (outcomes.length < inputs.length) {
      breaches.push({ grammar, problem: `${outcomes[0]} on ${show(inputs)}` });
      continue;
    }
    comparisons += outcomes.filter((each) => each !== NOT_COMPARED).length;
    const [input] = inputs.filter((_, at) => typeof outcomes[at] === "string").sort((a, b) => a.length - b.length);
    if (input !== undefined) {
      const shortest = await shortened(input, problemWith);
      breaches.push({ grammar, input: shortest, problem: await problemWith(shortest) });
    }
  }
  return { breaches, comparisons };
}

async function shortened(input, problemWith) {
  const characters = [...input];
  for (const length of [8, 3, 2, 1]) {
    for (let at = 0; at + length <= characters.length; at++) {
      const shorter = characters.toSpliced(at, length).join("");
      if (await problemWith(shorter)) return shortened(shorter, problemWith);
    }
  }
  return input;
}
