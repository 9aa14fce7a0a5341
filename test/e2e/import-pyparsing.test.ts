// Grammars that other people wrote, held to pyparsing itself. They come from Debian's python-pyparsing-doc and python3-pydot.
import { cpSync, existsSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { compileAll } from "../../src/node/compile.js";
import { corpusFiles, describeCorpus } from "../support/corpora.js";
import { load, loadAll } from "../support/parsers.js";
import { project } from "../support/project.js";
import { compare, oracle, PYTHONS, versionIn } from "../support/pyparsing.js";
import { strictErrors } from "../support/strict.js";

const FOLDER = "/usr/share/doc/python-pyparsing-doc/examples";

/** Those that convert with no TODO. */
const WHOLE = `
  antlr_grammar:grammarDef apicheck:apiRef commasep:ppc.comma_separated_list dictExample:datatable dictExample2:datatable
  greeting:greet greetingInGreek:greet greetingInKorean:greet groupUsingListAllMatches:grammar holaMundo:saludo
  idlParse:CORBA_IDL_BNF jsonParser:jsonObject left_recursion:expr listAllMatches:letters lua_parser:lua_script
  nested:mathExpr oc:program pgn:pgnGrammar protobuf_parser:parser rosettacode:code
  searchparser:SearchQueryParser().parser().__self__ select_parser:select_stmt simpleArith:expr simpleSQL:simpleSQL`;

/** Those with actions of their own. */
const IN_PART = `
  LAparser:equation TAP:tapOutputParser bigquery_view_parser:BigQueryViewParser._get_parser btpyparse:bibfile
  builtin_parse_action_demo:nums chemicalFormulas:formula datetimeParseActions:date_expr decaf_parser:stmt
  delta_time:time_expression dfmparse:object_definition ebnftest:ebnf_parser eval_arith:comp_expr fourFn:BNF
  httpServerLogParser:logLineBNF invRegex:parser lucene_grammar:expression mozillaCalendarParser:calendars
  number_words:numeric_expression numerics:decimal one_to_ninety_nine:numeric_expression parsePythonValue:listItem
  parseTabularData:row pythonGrammarParser:bnf rangeCheck:dateExpr romanNumerals:romanNumeral sexpParser:sexp
  shapes:shapeExpr simpleBool:boolExpr sql2dot:defs stackish:item wordsToNum:test_expr`;

const listed = (text) => text.trim().split(/\s+/);

/** Each text, its first half, and the text with a space for its middle character. */
const withDamaged = (texts) =>
  texts.flatMap((text) => {
    const half = text.slice(0, text.length >> 1);
    return [text, half, `${half} ${text.slice(half.length + 1)}`].map((each) => each.toWellFormed());
  });

/** Each step has a process of its own, since programs change pyparsing's settings. */
async function convertExample(example, folder) {
  const [name, expression] = example.split(":");
  const [runner, pyparsing] = [0, 1].map(() => oracle(PYTHONS.at(-1).python, folder));
  try {
    const [own, conversion] = await Promise.all([
      runner.textsOf(`${folder}/${name}.py`),
      pyparsing.convert(`${folder}/${name}.py`, expression),
    ]);
    const texts = withDamaged(own.slice(0, 40));
    return { example, conversion, texts, outcomes: await conversion.outcomesOf(texts, 2) };
  } finally {
    runner.close();
    pyparsing.close();
  }
}

describe.skipIf(PYTHONS.length === 0 || !existsSync(FOLDER))("pyparsing's examples (skipped without them)", () => {
  test("give pyparsing's results on their own test strings, and compile strictly", { timeout: 900_000 }, async () => {
    const folder = project().path("examples");
    cpSync(FOLDER, folder, { recursive: true });
    const examples = [];
    for (const each of [...listed(WHOLE), ...listed(IN_PART)]) examples.push(await convertExample(each, folder));

    const parsers = await loadAll(examples.map(({ conversion }) => conversion.text));
    for (const [index, { example, conversion, texts, outcomes }] of examples.entries()) {
      const { accepted, difference } = compare(parsers[index], texts, outcomes, conversion.version);
      expect.soft(difference, example).toBeUndefined();
      expect.soft(accepted, example).toBeGreaterThan(0);
    }
    const whole = examples.filter(({ conversion }) => conversion.todos.length === 0);
    expect(whole.map(({ example }) => example)).toEqual(listed(WHOLE));

    const sources = examples.map(({ conversion }, index) => ({ text: conversion.text, file: `g${index}.gram` }));
    const results = await compileAll(sources, { runtime: "shared" });
    expect(results.filter(({ ok }) => !ok).flatMap(({ diagnostics }) => diagnostics)).toEqual([]);
    expect(strictErrors(results.flatMap(({ files }) => files))).toEqual([]);
  });
});

describeCorpus("pydot's grammar", () => {
  const python = ["python3", "/usr/bin/python3"].find((each) => versionIn(each, "dot_parser"));

  test.skipIf(!python)(
    "gives pyparsing's results on the DOT corpus (skipped without pydot)",
    { timeout: 900_000 },
    async () => {
      const pyparsing = oracle(python);
      try {
        const conversion = await pyparsing.convert("dot_parser", "graph_definition");
        const texts = corpusFiles("dot").flatMap(({ text }) => text ?? []);
        const outcomes = await conversion.outcomesOf(texts);
        const { accepted, difference } = compare(await load(conversion.text), texts, outcomes, conversion.version);
        expect(difference).toBeUndefined();
        expect(outcomes).not.toContain(null);
        expect(accepted).toBeGreaterThan(texts.length * 0.8);
      } finally {
        pyparsing.close();
      }
    },
  );
});
