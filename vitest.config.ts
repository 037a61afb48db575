import { defineConfig } from "vitest/config";

export default defineConfig({
  test: {
    include: ["test/**/*.test.ts"],
    globalSetup: ["test/support/setup.ts"],
    // Many tests run a real Sphinx build or the built CLI.
    testTimeout: 120_000,
    hookTimeout: 600_000,
  },
});
