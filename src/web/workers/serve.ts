// The entry point of a worker. Each kind of request loads only the code that it needs.
import { type Request, reply } from "./protocol.js";

/** The engine gives the event loop a turn between jobs, and a browser's `setTimeout` would wait 4 ms each time. */
function provideSetImmediate(): void {
  const waiting: (() => void)[] = [];
  const { port1, port2 } = new MessageChannel();
  port1.onmessage = () => waiting.shift()?.();
  const setImmediate = (callback: () => void): void => {
    waiting.push(callback);
    port2.postMessage(undefined);
  };
  Object.assign(globalThis, { setImmediate });
}

export function serve(): void {
  provideSetImmediate();
  let stop = new AbortController();
  async function handle(request: Request): Promise<void> {
    if (request.kind === "stop") stop.abort();
    else if (request.kind === "help") (await import("./helpers.js")).help(request.problem, request.port);
    else if (request.kind === "check") {
      const { checkStudy } = await import("./check.js");
      reply({ kind: "checked", result: await checkStudy(request.study) });
    } else {
      stop = new AbortController();
      const { runStudyFile } = await import("./run.js");
      reply({ kind: "finished", result: await runStudyFile(request, stop.signal) });
    }
  }
  self.onmessage = ({ data }: MessageEvent<Request>) =>
    handle(data).catch((error: unknown) =>
      reply({ kind: "failed", message: error instanceof Error ? error.message : String(error) }),
    );
}
