import { closestWord } from "../../../runtime/core/spelling.js";

/** "did you mean …?" for the candidate nearest to `word`, if one is near. */
export function didYouMean(word: string, candidates: Iterable<string>, prefix = ""): string | undefined {
  const closest = closestWord(word, [...candidates]);
  return closest === undefined ? undefined : `did you mean \`${prefix}${closest}\`?`;
}
