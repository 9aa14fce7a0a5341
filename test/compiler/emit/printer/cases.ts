const raw = String.raw;

const COMMON = raw`
%printer;
@token w = [a-z]+ ;
@token n = [0-9]+ => Number ;
@combine q = ~'"' ([^"\\]+ | ~"\\" ["\\])* ~'"' ;
`;

/** Each has a grammar, then texts. A text is printed as it stands, or as the text that it is paired with. */
const CASES = {
  "tokens in a row": ['s = w "," w ;', ["a,b", "a, b"]],
  "names and dropped literals": ['s = first:w "," rest:w* ;', "a, b c", "a,"],
  "tags and constants": [
    "s = `go` to:w #Go | `stop` #Stop | `on` => true | `nil` => null ;",
    "go a",
    "stop",
    "on",
    "nil",
  ],
  "constants written as code": [
    's = @group(("u" => undefined | "e" => ([]) | "z" => -0 | "i" => Infinity)*) ;',
    "u e z i",
  ],
  "nested groups": ['s = (w | @group(~"(" s ~")"))* ;', "a (b (c) ()) d"],
  "list names": ['s = (ns[]:n | ws[]:w | "-" ws[]:q)* ;', "1 2", "a b", '- "A" b'],
  "an absent list differs from an empty one": ['s = name:w ("(" args:@list(n, ",")? ")")? ;', "f", "f()", "f(1, 2)"],
  "optional results": ["s = n? ;", "", "1"],
  "no result": ['s = ~"a" ~[0-9]{2} ~/x|yy/ ~w? ;', ["a 12 yy b", "a 00 x"]],
  "a name as the result": ['s = "<" v:(n | s) ">" => v ;', ["<<1>>", "<1>"]],
  "a name that is bound twice": ['s = a:n "," a:n ;', ["1, 2", "2, 2"]],
  "a name inside a name": ['s = whole:(key:w "=" n) ;', "a = 1"],
  "a list with items inside a name": ["s = first:(w all[]:n) all[]:q ;", 'a 1 "b"'],
  "a dropped token whose shortest text is forbidden": ["s = !n ~std.signedInteger w ;", ["-1 a", "+0 a"]],
  "no result, where only a longer text has none": [
    '%literals drop; s = ("(" s ")" | "-") | ~"abc" ;',
    ["(abc)", "abc"],
    "-",
  ],
  "an empty token that would take the next": ['s = a:n ~("-" [^a]* "+" | "," "a" "a" "a") ;', "1, a a a"],
  "a token whose shortest text runs into a commit": ['s = a:n ~t ; @token t = "a" @commit "!!" | "a" | "bb" ;', "1 bb"],
  "a list of items in any order, or others": ['s = @list(@anyOrder(n? /a+/) | "+" "b", ",") ;', "+ b", "a 1, + b"],
  "spread rules": ['s = ...pair "!" ; pair = k:w "=" v:n ;', "a = 1 !"],
  parameters: [
    's = a:many<n> b:many<w> ; many<x> = ~"[" @group(@list(x, ",", trailing)?) ~"]" ;',
    ["[1,2,][]", "[1, 2] []"],
  ],
  dicts: ['s = @dict((pair ~";")*) ; pair = key:(w | q) "=" value:n? ;', 'a = 1;\n"__proto__" = 2;\nc =;', ""],
  "dicts of all values": ['s = @dict(pair*, all) ; pair = key:n "=" value:w ;', ["1=a 2=b 1=c", "1 = a\n1 = c\n2 = b"]],
  ungroup: ['s = w @ungroup(list) w ; list = ~"[" @group(n*) ~"]" ;', "a [1 2] b", "a [] b"],
  "located values": ["s = a:@located(w) b:@located(n*) ;", ["  a   1  2", "a 1 2"]],
  "source text": ['s = a:@text(w "=" n) ";" b:(w w => $text) ;', "a  =1; b   c"],
  "names in a token": ['@token s = major:n "." minor:n ("-" tag:w)? ;', "1.20", "1.2-rc"],
  "named groups": [raw`s = /(?<y>\d{4})-(?<m>\d\d)(?:\s*\/(?<d>\d+))?/ ;`, "2024-05", ["2024-05 /7", "2024-05/7"]],
  "the same again": ['s = "<" tag:w ">" inner:s* "</" @same(tag) ">" ;', ["<a><b></b></a>", "<a><b></b></a>"]],
  "the same, of a name that is dropped": [`@token s = mark:["'] text:w @same(mark) => text ;`, ["'a'", '"a"']],
  counts: ["s = size:n items:w{size} ;", "2 a b", "0"],
  "a count that is dropped": ['@token s = size:n ":" text:.{size} => text ;', "3:a b"],
  "skipped-to text": ['s = "[" text:@skipTo("]", q) "]" rest:w ;', '[a "]" b ] c'],
  "the rest of a line": ['s = (note | w)* ; note = "#" text:@restOfLine ;', "# a b\nc"],
  "any order, named": ["s = @anyOrder((`a` a:n)? (`b` b:n) cs:q*) ;", ['"x" b 2 a 1 "y"', 'a 1 b 2 "x" "y"']],
  "any order, as tokens": ["s = @anyOrder(w n? q*) ;", '"X" 1 a "Y"'],
  longest: ['s = @longest(a:w #Word | a:w "!" #Shout) ;', "a", "a !"],
  "commit and recover": [
    's = @recover(item, ";")* ; item = `let` @commit name:w "(" v:n ")" ";" ;',
    "let a(1);\nlet b(2);",
  ],
  "left recursion": ['s = l:s "-" r:t #Sub | t ; t = n | ~"(" s ~")" ;', ["((1 - 2)) - (3 - 4)", "1 - 2 - (3 - 4)"]],
  "layers of precedence": [
    's = l:t "+" r:s #Add | t ; t = l:f "*" r:t #Mul | f ; f = "(" e:s ")" => e | n ;',
    ["(1 + 2) * (3) + (4 * 5)", "(1 + 2) * 3 + 4 * 5"],
  ],
  "recursive lists of tokens": [
    's = left ~";" right ; left = left ~"," n | n ; right = w ~"," right | w ;',
    "1, 2, 3; a, b, c",
  ],
  "every kind of operator": [
    `s = @infix(n | w | ~"(" s ~")", postfix "(" args:@list(s, ",")? ")" #Call | "." field:w #Dot, right "^",
      prefix "-" | "--" | "+" => operand, left "*", chain "+" | "-", none "<", postfix "?", prefix \`not\`,
      right "?" then:s ":" #If) ;`,
    "f(1, 2).a ^ -1",
    "(1 ^ 2) ^ 3 ^ 4",
    "- -1 * --2",
    "(-1) ^ 2",
    "1 + (2 - 3) - 4 * 5",
    "(1 < 2) < 3",
    "1 * not 2 + 3",
    "(not 1) * 2",
    ["(1 < 2)? * +3", "1 < 2? * 3"],
    "(1 ? 2 : 3) ? 4 : 5 ? 6 : 7",
  ],
  juxtaposition: ['s = @infix(w | ~"(" s ~")", left @empty) ;', "f a (g b)"],
  "an operator that would grow": [
    's = @infix(n | ~"(" s ~")", prefix `not`, left `is` `not` #IsNot | `is` #Is) ;',
    "1 is (not 2)",
    "1 is not 2",
  ],
  "a dangling else": [
    's = `if` c:n t:s (`else` e:s)? | ~"{" s ~"}" | q ;',
    'if 1 { if 2 "a" } else "b"',
    ['if 1 { if 2 "a" else "b" }', 'if 1 if 2 "a" else "b"'],
  ],
  "a dropped mark that the text needs": ['s = (item ~";"?)* ; item = name:w args:w* ;', ["a b; c;", "a b;\nc"]],
  "a word that is a keyword": ["s = (`none` => null | w | q)* ;", 'none "none" nones', ['"a"', "a"]],
  "a word that a lookahead bars": ["s = a:(!`end` w | q) `end` ;", '"end" end', "a end"],
  "a word that a condition bars": ["s = v:w !{ v.length > 3 } => v | q ;", "abc", '"abcd"'],
  "a word that would begin another record": ["s = `all` #All | id:id #One ; id = v:(w | q) ;", "all", '"all"'],
  "digits that are text": ['s = (n | [^ "]+ | q)* ;', '12 "12" "1a" a1 "a b" ""'],
  "conditions that choose the text": ['s = big:n (&{ big > 9 } "!" | "?") ;', "10 !", "1 ?"],
  "signs that would make a comment": [
    '%skip [ \\n] | "//" [^\\n]* | "(*" [^)]* ")"; s = ("/" | "(" "*" ")")* ;',
    "/ / ( *)",
  ],
  "padded numbers": ['s = h:([0-9]{2} => Number) ":" m:(/\\d+\\.\\d\\d/ => Number) ;', "05: 1.50"],
  "numbers without exponents": [
    '@token s = "-"? [0-9]+ ("." [0-9]+)? => Number ;',
    "-0",
    "1000000000000000000000",
    "0.0000001",
  ],
  "other functions": ["s = [0-9]+ => BigInt ;", "12345678901234567890"],
  "escapes by constants": [
    raw`@combine s = ~"'" ("''" => "'" | "\\n" => "\n" | ~"\\" . | [^'\n])* ~"'" ;`,
    raw`'a''b\nc\\n'`,
  ],
  "@print on a token": ['@token @print((v) => `#${v.toString(16)}`) s = "#" h:[0-9a-f]+ => (parseInt(h, 16)) ;', "#ff"],
  "@print on an escape": [
    '@combine s = ([a-z]+ | e)+ ; @print((c) => `%${c.charCodeAt(0)};`) e = "%" c:n ";" => (String.fromCharCode(c)) ;',
    ["a%32;%98;%10;", "a%32;b%10;"],
  ],
  "@print that serves only some values": ['@print((v) => (v === "x" ? \'"x"\' : undefined)) s = w | q ;', '"x"', "y"],
  "@print on a list": ['s = a:list "." ; @print((ns) => ns.join(" ,")) list = @list(n, ",") ;', "1 ,2."],
  "@print that loses part of a value": [
    `s = day | moment ; @print((d) => d.toISOString().slice(0, 10)) day = t:/\\d{4}-..-..(?!T)/ => (new Date(t)) ;
     @print((d) => d.toISOString()) moment = t:/\\S+/ => (new Date(t)) ;`,
    "2024-05-06",
    "2024-05-06T07:08:09.000Z",
  ],
  "no skipping": ['%skip none; s = @list(@group(@list(q | [^,\\n"]*, ",")), "\\n") ;', '"a","b,c"\n"","d"'],
  "white space that the grammar spells out": ['%skip none; s = a:w ~[ \\t]+ b:w ~[ ]* "=" c:n ;', ["a\tb =1", "a b=1"]],
  lines: ['%skip [ \\t]; s = (line | ~@lineEnd)* ; line = k:w "=" vs:n* @lineEnd ;', ["a=1 2\n\nb=", "a = 1 2\nb =\n"]],
  "indented blocks": [
    '%skip [ \\t]; s = @indented(item) ; item = name:w (":" body:@indented(item))? ;',
    ["a:\n    b:\n     c\n    d\ne", "a:\n  b:\n    c\n  d\ne"],
  ],
  "indented blocks of lines": [
    '%skip [ \\t]; s = item* ; item = `if` c:w ":" @lineEnd t:@indented(item) (`else` ":" e:@indented(item))? | v:n @lineEnd ;',
    "if a:\n  if b:\n    1\n  2\nelse:\n  3\n4\n",
  ],
  spans: ['%spans; s = name:w items:s* ";" ;', ["  a b;  ;", "a\nb;;"]],
  "full results": [
    '%results full; %spans; s = name:w "(" args:@dict(p*) ")" rest:n* ; p = key:w "=" value:n ;',
    "f(a = 1) 2 3",
  ],
  "awkward names": ['s = __proto__:w constructor:n? toString:q? class:value ; value = "!" #value ;', "a !", "a 1 !"],
};

export const PRINTING_CASES = Object.entries(CASES).map(([title, [rules, ...texts]]) => ({
  title,
  grammar: `${rules}\n${COMMON}`,
  texts: texts.map((text) => (Array.isArray(text) ? text : [text, text])),
}));
