// What the conversion knows of JavaScript's own functions. Any other counts as having effects.

const words = (text: string): ReadonlySet<string> => new Set(text.trim().split(/\s+/));

/** What Peggy gives to code about the current match. */
export const ABOUT_MATCH: ReadonlySet<string> = words("text offset range location error expected");

/** Calling these, or their methods, changes nothing and depends on nothing else, but for `IMPURE_CALLS`. */
export const PURE_GLOBALS: ReadonlySet<string> = words(`
  Array BigInt Boolean Error Infinity JSON Map Math NaN Number Object RangeError RegExp Set String Symbol SyntaxError
  TypeError Uint8Array URL decodeURI decodeURIComponent encodeURI encodeURIComponent escape isFinite isNaN parseFloat
  parseInt structuredClone undefined unescape`);

export const IMPURE_CALLS: RegExp = /^Math\.random$|\.bind$/;

/** These change their first argument. */
export const CHANGING_FUNCTIONS: RegExp = /^Object\.(?:assign|define|freeze|seal|setPrototypeOf|preventExtensions)/;

export const FRESH_FUNCTIONS: RegExp = /^(?:Array(?:\.from|\.of)?|Object\.(?:create|keys|values|entries|fromEntries))$/;

/** These change their receiver. A regex keeps its `lastIndex`. */
export const CHANGING_METHODS: ReadonlySet<string> = words(`
  add clear copyWithin delete exec fill next pop push reverse set shift sort splice test unshift`);

/** These return a new array or string. */
export const COPYING_METHODS: ReadonlySet<string> = words(
  "concat filter flat flatMap map slice split toReversed toSorted",
);

export const PURE_METHODS: ReadonlySet<string> = new Set([
  ...COPYING_METHODS,
  ...words(`
    at charAt charCodeAt codePointAt endsWith entries every find findIndex findLast findLastIndex forEach get has
    hasOwnProperty includes indexOf join keys lastIndexOf localeCompare match matchAll normalize padEnd padStart reduce
    reduceRight repeat replace replaceAll search some startsWith substr substring toFixed toLowerCase toString
    toUpperCase trim trimEnd trimLeft trimRight trimStart valueOf values`),
]);

/** For methods of arrays that take a function: which of its parameters is the element. */
export const ELEMENT_PARAMETERS: ReadonlyMap<string, number> = new Map([
  ["forEach", 0],
  ["map", 0],
  ["reduce", 1],
  ["reduceRight", 1],
]);
