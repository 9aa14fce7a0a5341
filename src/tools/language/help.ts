/** What hover and completion say of a word of the language. */
export interface Help {
  readonly usage: string;
  readonly text: string;
}

/** Each entry's word is the first of its usage. */
function table(...entries: (readonly [usage: string, text: string])[]): ReadonlyMap<string, Help> {
  return new Map(entries.map(([usage, text]) => [/^[@%$]?\w+/.exec(usage)?.[0] ?? "", { usage, text }]));
}

export const DIRECTIVE_HELP = table(
  ["%start a, b;", "The rules at which a caller may start. The first is the default, and `*` means all."],
  ["%skip e;", "What is skipped between tokens: by default `[ \\t\\r\\n]`, and with `none` nothing."],
  ["%wordChars [class];", "The characters that may not touch a keyword."],
  ["%literals drop;", "With `drop`, a literal or keyword in a sequence yields nothing. The default is `keep`."],
  [
    "%results full;",
    "With `full`, results are `ParseResults`, which hold both items and names. The default is `plain`.",
  ],
  ["%spans;", "Adds `span: { start, end }` to every record."],
  ["%tagField kind;", "The field that holds a `#Tag`. The default is `type`."],
  ["%context Type;", "The type of `$context`, which the caller passes to `parse`."],
  ["%locals create;", "Each call of the parser begins with `create(text, options)`, whose result is `$locals`."],
  ["%untyped;", "This file's code is not type-checked, and its actions yield `unknown`."],
  ["%codeUnits;", "A class or `.` matches one UTF-16 unit, not one code point."],
  ["%code { … }", "TypeScript for the top of the module: imports, types and functions."],
  ['%import "./a.gram" as prefix;', "Makes the rules of another file available, with `as` under a prefix."],
  ["%editor;", "Also exports `parseTree`, `complete` and `highlight`, which take any text."],
  ["%printer;", "Also exports `print`, which turns a value back into text."],
  ["%stream;", "Also exports `parseStream`, which yields the items of the start rule as they arrive."],
  [
    '%test rule "input" => json;',
    "An example with its result. Without `=>` it only has to match, and with `fails` it must not.",
  ],
);

export const ANNOTATION_HELP = table(
  ["@token name = … ;", "Each alternative is one token: nothing is skipped inside, and it yields its text."],
  ["@combine name = … ;", "Each alternative is one token, and yields its strings joined."],
  ["@text name = … ;", "Each alternative yields the text that it matched."],
  ["@group name = … ;", "The rule yields one item: the array of its items."],
  [
    "@dict name = … ;",
    "The rule yields one object, from records with `key` and `value`. `@dict(all)` keeps every value of a key.",
  ],
  ["@skip(e) name = … ;", "What is skipped in this rule's own body, or `none`."],
  ['@label("a date") name = … ;', "What parse errors call the rule."],
  ["@override name = … ;", "Replaces an imported rule, also where the imported file uses it."],
  ["@effects name = … ;", "The rule's actions have effects, and run exactly once each time their alternative matches."],
  ["@throws name = … ;", "The rule's actions may throw, so none is left out even if its result is unused."],
  ["@memo name = … ;", "Always keeps a memo table of the rule's results."],
  ["@allow(code) name = … ;", "Silences these warnings in this rule."],
  ["@highlight(function) name = … ;", "How an editor shows the tokens of this rule."],
  ["@print(fn) name = … ;", "A function that gives the text for a value of this rule, for `%printer`."],
);

export const BUILTIN_HELP = table(
  ["@group(e)", "One item: the array of the items of `e`, or the record if it has names or a tag."],
  ["@ungroup(e)", "Each member of the array that `e` yields, as an item of its own."],
  [
    "@dict(e, all)",
    "One object, from records with `key` and `value`. The last duplicate wins; with `all`, each key has an array.",
  ],
  ["@text(e)", "The text that `e` matched."],
  ["@token(e)", "The text that `e` matched, with nothing skipped inside."],
  ["@combine(e)", "The strings that `e` yields, joined, with nothing skipped inside."],
  ["@located(e)", "`{ start, end, value }` for the match of `e`."],
  [
    '@list(e, ",", trailing)',
    "One or more of `e` with separators, which yield nothing. With `trailing`, a separator may end it.",
  ],
  ["@longest(a | b)", "Tries every alternative, and takes the one that ends furthest."],
  ["@anyOrder(a b? c*)", "The elements in any order, each as often as its suffix allows."],
  [
    "@skipTo(target, over)",
    "The text up to where `target` next begins. It steps over each match of `over`, if that is given.",
  ],
  ["@same(name)", "The text of an earlier name, again."],
  ["@glue", "For the printer: no space here."],
  ["@space", "For the printer: a space here, and no line break."],
  ["@softLine", "For the printer: a space here, or a line break if the brackets around it do not fit on a line."],
  ["@newLine", "For the printer: a line break here."],
  ["@prefer", "For the printer: choose this alternative, or write this optional part, where the value allows."],
  ["@restOfLine", "All up to the line break, which may be nothing."],
  ["@lineStart", "Matches at the start of a line."],
  ["@lineEnd", "A line break, or the end of the input."],
  ["@end", "The end of the input."],
  ["@empty", "Always matches, and consumes nothing."],
  ["@skipping(skip, e)", "Matches `e`, and the rules that it calls, with another skip or with `none`."],
  ['@infix(operand, left "*", left "+")', "Operators by precedence, the tightest level first."],
  [
    "@indented(e)",
    "A block: one or more of `e`, each on a line of its own and all indented further than the line before.",
  ],
  ["@aligned", "Steps to the next line, and matches if that begins in the column of the enclosing block."],
  ["@commit", "If the rest of this sequence fails, so does the parse."],
  ['@error("message")', "Fails, with this message if nothing gets further."],
  ['@recover(e, ";")', "Reports an error in `e`, and goes on after the second argument."],
  ["@super", "In a rule marked `@override`, the rule that it replaces."],
);

export const FIXITY_HELP = table(
  ['left "-"', "Binary operators that group to the left: `a - b - c` is `(a - b) - c`."],
  ['right "^"', "Binary operators that group to the right: `a ^ b ^ c` is `a ^ (b ^ c)`."],
  ['none "<"', "Binary operators that cannot follow one another."],
  ['chain "<"', "Binary operators whose run yields one flat array."],
  ['prefix "-"', "Operators before their operand."],
  ['postfix "!"', "Operators after their operand."],
);

/** What an action sees besides names. A condition sees only `$context` and `$locals`. */
export const VARIABLE_HELP = table(
  ["$value", "What the alternative would yield without the action."],
  ["$text", "The text that the alternative matched."],
  ["$start", "The offset at which the match begins."],
  ["$end", "The offset at which the match ends."],
  ["$context", "The caller's option `context`."],
  ["$locals", "What the function of `%locals` made for this call of the parser."],
  ["$fail(message)", "Ends the parse with an error at this match."],
);
