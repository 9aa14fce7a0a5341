import { mutate } from "./inputs.js";

const TOKEN = /"(?:[^"\\\n]|\\.)*"|`[^`\n]*`|\[(?:[^\]\\\n]|\\.)*\]|[@%#$]?\w+|=>|\.\.\.|\s+|[^]/gu;

const PIECES =
  `( ) | ; = ? * + ~ & ! . , : [] < > ... {0} {2,1} {n} {99999999999} "" \`\` [] [^] [z-a] // /(/ /(?<x>a)|(?<y>b)/
  x: x[]: type: span: #T =>1 =>x =>(x) =>{} =>($value) =>$fail &{x} !{} @empty @end @commit @lineEnd @lineStart @aligned @restOfLine
  @error("e") @super @token @combine @text @group @dict @memo @override @skip(none) @same(x) std.integer std.nested<"(",")">
  "\\u{110000}" "\\ud800" \\ ' " /* \0 \u2028 😀 “`.split(/[ \n]+/);

const WRAPPERS = `( ~( &( !( x:( x[]:( @group( @ungroup( @dict( @text( @token( @combine( @located( @longest( @anyOrder(
  @indented( @skipping(none, @skipTo( @infix( @list( @recover(`.split(/\s+/);
const CLOSERS = [")", ")", ")", ")", ")*", ")?", ")+", "){0}", ', ",")', " #T)", " => 1)", " | @empty)"];

const DIRECTIVES = [
  ..."%spans; %stream; %printer;".split(" "),
  "%results full;",
  "%literals drop;",
  "%skip none;",
  '%skip "";',
  "%skip .;",
  "%start *;",
  "%tagField span;",
  "%wordChars [^];",
  "%context number | undefined;",
  "%code { const text = 1; }",
];

function edit(dice, text) {
  const tokens = text.match(TOKEN) ?? [""];
  const solid = [...tokens.keys()].filter((index) => tokens[index].trim() !== "");
  // Edits at operands keep the syntax sound, and so reach the later stages of the compiler.
  const operands = solid.filter((index) => /^["`[\w]/.test(tokens[index]) && !/^[:=<]/.test(tokens[index + 1] ?? ""));
  const inBodies = operands.filter((index) => tokens[index + 2] !== "=");
  const [any, operand, other] = [solid, inBodies, operands].map((positions) => dice.pick([...positions, 0]));
  const put = (index, token) => tokens.with(index, token).join("");
  return dice.weighted([
    [1, () => mutate(dice, text, PIECES)],
    [1, () => put(any, "")],
    [1, () => put(any, `${dice.pick(PIECES)} ${tokens[any]}`)],
    [2, () => put(operand, dice.pick(PIECES))],
    [2, () => put(operand, "")],
    [4, () => put(operand, tokens[other])],
    [2, () => put(operand, tokens[operand] + dice.pick(["?", "*", "+", "{2}", ` | ${tokens[other]}`]))],
    [5, () => put(operand, dice.pick(WRAPPERS) + tokens[operand] + dice.pick(CLOSERS))],
    [2, () => `${dice.pick(DIRECTIVES)}\n${text}`],
  ]);
}

export function mutateGrammar(dice, text) {
  const once = edit(dice, text);
  return dice.chance(0.4) ? mutateGrammar(dice, once) : once;
}
