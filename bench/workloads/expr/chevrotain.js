import { EmbeddedActionsParser } from "chevrotain";
import { category, skipped, token, toParse } from "../lib/chevrotain.js";

// Operators of one level share a token category, so a level needs no OR.
const LEVELS = ["Or", "And", "Equality", "Comparison", "Sum", "Product"].map(category);
const [Or, And, Equality, Comparison, Sum, Product] = LEVELS;
const Prefix = category("Prefix");
const operator = (text, ...categories) => token(text, text, { categories });
const Name = token("Name", /[a-zA-Z_]\w*/),
  Num = token("Num", /\d+(?:\.\d+)?/);
const Open = token("Open", "("),
  Close = token("Close", ")"),
  Comma = token("Comma", ",");
const Assign = token("Assign", "="),
  Semicolon = token("Semicolon", ";"),
  Caret = token("Caret", "^");
const tokens = [
  skipped("Space", /[ \t\n\r]+/),
  skipped("Comment", /\/\/[^\n]*/),
  Name,
  Num,
  operator("||", Or),
  operator("&&", And),
  operator("==", Equality),
  operator("!=", Equality),
  ...["<=", ">=", "<", ">"].map((text) => operator(text, Comparison)),
  operator("+", Sum),
  operator("-", Sum, Prefix),
  operator("!", Prefix),
  ...["*", "/", "%"].map((text) => operator(text, Product)),
  Open,
  Close,
  Comma,
  Assign,
  Semicolon,
  Caret,
  Prefix,
  ...LEVELS,
];

class ExprParser extends EmbeddedActionsParser {
  constructor() {
    super(tokens, { maxLookahead: 1 });
    const $ = this;
    $.RULE("start", () => {
      const statements = [];
      $.MANY(() => {
        const name = $.CONSUME(Name).image;
        $.CONSUME(Assign);
        statements.push({ name, value: $.SUBRULE($.disjunction) });
        $.CONSUME(Semicolon);
      });
      return statements;
    });

    const prefixes = [
      // alternatives are built once, not on every call
      { ALT: () => ({ op: $.CONSUME(Prefix).image, operand: $.SUBRULE($.prefix) }) },
      { ALT: () => $.SUBRULE($.power) },
    ];
    const level = (name, Operator, operand) =>
      $.RULE(name, () => {
        let left = $.SUBRULE(operand);
        $.MANY(() => {
          left = { op: $.CONSUME(Operator).image, left, right: $.SUBRULE2(operand) };
        });
        return left;
      });
    $.RULE("prefix", () => $.OR(prefixes));
    level("product", Product, $.prefix);
    level("sum", Sum, $.product);
    level("comparison", Comparison, $.sum);
    level("equality", Equality, $.comparison);
    level("conjunction", And, $.equality);
    level("disjunction", Or, $.conjunction);

    const callArguments = () => {
      const args = [];
      $.CONSUME(Open);
      $.MANY_SEP({
        SEP: Comma,
        DEF: () => {
          args.push($.SUBRULE($.disjunction));
        },
      });
      $.CONSUME(Close);
      return args;
    };
    const atoms = [
      {
        ALT: () => {
          const callee = $.CONSUME(Name).image;
          const args = $.OPTION(callArguments);
          return args === undefined ? callee : { callee, args };
        },
      },
      { ALT: () => +$.CONSUME(Num).image },
      {
        ALT: () => {
          $.CONSUME2(Open);
          const inner = $.SUBRULE2($.disjunction);
          $.CONSUME2(Close);
          return inner;
        },
      },
    ];
    const exponent = () => ($.CONSUME(Caret), $.SUBRULE($.power));
    $.RULE("power", () => {
      const left = $.OR(atoms);
      const right = $.OPTION2(exponent);
      return right === undefined ? left : { op: "^", left, right };
    });
    this.performSelfAnalysis();
  }
}

export const parse = toParse(tokens, new ExprParser());
