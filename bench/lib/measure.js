// Contenders never share a process, and only one process works during a timed round.
// Each contender gets several, because V8 sometimes settles a whole process into a slower mode.
import { fork } from "node:child_process";
import { showProgress } from "./report.js";

const THOROUGH = { processes: 3, rounds: 15, roundMs: 80, warmMs: 800 };
const QUICK = { processes: 1, rounds: 3, roundMs: 40, warmMs: 200 };

function startRunner(name) {
  const child = fork(new URL("./child.js", import.meta.url), { execArgv: ["--expose-gc"], serialization: "advanced" });
  const ask = (message) =>
    new Promise((resolve, reject) => {
      const died = (code, signal) => reject(new Error(`${name}: exited with ${signal ?? code}`));
      child.once("exit", died);
      child.once("message", (reply) => {
        child.off("exit", died);
        if ("error" in reply) reject(new Error(`${name}: ${reply.error}`));
        else resolve(reply.value);
      });
      child.send(message, (error) => error && reject(error));
    });
  return { child, ask };
}

/**
 * Checks that each of `contenders` ({name: URL of a module that exports `parse`}) turns `text` into `expected`,
 * if that is given, then times them in interleaved rounds. Returns {name: the MB/s of each round}.
 */
export async function measure({ label, contenders, text, expected, quick }) {
  const { processes, rounds, roundMs, warmMs } = quick ? QUICK : THOROUGH;
  const bytes = Buffer.from(text);
  const teams = Object.entries(contenders).map(([name, url]) => ({ name, url: String(url), runners: [], samples: [] }));
  try {
    for (const { name, url, runners } of teams) {
      showProgress(`${label}: checking ${name}`);
      while (runners.length < processes) runners.push(startRunner(`${label}, ${name}`));
      await Promise.all(runners.map(({ ask }) => ask({ command: "load", url, bytes })));
      if (expected !== undefined) await runners[0].ask({ command: "check", expected });
    }
    for (const { name, runners } of teams) {
      showProgress(`${label}: warming up ${name}`);
      // One at a time: the engine compiles on another core, which processes that warm up together would take.
      for (const { ask } of runners) await ask({ command: "time", ms: warmMs });
    }
    for (let round = 0; round < rounds; round++) {
      showProgress(`${label}: round ${round + 1} of ${rounds}`);
      for (let turn = 0; turn < teams.length; turn++) {
        const { runners, samples } = teams[(turn + round) % teams.length];
        samples.push(await runners[round % processes].ask({ command: "time", ms: roundMs }));
      }
    }
  } finally {
    for (const { child } of teams.flatMap((team) => team.runners)) child.kill();
  }
  return Object.fromEntries(teams.map(({ name, samples }) => [name, samples]));
}
