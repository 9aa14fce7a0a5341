// Random changes to a parsed value, as a program that edits a file would make them.

const isObject = (value) => typeof value === "object" && value !== null;

/** Every field and item of `root`. Those of one `sort` are likely to fit in one another's place. */
export function slotsOf(root) {
  const slots = [];
  const visit = (holder, sort) => {
    for (const [key, value] of Object.entries(holder)) {
      if (key === "span" || value === undefined) continue;
      const isItem = Array.isArray(holder);
      const own = isItem ? `${sort}[]` : `${holder.type ?? ""}.${key}`;
      slots.push({ holder, key: isItem ? Number(key) : key, value, sort: own });
      if (isObject(value)) visit(value, own);
    }
  };
  if (isObject(root)) visit(root, "");
  return slots;
}

/**
 * Makes one change in `root`. `pick` chooses from an array. Returns the kind of change, with the part that it `removed`
 * if it did, or undefined if it found nothing to change.
 */
export function editAtRandom(root, pick) {
  const slots = slotsOf(root);
  const kind = pick(["set", "set", "insert", "remove", "move", "transfer", "replace", "unset", "copy"]);
  const isItem = ({ holder }) => Array.isArray(holder);
  const fits = {
    set: ({ key, value }) => !isObject(value) && key !== "type",
    replace: ({ value }) => isObject(value) && !Array.isArray(value),
    unset: (slot) => !isItem(slot) && slot.key !== "type",
    copy: (slot) => !isItem(slot) && slot.key !== "type",
  };
  const slot = pick(slots.filter(fits[kind] ?? isItem));
  if (!slot) return undefined;
  const { holder, key, value, sort } = slot;
  const other = pick(slots.filter((each) => each.sort === sort));
  const placeIn = (array) => pick([...array.keys(), array.length]);
  if (kind === "set")
    holder[key] =
      other.value !== value ? other.value : typeof value === "string" ? value + pick(["x", " y", "'\""]) : value + 1;
  else if (kind === "replace") holder[key] = structuredClone(other.value);
  else if (kind === "insert") holder.splice(placeIn(holder), 0, structuredClone(other.value));
  else if (kind === "unset") delete holder[key];
  else if (kind === "copy") {
    const target = pick(
      slots.filter(
        (each) =>
          isObject(each.value) &&
          !Array.isArray(each.value) &&
          each.value.type === holder.type &&
          each.value[key] === undefined,
      ),
    );
    if (!target) return undefined;
    target.value[key] = structuredClone(value);
  } else {
    if (kind === "transfer" && slotsOf(value).some((each) => each.holder === other.holder)) return undefined;
    holder.splice(key, 1);
    const array = kind === "move" ? holder : other.holder;
    if (kind !== "remove") array.splice(placeIn(array), 0, value);
  }
  return { kind, removed: ["remove", "unset", "replace"].includes(kind) ? value : undefined };
}

/** A function that chooses from an array, the same each time for one seed. */
export function picker(seed) {
  let state = seed * 2654435761 + 1;
  return (choices) => {
    state = (Math.imul(state, 1664525) + 1013904223) >>> 0;
    return choices[Math.floor((state / 2 ** 32) * choices.length)];
  };
}
