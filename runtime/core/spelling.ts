/** Whether `edits` insertions, deletions, changes or swaps turn `a` into `b`. */
function withinEdits(a: string, b: string, edits: number): boolean {
  while (a && a[0] === b[0]) [a, b] = [a.slice(1), b.slice(1)];
  if (a === b || edits === 0) return a === b;
  const rest = (inA: number, inB: number): boolean => withinEdits(a.slice(inA), b.slice(inB), edits - 1);
  const swapped = a[0] === b[1] && a[1] === b[0];
  return rest(1, 0) || rest(0, 1) || rest(1, 1) || (swapped && rest(2, 2));
}

/** The candidate that `word` most likely misspells. */
export function closestWord(word: string, candidates: readonly string[]): string | undefined {
  const folded = word.toLowerCase();
  for (let edits = 0; edits < 3 && edits * 3 <= word.length; edits++) {
    for (const each of candidates) {
      const isClose = withinEdits(folded, each.toLowerCase(), edits);
      if (isClose && each !== word) return each;
    }
  }
  return undefined;
}
