// The rules that the shipped grammars had in Descant 0.1, for the files that have gained some since.
const RELEASED = new Map<string, string>([
  [
    "asn1.gram",
    `alternative arc arguments assignment bits blockComment boundary bounds braced builtinName comment component
    componentPath components constraint digits element elements enumItem exception extension field fieldName flag
    group hex identifier import integer itemName lastComponents marker module modules name namedNumber namedSet
    natural object oid oidType parameters plainType presence qualifier real reserved restriction set setting size
    string symbol syntaxItem syntaxWord type typeName typeWord typedValue value valueReference word`,
  ],
  [
    "dot.gram",
    `attribute attributeList balanced blank body endpoint graph graphs html id keyword markup name nodeId numeral
    quoted statement strict string subgraph`,
  ],
  [
    "named-conf.gram",
    `access acl address afterList anchor block boolean booleanOption braces category channel channelClause clause
    clauseBlock clauses comment config control controls dnsClass element entry hex include ipv4 ipv6 key list
    logging matchOption number octet optionName options other pathOption port quoted raw scalar server serverList
    serverOption setting shortIpv4 size sourceOption statement string transport trustAnchors unsupported upTo128
    upTo32 value view viewClause viewStatement word zone zoneClause zoneType`,
  ],
  [
    "sql-mysql.gram",
    `bracketed comment concatOperator doubleQuoted equalityOperator escape expression indexHint joinOperator
    likeOperator parameter primary productOperator quoted reserved string timeUnit unaryOperator`,
  ],
  [
    "sql-mssql.gram",
    `backquoted bitOperator blockComment bracketed comment indexHint joinOperator likeOperator limit national
    nullOperator orderOperator parameter primary query reserved rows selectOptions tableName top word`,
  ],
  ["named-conf-versions.gram", ""],
]);

/** Whether a shipped grammar gained this rule later. An importer may have had its own of that name, and keeps it. */
export function isLaterAddition(path: string, rule: string): boolean {
  const released = RELEASED.get(/(?:^|\/)descant\/grammars\/(.*)/.exec(path)?.[1] ?? "");
  return released !== undefined && !released.split(/\s+/).includes(rule);
}
