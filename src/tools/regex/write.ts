import type { Pattern } from "./pattern.js";

/** The source of a Unicode-mode regex. JavaScript has no atomic group, but never goes back into a lookahead. */
export function writeRegex(whole: Pattern): string {
  const numbers = new Map<unknown, number>();
  let groups = 0;

  function write(pattern: Pattern): string {
    switch (pattern.kind) {
      case "set":
      case "edge":
        return pattern.source;
      case "all":
        return pattern.parts
          .map((part) => (part.kind === "any" && part.parts.length > 0 ? `(?:${write(part)})` : write(part)))
          .map((text, index, texts) => (/\\\d+$/.test(texts[index - 1] ?? "") ? text.replace(/^\d/, "[$&]") : text))
          .join("");
      case "any":
        return pattern.parts.length === 0 ? "(?!)" : pattern.parts.map(write).join("|");
      case "loop": {
        const body = pattern.body.kind === "set" ? write(pattern.body) : `(?:${write(pattern.body)})`;
        return `${body}${quantifier(pattern)}${pattern.lazy ? "?" : ""}`;
      }
      case "look":
        return `(?${pattern.behind ? "<" : ""}${pattern.negative ? "!" : "="}${write(pattern.body)})`;
      case "regex":
        return `(?:${write(pattern.body)})`;
      case "atomic": {
        const number = ++groups;
        return `(?=(${write(pattern.body)}))\\${number}`;
      }
      case "capture":
        numbers.set(pattern.key, ++groups);
        return `(${write(pattern.body)})`;
      case "reference":
        return `\\${numbers.get(pattern.key) ?? 0}`;
    }
  }

  // The first pass numbers the groups, as a reference may come before its group.
  write(whole);
  groups = 0;
  return write(whole);
}

function quantifier({ min, max }: { min: number; max: number }): string {
  if (max === Infinity) return ["*", "+"][min] ?? `{${min},}`;
  if (min === max) return `{${min}}`;
  return max === 1 ? "?" : `{${min},${max}}`;
}
