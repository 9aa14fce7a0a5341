import { expect, test } from "vitest";
import { diagnosticsOf, testPositions } from "../checks/support.js";

const RULES = '\na = "a" ; b = "b" ; sign = "-" ; keyword = `if` | `end` ;';

/** Each habit, with the spelling that its message gives. */
const HABITS = {
  's = a ‸+ "=" + b ;': "`a b`",
  "s = x:a? ‸+ b ;": "`a b`",
  "s = a\n  ‸+ b ;": "`a b`",
  's = a‸+"="+b ;': "`a b`",
  "s = @group([a-z]+ ‸+ b) ;": "`a b`",
  "s = a ‸& b & sign ;": "`@anyOrder(a b)`",
  "s = a‸&b ;": "`@anyOrder(a b)`",
  "s = a‸[1, ...] ;": "`a+`",
  "s = a‸[...] ;": "`a*`",
  "s = a‸[..., 3] ;": "`a{0,3}`",
  "s = (a b)‸[2,4] ;": "`a{2,4}`",
  "s = a‸[3] ;": "`a{3}`",
  "s = a‸[...:b] ;": "`(!b a)*`",
  's = "<" .*‸? ">" ;': "`(!end .)*`",
  "s = a+‸? b ;": "`(!end a)+`",
  "s = a?‸? b ;": "`(!end a)?`",
  "s = a{1,3}‸? b ;": "`(!end a){1,3}`",
  "s = [a-z]+‸+ ;": "`[a-z]+`",
  "s = a*‸+ ;": "`a*`",
  "s = (‸~`end` [a-z]+)* `end` ;": "`!`end``",
  "s = '\"' (‸~'\"' .)* '\"' ;": "`!'\"'`",
  "s = ‸~keyword [a-z]+ ;": "`!keyword`",
  "s = '\"' ‸~[\"]* '\"' ;": '`[^"]`',
  's = "#" ‸~[\\r\\n]* ;': "`[^\\r\\n]`",
  "s = a ‸... b ;": "`@skipTo(b) b`",
  "s = ‸[a-z|A-Z] ;": "`[a-zA-Z]`",
  "s = x:a => ‸{ y: x } ;": "`=> ({ … })`",
  "s = ‸[ a ] b ;": "`a?`",
  "s = ‸[sign] b ;": "`sign?`",
  's = a ‸["," b] ;': '`("," b)?`',
  "s = ‸[:alpha:]+ ;": "`[a-zA-Z]`",
  "s = ‸[#x20#x9] ;": "`[\\u{20}\\u{9}]`",
  "s = a ‸#x20 ;": '`"\\u{20}"`',
  "s = ('a'‸..'z')+ ;": "`[a-z]`",
  's = "0" ‸.. "9" ;': "`[0-9]`",
  's = "0"‸..."9" ;': "`[0-9]`",
  's = a ‸... ";" ;': "`@skipTo(b) b`",
  's = a‸("key") b ;': "`key:`",
  's = a‸("keys*") ;': "`keys[]:`",
  's = ‸"\\d+" ;': "`/\\d+/`",
  's = ‸"[a-z]+" ;': "`/[a-z]+/`",
  '%skip " " ‸+ "#"; s = a ;': "`a b`",
};

const MEANT = [
  "s = a+ b+ &a ![b] (a | b)+ sign + ;",
  "s = [a-z]+[0-9]+ | a+b+ | & a b ;",
  "s = [0-9]{2}? [0-9]{2}+ (a+)? ;",
  's = "0"[01] a [1,2] "1"[0] [.] ;',
  's = (~"," a)* ~","? | (~"," a)* "," b | (~"\\\\" .)* ;',
  "s = clause<a> ; clause<keyword> = ~keyword b ;",
  `s = ["'] ['"'] ["\\\\"] [ab] [a] [ _] [+|*] [^"a"] abc ; abc = [abc] ;`,
  's = . . . | "a" .* | "b".."a" | a ("b") | "\\\\d" ;',
  "s = x:a ...b => { outer: for (;;) return x; } ;",
  "@allow(other-notation) s = a + b ;",
];

testPositions(
  "other-notation",
  [...Object.keys(HABITS), ...MEANT, "s = ‸~a ‸+ b ;"].map((text) => text + RULES),
);

test("each warning gives the right spelling", async () => {
  const results = await diagnosticsOf(Object.keys(HABITS).map((text) => text.replace("‸", "") + RULES));
  const fixes = results.map((found) => found.find(({ code }) => code === "other-notation")?.fix);
  expect(fixes).toEqual(Object.values(HABITS).map((spelling) => expect.stringContaining(spelling)));
});

test("a warning hides no error", async () => {
  const [found] = await diagnosticsOf(['s = x:~("a" + "b") ;']);
  expect(found.map(({ code }) => code)).toEqual(["empty-name", "other-notation"]);
});

const ERRORS = {
  "s = a * 3 ;": "`a{3}`",
  "s = a * (2, 4) ;": "`a{2,4}`",
  "s = 1*a ;": "`a+`",
  "s <<= a ;": "`name = … ;`",
  "s = a => lambda t: t ;": "`$value`",
  's = @list(a, delim=",") ;': "the value alone",
  "s = a.set_parse_action(b) ;": "`a => action`",
  "s = a || b ;": "`a | b`",
  "s = a % b ;": "`@list(a, b)`",
  "s = (?:a b) ;": "`(a b)`",
  "s = (?!a) b ;": "`!a`",
  "s = \\d+ ;": "`[\\d]`",
  "s = a.suppress() ;": "`~a`",
  "s = [[:alpha:]]+ ;": "`[a-zA-Z]`",
  "s = [[:digit:]_] ;": "`[0-9]`",
  "s = limit<255> ;": '`limit<"255">`',
  "s = Optional(a) ;": "`a?`",
  "s = pp.Group(a) ;": "`@group(a)`",
  "s = /(?P<n>a)/ ;": "`(?<name>…)`",
  "s = /(?<n>a)(?P=n)/ ;": "`\\k<name>`",
  "s = /(?i)a/ ;": "`/…/i`",
  "s = /a\\Z/ ;": "`@end`",
  "s = /a{,3}/ ;": "`{0,n}`",
  "s = /[[:space:]]/ ;": "`[\\s]`",
  "s = /\\\\A{/ ;": "need a backslash",
  's = @infix(a, chain "&&" => "AND") ;': '`("&&" => "AND")`',
  "s = a => Math.PI ;": "put it in parentheses: `=> (Math.PI)`",
  "s = a => Date.now ;": "put it in parentheses: `=> (Date.now())`",
  "s = a => Map ;": "put it in parentheses: `=> (new Map($value))`",
  ...Object.fromEntries(
    [
      "-n",
      "n + n",
      "$value.trim()",
      "[n]",
      "new Set(n)",
      "!n",
      "n ? 1 : 2",
      "n || 1",
      "1n",
      "`${n}`",
      "(n) * 2",
      "n / 2",
    ].map((code) => [`s = n:a => ${code} ;`, "put it in parentheses"]),
  ),
};

test("an error that comes from a habit gives the right spelling", async () => {
  const results = await diagnosticsOf(Object.keys(ERRORS).map((text) => text + RULES));
  const fixes = results.map((found) => found.find(({ severity }) => severity === "error")?.fix);
  expect(fixes).toEqual(Object.values(ERRORS).map((spelling) => expect.stringContaining(spelling)));
});
