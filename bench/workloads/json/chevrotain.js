import { EmbeddedActionsParser } from "chevrotain";
import { decode, put } from "../lib/actions.js";
import { skipped, token, toParse } from "../lib/chevrotain.js";

const Text = token("Text", /"[^"\\\x00-\x1f]*(?:\\(?:["\\/bfnrt]|u[0-9a-fA-F]{4})[^"\\\x00-\x1f]*)*"/);
const Num = token("Num", /-?(?:0|[1-9]\d*)(?:\.\d+)?(?:[eE][+-]?\d+)?/);
const Comma = token("Comma", ","),
  Colon = token("Colon", ":");
const LBrace = token("LBrace", "{"),
  RBrace = token("RBrace", "}");
const LBracket = token("LBracket", "["),
  RBracket = token("RBracket", "]");
const True = token("True", "true"),
  False = token("False", "false"),
  Null = token("Null", "null");
const tokens = [
  skipped("Space", /[ \t\n\r]+/),
  Text,
  Num,
  Comma,
  Colon,
  LBrace,
  RBrace,
  LBracket,
  RBracket,
  True,
  False,
  Null,
];

class JsonParser extends EmbeddedActionsParser {
  constructor() {
    super(tokens);
    const $ = this;
    const values = [
      // built once, not on every call
      { ALT: () => decode($.CONSUME(Text).image.slice(1, -1)) },
      { ALT: () => +$.CONSUME(Num).image },
      { ALT: () => $.SUBRULE($.object) },
      { ALT: () => $.SUBRULE($.array) },
      { ALT: () => ($.CONSUME(True), true) },
      { ALT: () => ($.CONSUME(False), false) },
      { ALT: () => ($.CONSUME(Null), null) },
    ];
    $.RULE("start", () => $.OR(values));
    $.RULE("object", () => {
      const object = {};
      $.CONSUME(LBrace);
      $.MANY_SEP({
        SEP: Comma,
        DEF: () => {
          const key = decode($.CONSUME(Text).image.slice(1, -1));
          $.CONSUME(Colon);
          put(object, key, $.SUBRULE($.start));
        },
      });
      $.CONSUME(RBrace);
      return object;
    });
    $.RULE("array", () => {
      const items = [];
      $.CONSUME(LBracket);
      $.MANY_SEP({
        SEP: Comma,
        DEF: () => {
          items.push($.SUBRULE($.start));
        },
      });
      $.CONSUME(RBracket);
      return items;
    });
    this.performSelfAnalysis();
  }
}

export const parse = toParse(tokens, new JsonParser());
