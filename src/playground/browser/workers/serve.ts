import { answer, type Request } from "../../../tools/workers/lane.js";

export function serveInWorker(api: Parameters<typeof answer>[0]): void {
  const reply = postMessage.bind(globalThis);
  addEventListener(
    "message",
    ({ data }: MessageEvent<Request>) => void answer(api, data).then((result) => reply(result)),
  );
}
