/** `value` as `JSON.stringify` sees it under `key`. */
function simplifiedForJson(value: unknown, key: string): unknown {
  if (typeof value !== "object" || value === null) return value;
  const { toJSON } = value as { toJSON?: unknown };
  const own: unknown = typeof toJSON === "function" ? toJSON.call(value, key) : value;
  return own instanceof Number || own instanceof String || own instanceof Boolean ? own.valueOf() : own;
}

/** `JSON.stringify` for a simplified value of any depth. */
function deepJson(root: unknown): string {
  const open = new Set<object>();
  /** What is still to be written, last first: text, a value, or the end of a container. */
  const steps: (string | { value: unknown } | { closes: object })[] = [{ value: root }];
  let text = "";
  for (let step = steps.pop(); step !== undefined; step = steps.pop()) {
    if (typeof step === "string") text += step;
    else if ("closes" in step) open.delete(step.closes);
    else if (typeof step.value !== "object" || step.value === null) text += JSON.stringify(step.value) ?? "null";
    else {
      if (open.has(step.value)) throw new TypeError("A value that contains itself cannot be written as JSON");
      open.add(step.value);
      const items = Array.isArray(step.value) && Array.from(step.value, (item, at) => [String(at), item] as const);
      const members = (items || Object.entries(step.value))
        .map(([key, member]) => ({ key, value: simplifiedForJson(member, key) }))
        .filter(({ value }) => items || !["undefined", "function", "symbol"].includes(typeof value));
      text += items ? "[" : "{";
      steps.push({ closes: step.value }, items ? "]" : "}");
      for (let member = members.pop(); member; member = members.pop()) {
        steps.push(member, (members.length > 0 ? "," : "") + (items ? "" : `${JSON.stringify(member.key)}:`));
      }
    }
  }
  return text;
}

/** The engine's own is much faster, where its stack is deep enough. */
function jsonOfAnyDepth(value: unknown): string {
  try {
    return JSON.stringify(value);
  } catch (thrown) {
    if (thrown instanceof TypeError) throw thrown;
    return deepJson(value);
  }
}

/** What `transform` writes for a value, without recursion, as a run of operators nests without limit. */
export function deepValueAsText(root: unknown): string {
  const open = new Set<unknown>();
  const steps = [{ value: root, closes: false }];
  let text = "";
  for (let step = steps.pop(); step; step = steps.pop()) {
    const { value } = step;
    if (step.closes) open.delete(value);
    else if (typeof value !== "object" || value === null) text += value === undefined ? "" : String(value);
    else {
      const { toJSON } = value as { toJSON?: unknown };
      const plain: unknown = typeof toJSON === "function" ? toJSON.call(value) : value;
      if (!Array.isArray(plain)) text += typeof plain === "string" ? plain : jsonOfAnyDepth(plain);
      else if (open.has(value)) throw new TypeError("An array that contains itself cannot be written as text");
      else {
        open.add(value);
        steps.push({ value, closes: true });
        for (let at = plain.length - 1; at >= 0; at--) steps.push({ value: plain[at], closes: false });
      }
    }
  }
  return text;
}
