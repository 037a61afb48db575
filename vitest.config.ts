import { existsSync, readdirSync, readFileSync } from "node:fs";
import { dirname, resolve } from "node:path";
import { fileURLToPath } from "node:url";
import { defineConfig, type Plugin } from "vitest/config";
import { BaseSequencer, type TestSpecification } from "vitest/node";
import { slowTests } from "./scripts/slow-tests.mjs";

const ALL = ["test/**/*.test.ts"];
const COMMON = {
  setupFiles: ["test/support/after-each-file.ts"],
  // Many tests run a real Sphinx build or the built CLI.
  testTimeout: 120_000,
  hookTimeout: 600_000,
};

const [SOURCE, BUILT] = ["src/", "dist/lib/"].map((folder) => fileURLToPath(new URL(folder, import.meta.url)));

/** Has tests import the built library in place of its source. Node runs that as it is, and much faster than through Vite. */
const builtLibrary: Plugin = {
  name: "built-library",
  enforce: "pre",
  resolveId(id, importer = "") {
    const path = resolve(dirname(importer), id);
    const built = path.replace(SOURCE, BUILT);
    return id.startsWith(".") && built !== path && existsSync(built) ? built : undefined;
  },
};

/** `npm run test:quick`. A test that still installs fails for want of a registry: list it in slow-tests.mjs. */
async function quick() {
  // Node reads the whole of any extra certificate file at each start, and these tests make no connection.
  const env = { OBJINV_TESTS: "quick", npm_config_offline: "true", PIP_NO_INDEX: "1", NODE_EXTRA_CA_CERTS: "" };
  const slow: string[] = await slowTests();
  const mocking = readdirSync(new URL("test", import.meta.url), { recursive: true })
    .map((name) => `test/${name}`.replaceAll("\\", "/"))
    .filter((file) => file.endsWith(".test.ts") && readFileSync(new URL(file, import.meta.url)).includes("vi.mock("));
  const common = { ...COMMON, env };
  const server = { deps: { external: [/\/dist\/lib\//] } };
  return {
    projects: [
      // A worker loads the source once for all of these. A mocked module would stay mocked, so its test runs apart.
      {
        plugins: [builtLibrary],
        test: { ...common, name: "shared", include: ALL, exclude: [...slow, ...mocking], isolate: false, server },
      },
      { test: { ...common, name: "isolated", include: mocking, exclude: slow } },
    ],
  };
}

/** The wheel's tests take nearly as long as all the others together, so they start first, and the others run beside them. */
class WheelFirst extends BaseSequencer {
  override async sort(files: TestSpecification[]): Promise<TestSpecification[]> {
    const isWheel = ({ moduleId }: TestSpecification): number => Number(moduleId.endsWith("wheel.test.ts"));
    return (await super.sort(files)).sort((a, b) => isWheel(b) - isWheel(a));
  }
}

export default defineConfig(async ({ mode }) => ({
  test: {
    include: ALL,
    globalSetup: ["test/support/setup.ts"],
    maxWorkers: "100%",
    sequence: { sequencer: WheelFirst },
    ...COMMON,
    ...(mode === "quick" && (await quick())),
    ...(mode === "life" && { include: ["test/life/life.test.ts"], env: { OBJINV_TESTS: "life" } }),
  },
}));
