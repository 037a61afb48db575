import { defineConfig } from "vitest/config";
import { BaseSequencer, type TestSpecification } from "vitest/node";
import { slowTests } from "./scripts/slow-tests.mjs";

/** `npm run test:quick`. A test that still installs fails for want of a registry: list it in slow-tests.mjs. */
const quick = async () => ({
  exclude: await slowTests(),
  // Node reads the whole of any extra certificate file at each start, and these tests make no connection.
  env: { npm_config_offline: "true", PIP_NO_INDEX: "1", NODE_EXTRA_CA_CERTS: "" },
  pool: "threads",
});

/** The wheel's tests take nearly as long as all the others together, so they start first, and the others run beside them. */
class WheelFirst extends BaseSequencer {
  override async sort(files: TestSpecification[]): Promise<TestSpecification[]> {
    const isWheel = ({ moduleId }: TestSpecification): number => Number(moduleId.endsWith("wheel.test.ts"));
    return (await super.sort(files)).sort((a, b) => isWheel(b) - isWheel(a));
  }
}

export default defineConfig(async ({ mode }) => ({
  test: {
    include: ["test/**/*.test.ts"],
    globalSetup: ["test/support/setup.ts"],
    maxWorkers: "100%",
    sequence: { sequencer: WheelFirst },
    // Many tests run a real Sphinx build or the built CLI.
    testTimeout: 120_000,
    hookTimeout: 600_000,
    ...(mode === "quick" && (await quick())),
  },
}));
