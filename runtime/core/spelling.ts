/** Whether `edits` insertions, deletions, changes or swaps turn `a` into `b`. */
function withinEdits(a: string, b: string, edits: number): boolean {
  let same = 0;
  while (same < a.length && a[same] === b[same]) same++;
  const rest = (inA: number, inB: number): boolean => withinEdits(a.slice(same + inA), b.slice(same + inB), edits - 1);
  const swapped = a[same] === b[same + 1] && a[same + 1] === b[same];
  return a === b || (edits > 0 && (rest(1, 0) || rest(0, 1) || rest(1, 1) || (swapped && rest(2, 2))));
}

/** The candidate that `word` most likely misspells. */
export function closestWord(word: string, candidates: readonly string[]): string | undefined {
  for (let edits = 0; edits < 3 && edits * 3 <= word.length; edits++) {
    const found = candidates.find(
      (each) => each !== word && withinEdits(word.toLowerCase(), each.toLowerCase(), edits),
    );
    if (found) return found;
  }
  return undefined;
}
