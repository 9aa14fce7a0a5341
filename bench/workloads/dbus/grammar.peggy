// The same results, and the same limits checked in the same way, as grammars/dbus.gram.
{{
const NAMES = { y: "Byte", b: "Boolean", d: "Double", h: "UnixFd", n: "Int16", i: "Int32", x: "Int64", q: "Uint16",
  u: "Uint32", t: "Uint64", s: "String", o: "ObjectPath", g: "Signature" };

function depth({ element, value, fields }, ofStructs) {
  const inner = element ?? value;
  if (inner) return depth(inner, ofStructs) + (ofStructs ? 0 : 1);
  return fields ? deepest(fields, ofStructs) + (ofStructs ? 1 : 0) : 0;
}

function deepest(types, ofStructs) {
  let most = 0;
  for (const type of types) most = Math.max(most, depth(type, ofStructs));
  return most;
}
}}

Signature = &{ return input.length < 256; } @Type*
Type = Basic / "v" { return { type: "Variant" }; } / Array / Struct
Array
  = "a{" key:Basic value:Type "}" &{ return depth(value, false) < 32; } { return { type: "Dict", key, value }; }
  / "a" element:Type &{ return depth(element, false) < 32; } { return { type: "Array", element }; }
Struct = "(" fields:Type+ ")" &{ return deepest(fields, true) < 32; } { return { type: "Struct", fields }; }
Basic "a basic type" = code:[ybdhnixqutsog] { return { type: NAMES[code] }; }
