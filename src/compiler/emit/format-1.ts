const VALUES: ReadonlySet<string> = new Set(
  `ChunkDecoder FAIL Halt Layout PACKED_VALUES ParseError ParseResults PrintError RUNTIME_FORMAT addEntry
  afterCodePoint afterLineEnd asciiTable catchCommit chooseEntry closestWord codeFrame codesOfText columnOf
  createRecovery createState defineLayout defineNameAccessor defineOwnValue detach dumpValue enterParse errorAt
  errorFor fail failFrom fieldsOf fillCodes flattenPrintParts formOfPrintRule furthestFailure indexLog isFault
  isFirstOnLine isLineStart isParseResults isPlainObject isolateFailures itemsOfBatches keyIn leaveParse leftOpen
  leftRecursive listLayout listValues makeDict makeList makeRecord markToken markedToken matchGroups matchRegex
  matchRun memoised nestedTokenLists nextItem notePattern notePrefix noteReach numberIn operatorBase packRecord
  peek peekStream placeIn plainResultOf prepareResultsClass previousIndentation printWithGrammar printable pushAll
  pushOperator putEntry pythonRepr rebuildDeeply rejoinFailures replaceMatches resumeAfter runOnce runParser
  runRecovering scanText startsWithFolded streamBase streamItems tokensInCells tooDeep traced unpackCells
  valueInCells valueOrThrow`.split(/\s+/),
);

/**
 * Whether every runtime exports this value. Any other is read through a namespace import: an import by name would fail
 * to link beside an old runtime, before the parser can say that it is too old.
 */
export function isInFormat1(name: string): boolean {
  return VALUES.has(name);
}
