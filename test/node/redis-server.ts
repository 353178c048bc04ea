import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { createServer } from "node:net";
import { tmpdir } from "node:os";

export const HAS_REDIS = spawnSync("redis-server", ["--version"]).status === 0;

export async function freePort() {
  const server = createServer().listen(0, "127.0.0.1");
  await once(server, "listening");
  const { port } = server.address();
  await once(server.close(), "close");
  return port;
}

/** Starts a Redis that stores nothing on disk. `flagsFor` gives the flags that make it listen on a port. */
export async function redisServer(flagsFor) {
  const port = String(await freePort());
  let server = null;
  let ended = null;
  const redis = {
    port,
    start() {
      server = spawn("redis-server", ["--bind", "127.0.0.1", "--save", "", ...flagsFor(port)], {
        cwd: tmpdir(),
      });
      ended = once(server, "close");
      let log = "";
      return new Promise((resolve, reject) => {
        server.stdout.on("data", (text) => {
          log += text;
          if (log.includes("Ready to accept")) resolve();
        });
        ended.then(() => reject(new Error(log)), reject);
      });
    },
    kill() {
      server.kill("SIGKILL");
      return ended;
    },
  };
  await redis.start();
  return redis;
}
