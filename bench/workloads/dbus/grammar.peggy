// The same results, and the same limits checked in the same way, as grammars/dbus.gram.
{{
const NAMES = { y: "Byte", b: "Boolean", d: "Double", h: "UnixFd", n: "Int16", i: "Int32", x: "Int64", q: "Uint16",
  u: "Uint32", t: "Uint64", s: "String", o: "ObjectPath", g: "Signature" };

function depth(types, kinds) {
  const depths = types.map(({ type, element, value, fields = [] }) => {
    const inner = element ?? value;
    return Number(kinds.includes(type)) + depth(inner ? [inner] : fields, kinds);
  });
  return Math.max(0, ...depths);
}
}}

Signature = &{ return input.length < 256; } @Type*
Type = Basic / "v" { return { type: "Variant" }; } / Array / Struct
Array
  = "a{" key:Basic value:Type "}" &{ return depth([value], ["Array", "Dict"]) < 32; } { return { type: "Dict", key, value }; }
  / "a" element:Type &{ return depth([element], ["Array", "Dict"]) < 32; } { return { type: "Array", element }; }
Struct = "(" fields:Type+ ")" &{ return depth(fields, ["Struct"]) < 32; } { return { type: "Struct", fields }; }
Basic "a basic type" = code:[ybdhnixqutsog] { return { type: NAMES[code] }; }
