import { defineConfig } from "vitest/config";
import { bundledSources } from "./bundled-sources.js";

/** These drive the report and the app in Chromium, which takes minutes: `npm run test:pages`. */
const PAGE_TESTS = ["test/report/browser.test.ts", "test/web/app*.test.ts"];

export default defineConfig(({ mode }) => ({
  plugins: [bundledSources()],
  test: {
    include: mode === "pages" ? PAGE_TESTS : ["test/**/*.test.ts"],
    exclude: mode === "pages" ? [] : PAGE_TESTS,
    globalSetup: ["test/global-setup.ts"],
    testTimeout: 120_000,
    hookTimeout: 120_000,
    // Importing mathjs unbundled takes most of a second; files that share a process pay for it once.
    isolate: false,
    // One more than two cores, since many tests wait for a program or a server.
    maxWorkers: 3,
    // Node loads the bundles as they are.
    server: { deps: { external: [/\/dist\//, /\/\.bundled-sources-/] } },
    // With this set, each of the hundreds of processes that the tests start would first parse all certificates.
    env: { NODE_EXTRA_CA_CERTS: "" },
  },
}));
