/** How many objects in `root` have each value of the field `tag`. */
export function countByTag(root, tag) {
  const counts = {};
  const pending = [root];
  while (pending.length > 0) {
    const value = pending.pop();
    if (typeof value !== "object" || value === null) continue;
    if (typeof value[tag] === "string") counts[value[tag]] = (counts[value[tag]] ?? 0) + 1;
    for (const part of Object.values(value)) pending.push(part);
  }
  return counts;
}
