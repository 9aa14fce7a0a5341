import { isDeepStrictEqual } from "node:util";

/** `value` as plain data, without the positions in it. */
export function withoutPositions(value) {
  if (typeof value !== "object" || value === null || value instanceof Date) return value;
  const plain = value.toJSON?.() ?? value;
  if (Array.isArray(plain)) return plain.map(withoutPositions);
  const isLocated = String(Object.keys(plain)) === "start,end,value";
  const kept = Object.entries(plain).filter(([key]) => (isLocated ? key === "value" : key !== "span"));
  return Object.fromEntries(kept.map(([key, part]) => [key, withoutPositions(part)]));
}

/** What goes wrong when the value of `text` is printed and parsed again, if anything does. */
export function breachOfLaw(parser, text, options?) {
  const value = parser.parse(text, options);
  try {
    const printed = parser.print(value, options);
    const isSame = isDeepStrictEqual(withoutPositions(parser.parse(printed, options)), withoutPositions(value));
    return isSame ? undefined : `${JSON.stringify(text)} became ${JSON.stringify(printed)}`;
  } catch (error) {
    return `${JSON.stringify(text.slice(0, 200))}: ${error}`;
  }
}

/** The PrintError for a value that the printer must refuse. */
export function refusalOf(parser, value, options?) {
  let printed;
  try {
    printed = parser.print(value, options);
  } catch (error) {
    if (error instanceof parser.PrintError) return error;
    throw error;
  }
  throw new Error(`printed ${JSON.stringify(printed)}`);
}
