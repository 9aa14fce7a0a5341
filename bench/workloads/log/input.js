// Builds random entries and prints them, so the expected output owes nothing to any parser.
import { random, WORDS } from "../lib/random.js";

const LEVELS = ["TRACE", "DEBUG", "DEBUG", "INFO", "INFO", "INFO", "INFO", "INFO", "WARN", "ERROR"];
const LOGGERS = [
  "db.pool",
  "db.query",
  "http.server",
  "http.client.retry",
  "auth",
  "cache.lru",
  "jobs.scheduler",
  "billing.invoice_v2",
];

export function generate(size, seed) {
  const { int, chance, pick, some } = random(seed);
  const plain = (value) => [value, String(value)];
  const quoted = (value) => [value, `"${value.replace(/["\\]/g, "\\$&")}"`];
  const word = () => (chance(0.02) ? pick(['"x"', "dir\\file", "a=b", "[1]"]) : pick(WORDS));
  const FIELDS = {
    // each gives [value, text]
    n: () => plain(int(0, 99)),
    status: () => plain(pick([200, 200, 201, 304, 404, 500])),
    bytes: () => plain(int(0, 5e6)),
    drift: () => plain(int(-500, 500)),
    elapsed_ms: () => plain(int(1, 999999) / 1000),
    timeout: () => plain(`${int(1, 900)}ms`),
    version: () => plain(`${int(0, 9)}.${int(0, 30)}.${int(0, 9)}`),
    user: () => plain(pick(WORDS) + int(1, 999)),
    method: () => plain(pick(["GET", "POST", "PUT", "DELETE"])),
    path: () => plain(`/api/${pick(WORDS)}/${int(1, 99999)}`),
    request_id: () => plain(`${int(0, 2 ** 32 - 1).toString(16)}-${int(0, 65535).toString(16)}`),
    msg: () => quoted(some(2, 12, word).join(" ")),
    reason: () => quoted(some(0, 4, word).join(" ")),
    code: () => quoted(String(int(1, 999))),
  };
  // As in real logs, lines come from a limited number of call sites, each with its own keys.
  const sites = some(60, 60, () => ({
    logger: pick(LOGGERS),
    keys: [...new Set([...(chance(0.5) ? ["msg"] : []), ...some(0, 7, () => pick(Object.keys(FIELDS)))])],
  }));

  const expected = [];
  let text = "",
    clock = Date.UTC(2024, 2, 7);
  while (text.length < size) {
    const [date, time] = new Date((clock += int(0, 40000))).toISOString().slice(0, -1).split("T");
    const { logger, keys } = pick(sites);
    const level = pick(LEVELS),
      thread = chance(0.1) ? "main" : `${pick(["worker", "worker", "http-io"])}-${int(1, 16)}`;
    const fields = {};
    text += `${date} ${time} ${level} [${thread}] ${logger}:`;
    for (const key of keys) {
      const [value, printed] = FIELDS[key]();
      fields[key] = value;
      text += ` ${key}=${printed}`;
    }
    text += "\n";
    expected.push({ date, time, level, thread, logger, fields });
  }
  return { text, expected };
}
