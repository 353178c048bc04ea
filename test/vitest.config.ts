import { defineConfig } from "vitest/config";
import { bundledSources } from "./bundled-sources.js";

/** These drive the report and the app in Chromium, which takes minutes: `npm run test:pages`. */
const PAGE_TESTS = ["test/report/browser.test.ts", "test/web/app*.test.ts"];

/**
 * Each study brings new loops, and by default V8 spends two fifths of the time on optimising them and on collecting
 * garbage. With these it optimises later and collects less often.
 */
const V8_FLAGS = [
  "--min-semi-space-size=32",
  "--max-semi-space-size=32",
  "--initial-old-space-size=512",
  "--no-flush-bytecode",
  // Later versions of V8 have no such flag, and would refuse to start.
  ...(process.versions.node.startsWith("20.") ? ["--interrupt-budget=1000000"] : []),
];

export default defineConfig(({ mode }) => ({
  plugins: [bundledSources()],
  test: {
    include: mode === "pages" ? PAGE_TESTS : ["test/**/*.test.ts"],
    exclude: mode === "pages" ? [] : PAGE_TESTS,
    globalSetup: ["test/global-setup.ts"],
    testTimeout: 120_000,
    hookTimeout: 120_000,
    // Files that share a process load and optimise the bundles once. Each further process does so again.
    isolate: false,
    maxWorkers: 2,
    execArgv: V8_FLAGS,
    // Node loads the bundles as they are.
    server: { deps: { external: [/\/dist\//, /\/\.bundled-sources-/] } },
    // With this set, each of the hundreds of processes that the tests start would first parse all certificates.
    env: { NODE_EXTRA_CA_CERTS: "" },
  },
}));
