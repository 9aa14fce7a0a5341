// Semantic helpers shared by the contenders, so that they differ in parsing only.

/** Sets an own property, even one named __proto__. */
export function put(object, key, value) {
  if (key === "__proto__")
    Object.defineProperty(object, key, { value, writable: true, enumerable: true, configurable: true });
  else object[key] = value;
}

export function toObject(pairs) {
  const object = {};
  for (let i = 0; i < pairs.length; i++) put(object, pairs[i][0], pairs[i][1]);
  return object;
}

const ESCAPES = { '"': '"', "\\": "\\", "/": "/", b: "\b", f: "\f", n: "\n", r: "\r", t: "\t" };

/** Decodes the backslash escapes of an already validated string body. */
export function decode(body) {
  let at = body.indexOf("\\");
  if (at < 0) return body;
  let out = "",
    from = 0;
  do {
    const letter = body[at + 1];
    out += body.slice(from, at);
    from = at + (letter === "u" ? 6 : 2);
    out += letter === "u" ? String.fromCharCode(parseInt(body.slice(at + 2, from), 16)) : ESCAPES[letter];
    at = body.indexOf("\\", from);
  } while (at >= 0);
  return out + body.slice(from);
}

/** Folds [[op, operand], ...] onto left, left-associatively. */
export function foldLeft(left, rest) {
  for (let i = 0; i < rest.length; i++) left = { op: rest[i][0], left, right: rest[i][1] };
  return left;
}
