// What the test files of one run share, whichever process they run in.

import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { HAS_REDIS, redisServer } from "./node/redis-server.js";

export default async function setUp({ provide }) {
  const shippedResults = mkdtempSync(join(tmpdir(), "tribopt-shipped-"));
  const redis = HAS_REDIS ? await redisServer((port) => ["--port", port, "--databases", "1000"]) : undefined;
  provide("shippedResults", shippedResults);
  provide("redisPort", redis?.port);
  return async () => {
    rmSync(shippedResults, { recursive: true, force: true });
    await redis?.kill();
  };
}
