import { declarationsIn } from "../text/typescript.js";
import { stringArgument } from "./builtins.js";
import type { Site } from "./site.js";

/** What code can mean without declaring it. The list is fixed, so that a grammar means the same on every host. */
const GLOBALS = new Set(
  `Array ArrayBuffer BigInt Boolean Buffer DataView Date Error Function Infinity Intl JSON Map Math NaN Number Object
  Promise Proxy RangeError Reflect RegExp Set String Symbol SyntaxError TextDecoder TextEncoder TypeError URL
  URLSearchParams Uint8Array WeakMap WeakSet atob btoa console crypto decodeURI decodeURIComponent document encodeURI
  encodeURIComponent escape fetch globalThis isFinite isNaN navigator parseFloat parseInt performance process
  structuredClone undefined unescape window ParseError ParseResults parse safeParse scan transform
  $value $text $start $end $context $fail`.split(/\s+/),
);

/** The text of the literal that was passed for the parameter `name`, unless code at `site` means something else by it. */
export function literalArgument(name: string, site: Site): string | undefined {
  const argument = site.args.get(name);
  if (!argument || site.names.has(name) || GLOBALS.has(name) || site.resolver.declaresInCode(name)) return undefined;
  return stringArgument(argument.expression, argument.site);
}

/** The literal arguments among `mentions`. `statements` may declare variables of the same names, which win. */
export function literalArguments(mentions: Iterable<string>, statements: string, site: Site): Map<string, string> {
  const found = [...mentions].flatMap((name) => {
    const text = literalArgument(name, site);
    return text === undefined || declarationsIn(statements).has(name) ? [] : [[name, text] as const];
  });
  return new Map(found);
}
