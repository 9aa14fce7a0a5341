// What holds of the functions that `%editor` adds. Each check returns what is wrong, so that callers can count.

export function leavesOf(parser, tree) {
  const leaves = [];
  parser.walk(tree, { enter: (item) => void (item.kind !== "rule" && leaves.push(item)) });
  return leaves;
}

/** A tree on one line: `(name:rule#Tag "token" missing error"text")`, without white space. */
export function outline(text, item) {
  const name = item.name === undefined ? "" : `${item.name}:`;
  if (item.kind === "missing") return `${name}missing`;
  if (item.kind !== "rule")
    return name + (item.kind === "token" ? "" : item.kind) + JSON.stringify(text.slice(item.start, item.end));
  const children = item.children.filter(({ kind }) => kind !== "space").map((child) => outline(text, child));
  return `${name}(${[item.rule + (item.tag ? `#${item.tag}` : ""), ...children].join(" ")})`;
}

/** The first way in which `tree` is not lossless: the children of each node must cover it, and the root the text. */
export function coverageFault(parser, text, tree) {
  let fault = tree.root.start === 0 && tree.root.end === text.length ? undefined : "the root is not the whole text";
  let at = 0;
  parser.walk(tree, {
    enter({ kind, start, end }) {
      if (start !== at) fault ??= `a ${kind} starts at ${start}, not ${at}`;
      if (kind === "rule") return;
      if ((kind === "missing") !== (start === end) || end < start) fault ??= `a ${kind} is from ${start} to ${end}`;
      at = end;
    },
    leave: ({ kind, end }) => void (end !== at && (fault ??= `a ${kind} ends at ${end}, not ${at}`)),
  });
  return fault;
}

/** The first way in which the tree of `text` is not lossless or disagrees with `parse`. */
export function treeFault(parser, text, options?) {
  const tree = parser.parseTree(text, options);
  const { error } = parser.safeParse(text, options);
  // Actions do not run for a tree.
  const isSyntax = error?.code !== "action";
  if (isSyntax && error?.message !== tree.errors[0]?.message)
    return `parse says ${error?.message}, and parseTree ${tree.errors[0]?.message}`;
  return coverageFault(parser, text, tree);
}

export function tokensOf(parser, text, tree = parser.parseTree(text)) {
  return leavesOf(parser, tree).filter(
    ({ kind, start, end }) => kind === "token" && text.slice(start, end).trim() !== "",
  );
}

/** `text` with one of its tokens deleted, doubled or replaced by another. `pick` chooses from an array. */
export function damage(text, tokens, pick) {
  const token = pick(tokens);
  const textOf = ({ start, end }) => text.slice(start, end);
  const replacement = pick(["", `${textOf(token)} ${textOf(token)}`, textOf(pick(tokens))]);
  const damaged = text.slice(0, token.start) + replacement + text.slice(token.end);
  return { token, damaged, growth: damaged.length - text.length };
}

/** Whether the nodes outside the innermost `item` around the damaged token, and not around that, are in both trees. */
export function keepsOtherNodes(parser, valid, broken, { token, growth }, isItem) {
  const item = parser.nodeAt(valid, token.start).findLast((each) => each.kind === "rule" && isItem(each)) ?? valid.root;
  const found = new Set();
  parser.walk(broken, {
    enter: ({ kind, rule, start, end }) => void (kind === "rule" && found.add(`${rule} ${start} ${end}`)),
  });
  let kept = true;
  parser.walk(valid, {
    enter({ kind, rule, start, end }) {
      if (kind !== "rule") return;
      if (end <= item.start) kept &&= found.has(`${rule} ${start} ${end}`);
      if (start >= item.end) kept &&= found.has(`${rule} ${start + growth} ${end + growth}`);
    },
  });
  return kept;
}

export function isOffered(offers, text, { start, end, terminal }) {
  const own = text.slice(start, end).toLowerCase();
  return offers.some((offer) =>
    offer.kind === "rule" ? terminal === "pattern" : offer.start === start && offer.text.toLowerCase() === own,
  );
}

/** The keywords and literals among `offers` at which, once inserted, the first error stands. */
export function refusedOffers(parser, text, offers, options?) {
  return offers.filter(({ kind, start, text: inserted }) => {
    if (kind === "rule") return false;
    const { error } = parser.safeParse(text.slice(0, start) + inserted, options);
    return error !== undefined && error.code !== "action" && error.offset <= start;
  });
}
