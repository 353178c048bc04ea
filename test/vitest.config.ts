import { defineConfig } from "vitest/config";

export default defineConfig({
  test: {
    include: ["test/**/*.test.ts"],
    testTimeout: 120_000,
    hookTimeout: 120_000,
    // Importing mathjs unbundled takes most of a second; files that share a process pay for it once.
    isolate: false,
    // One more than two cores, since many tests wait for a program, a server or a browser.
    maxWorkers: 3,
  },
});
