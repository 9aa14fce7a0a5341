import { EmbeddedActionsParser } from "chevrotain";
import { decode, put } from "../lib/actions.js";
import { skipped, token, toParse } from "../lib/chevrotain.js";

// Values carry their "=", which saves tokens and makes lexer modes unnecessary.
const Day = token("Day", /\d{4}-\d\d-\d\d/),
  Time = token("Time", /\d\d:\d\d:\d\d\.\d{3}/);
const Level = token("Level", /INFO|DEBUG|WARN|ERROR|TRACE/),
  Thread = token("Thread", /\[[^\]\n]+\]/);
const Name = token("Name", /[a-z_][\w.]*/),
  Colon = token("Colon", ":"),
  Newline = token("Newline", "\n");
const Quoted = token("Quoted", /="[^"\\\n]*(?:\\["\\][^"\\\n]*)*"/);
const Num = token("Num", /=-?\d+(?:\.\d+)?(?=[ \n])/),
  Bare = token("Bare", /=[^ \n"]+/);
const tokens = [skipped("Space", " "), Name, Quoted, Num, Bare, Day, Time, Level, Thread, Colon, Newline];

class LogParser extends EmbeddedActionsParser {
  constructor() {
    super(tokens, { maxLookahead: 1 });
    const $ = this;
    const values = [
      // built once, not on every call
      { ALT: () => $.CONSUME(Bare).image.slice(1) },
      { ALT: () => +$.CONSUME(Num).image.slice(1) },
      { ALT: () => decode($.CONSUME(Quoted).image.slice(2, -1)) },
    ];
    $.RULE("start", () => {
      const entries = [];
      $.MANY(() => {
        entries.push($.SUBRULE($.line));
      });
      return entries;
    });
    $.RULE("line", () => {
      const date = $.CONSUME(Day).image,
        time = $.CONSUME(Time).image,
        level = $.CONSUME(Level).image;
      const thread = $.CONSUME(Thread).image.slice(1, -1),
        logger = $.CONSUME(Name).image;
      const fields = {};
      $.CONSUME(Colon);
      $.MANY(() => {
        put(fields, $.CONSUME2(Name).image, $.OR(values));
      });
      $.CONSUME(Newline);
      return { date, time, level, thread, logger, fields };
    });
    this.performSelfAnalysis();
  }
}

export const parse = toParse(tokens, new LogParser());
