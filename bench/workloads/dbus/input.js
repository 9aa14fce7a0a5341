// Random signatures, one a line, of the lengths that real interfaces have.
import { random } from "../lib/random.js";

const BASIC = Object.entries({ s: "String", u: "Uint32", b: "Boolean", o: "ObjectPath", i: "Int32", y: "Byte" });

export function generate(size, seed) {
  const { chance, pick, some } = random(seed);
  const basic = () => {
    const [text, type] = pick(BASIC);
    return { text, value: { type } };
  };
  const joined = (types) => ({ text: types.map(({ text }) => text).join(""), value: types.map(({ value }) => value) });
  function type(depth) {
    if (depth === 0 || chance(0.6)) return chance(0.1) ? { text: "v", value: { type: "Variant" } } : basic();
    if (chance(0.3)) {
      const fields = joined(some(2, 4, () => type(depth - 1)));
      return { text: `(${fields.text})`, value: { type: "Struct", fields: fields.value } };
    }
    const [key, item] = [basic(), type(depth - 1)];
    return chance(0.5)
      ? { text: `a${item.text}`, value: { type: "Array", element: item.value } }
      : { text: `a{${key.text}${item.text}}`, value: { type: "Dict", key: key.value, value: item.value } };
  }
  const signatures = [];
  for (let bytes = 0; bytes < size; bytes += signatures.at(-1).text.length + 1)
    signatures.push(joined(some(1, 4, () => type(3))));
  return { text: signatures.map(({ text }) => text).join("\n"), expected: signatures.map(({ value }) => value) };
}
