import { posixClassFix } from "../syntax/hints.js";

/** Syntax of Python's and Perl's regexes, tried on a source whose escaped backslashes are gone. */
const DIALECTS: readonly (readonly [pattern: RegExp, fix: string])[] = [
  [/\(\?P</, "write `(?<name>…)` for `(?P<name>…)`"],
  [/\(\?P=/, "write `\\k<name>` for `(?P=name)`"],
  [/\(\?#/, "put the comment outside the regex, as `/* … */`"],
  [/\(\?[a-zA-Z]*x[a-zA-Z]*[:)]/, "there is no verbose mode, so remove the spaces and comments, or use several rules"],
  [/\(\?[aiLmsu-]+[:)]/, "put flags after the regex, as in `/…/i`"],
  [/\(\?\(/, "there is no conditional group, so write a choice, as in `a b | c`"],
  [/\(\?>|(?<!\\)[*+?}]\+/, "write this part outside the regex, where a repetition gives nothing back"],
  [/\\A/, "write `(?<![^])` for `\\A`, or leave it out: a regex matches only where the parser is"],
  [/\\[Zz]/, "write `(?![^])` for the end of the input, or `@end` after the regex"],
  [/(?<!\\)\{,\d+\}/, "write `{0,n}` for `{,n}`"],
  [/\\[UN]|\\x\{/, "write a character's code as `\\u{1F600}`"],
  [/\\[ae]|\\0\d/, "write a character's code as `\\x1b`"],
  [/\\h/, "write `[ \\t]` for `\\h`"],
  [/(?<!\\)\[\^?\]/, "write `\\]` for a bracket in a class, even at its start"],
  [/\[[^\]]*\\[dsw]-[^\]]/i, "write `\\-` for a hyphen in a class"],
];

/** What to write instead, if an invalid regex is in another dialect. */
export function dialectFix(source: string): string | undefined {
  const plain = source.replaceAll("\\\\", "_");
  return posixClassFix(plain) ?? DIALECTS.find(([pattern]) => pattern.test(plain))?.[1];
}
