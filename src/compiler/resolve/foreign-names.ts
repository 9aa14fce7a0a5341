const SPELLINGS: readonly (readonly [names: string, spelling: string])[] = [
  ["Optional Opt", "a?"],
  ["ZeroOrMore", "a*"],
  ["OneOrMore", "a+"],
  ["Group", "@group(a)"],
  ["Suppress", "~a"],
  ["Combine", "@combine(a)"],
  ["Dict", "@dict(a)"],
  ["Literal", '"if"'],
  ["CaselessLiteral", '"if"i'],
  ["Keyword", "`if`"],
  ["CaselessKeyword", "`if`i"],
  ["Word", "[a-z]+"],
  ["CharsNotIn", "[^a-z]+"],
  ["Regex", "/…/"],
  ["QuotedString quoted_string", "std.quotedString"],
  ["DelimitedList delimited_list delimitedList", '@list(a, ",")'],
  ["one_of oneOf", '"a" | "b"'],
  ["SkipTo", "@skipTo(a)"],
  ["NotAny", "!a"],
  ["FollowedBy", "&a"],
  ["original_text_for originalTextFor $", "@text(a)"],
  ["rest_of_line restOfLine", "@restOfLine"],
  ["LineEnd line_end lineEnd", "@lineEnd"],
  ["StringEnd string_end EOF EOI", "@end"],
  ["Empty empty ε", "@empty"],
  ["set_results_name setResultsName", "name:a"],
  ["set_parse_action setParseAction add_parse_action addParseAction", "a => action"],
  ["set_name setName", '@label("…")'],
  ["alphas", "[a-zA-Z]"],
  ["nums", "[0-9]"],
  ["alphanums", "[a-zA-Z0-9]"],
];

/** What to write for a name that pyparsing or another notation has built in, also as `pp.Group` or `rule.set_name`. */
export function fixForForeignName(name: string): string | undefined {
  const bare = name.slice(name.lastIndexOf(".") + 1);
  if (name.startsWith("std.") && name === `std.${bare}`) return undefined;
  const spelling = SPELLINGS.find(([names]) => names.split(" ").includes(bare))?.[1];
  return spelling && `define it, or write ${spelling.includes("`") ? `\`\` ${spelling} \`\`` : `\`${spelling}\``}`;
}
