import type { Session } from "../../session.js";
import { byId } from "./dom.js";
import { building, typing } from "./lanes.js";
import { fragmentOf, sharedIn } from "./link.js";
import { Playground } from "./playground.js";
import { WELCOME } from "./welcome.js";

/** The milliseconds after an edit before the address follows it. */
const ADDRESS_PAUSE = 500;

// The compiler loads while the page does.
void building.call("check", [{ name: WELCOME.name, text: "", imports: {} }, true]);

const say = (text: string): void => void (byId("said").textContent = text);

const response = await fetch("session.json");
if (!response.ok) say(await response.text());
const session = response.ok ? ((await response.json()) as Session) : { imports: {}, examples: [] };

let timer: ReturnType<typeof setTimeout> | undefined;
const playground = new Playground(session.imports, () => {
  say("");
  clearTimeout(timer);
  timer = setTimeout(() => void updateAddress(), ADDRESS_PAUSE);
});

/** The address holds the page's content, so that nothing is lost by a reload. */
async function updateAddress(): Promise<void> {
  history.replaceState(null, "", await fragmentOf(playground.shared));
}

async function openAddress(): Promise<void> {
  const shared = location.hash.length > 1 ? await sharedIn(location.hash).catch(() => null) : undefined;
  playground.open(shared ?? session.own ?? WELCOME, !shared);
  clearTimeout(timer);
  if (shared === null) say("The link is damaged.");
}

const samples = [...(session.own ? [session.own] : []), WELCOME, ...session.examples];
const menu = byId<HTMLSelectElement>("examples");
menu.append(...samples.map(({ name }, index) => new Option(name.replace(/\.gram$/, ""), String(index))));
menu.addEventListener("change", () => playground.open(samples[Number(menu.value)] ?? WELCOME, true));

byId("share").addEventListener("click", async () => {
  await updateAddress();
  try {
    await navigator.clipboard.writeText(location.href);
    say("The link is copied.");
  } catch {
    say("Copy the link from the address bar.");
  }
});

byId("download").addEventListener("click", async () => {
  const { source } = playground;
  say("Building…");
  try {
    const listing = await typing.call("generated", [source]);
    const href = URL.createObjectURL(new Blob([listing?.text ?? ""], { type: "text/plain" }));
    Object.assign(document.createElement("a"), { href, download: source.name.replace(/(?:\.gram)?$/, ".ts") }).click();
    setTimeout(() => URL.revokeObjectURL(href), 60_000);
    say("");
  } catch (error) {
    say(`The grammar has errors: ${(error as Error).message}`);
  }
});

byId("theme").addEventListener("click", () => {
  const { style } = document.documentElement;
  const isDark = style.colorScheme ? style.colorScheme === "dark" : matchMedia("(prefers-color-scheme: dark)").matches;
  style.colorScheme = isDark ? "light" : "dark";
});

addEventListener("hashchange", () => void openAddress());
await openAddress();
