import { isParseResults, isPlainObject } from "../cells/objects.js";

/** The texts that a function such as `Number` might turn into `value`, the most usual first. */
export function spellingsOfValue(value: unknown): string[] {
  if (typeof value !== "number") {
    // An array's own text is as long as all that it holds, and a plain object's says nothing.
    if (Array.isArray(value) || isPlainObject(value) || isParseResults(value)) return [];
    return [String(value)];
  }
  const sign = value < 0 || Object.is(value, -0) ? "-" : "";
  const usual = String(Math.abs(value));
  const [digits = "", exponent] = (usual === "Infinity" ? "1e+999" : usual).split("e");
  const [whole = "", fraction = ""] = digits.split(".");
  const shift = Number(exponent ?? 0);
  const plain =
    shift === 0
      ? digits
      : shift > 0
        ? whole + fraction.padEnd(shift, "0")
        : `0.${"0".repeat(-shift - 1)}${whole}${fraction}`;
  const padded = [1, 2, 3, 4, 5, 6, 7, 8].map((zeros) => "0".repeat(zeros) + plain);
  const decimals = [1, 2, 3, 4, 5, 6].map((zeros) => plain + (plain.includes(".") ? "" : ".") + "0".repeat(zeros));
  const scientific = exponent === undefined ? Math.abs(value).toExponential() : `${digits}e${exponent}`;
  const texts = [usual, scientific.replace("+", ""), plain, ...decimals, ...padded, plain.replace(/^0\./, ".")];
  if (exponent === undefined) texts.push(...texts.splice(1, 1), scientific);
  return [...texts.map((text) => sign + text), ...(sign ? [] : [`+${plain}`])];
}

/** What opens a string or sets the base of a number. It is empty for a bare word. */
export function quotingOf(text: string): string {
  return /^(?:0[xob]|[a-z]{0,2}(?:"""|'{3}|["'`])|[[<])/i.exec(text.slice(0, 6))?.[0].toLowerCase() ?? "";
}
