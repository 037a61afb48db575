import { defineConfig } from "vitest/config";
import { slowTests } from "./scripts/slow-tests.mjs";

/** `npm run test:quick`. A test that still installs fails for want of a registry: list it in slow-tests.mjs. */
const quick = async () => ({
  exclude: await slowTests(),
  // Node reads the whole of any extra certificate file at each start, and these tests make no connection.
  env: { npm_config_offline: "true", PIP_NO_INDEX: "1", NODE_EXTRA_CA_CERTS: "" },
  pool: "threads",
  maxWorkers: "100%",
});

export default defineConfig(async ({ mode }) => ({
  test: {
    include: ["test/**/*.test.ts"],
    globalSetup: ["test/support/setup.ts"],
    // Many tests run a real Sphinx build or the built CLI.
    testTimeout: 120_000,
    hookTimeout: 600_000,
    ...(mode === "quick" && (await quick())),
  },
}));
