// A real Chromium for the tests, set up under .venvs/ on first use from packages on the npm registry.
import { execFileSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { ensureNpmTools } from "./npm-tools.mjs";

/** Later releases of the first need Node 22. */
const PACKAGES = ["@sparticuz/chromium@143.0.4", "playwright-core@1.66.1"];
const FOLDER = fileURLToPath(new URL("../.venvs/browser", import.meta.url));

export function setUpBrowser() {
  ensureNpmTools(FOLDER, PACKAGES, { finish: unpackBrowser });
}

function unpackBrowser() {
  // The package unpacks into TMPDIR. Told that it is on AWS Lambda, it adds the libraries that a bare machine lacks.
  const env = { ...process.env, TMPDIR: FOLDER, AWS_EXECUTION_ENV: "AWS_Lambda_nodejs20.x" };
  const unpack = 'require("@sparticuz/chromium").executablePath()';
  execFileSync(process.execPath, ["-e", unpack], { cwd: FOLDER, stdio: ["ignore", 2, 2], env });
  // Chromium crashes where there is no font, and the package's own list of font folders is Lambda's.
  const fonts = join(FOLDER, "fonts").replaceAll("&", "&amp;");
  const configuration = `<fontconfig><dir>${fonts}</dir><cachedir>${fonts}-cache</cachedir></fontconfig>`;
  writeFileSync(join(FOLDER, "fonts/fonts.conf"), configuration);
}

/** Starts the browser, which can reach no host but this one. The packaged one is for Linux on x64; $CHROMIUM names another. */
export function launchBrowser() {
  setUpBrowser();
  const { chromium } = createRequire(join(FOLDER, "package.json"))("playwright-core");
  const packaged = { LD_LIBRARY_PATH: join(FOLDER, "al2023/lib"), FONTCONFIG_PATH: join(FOLDER, "fonts") };
  return chromium.launch({
    executablePath: process.env.CHROMIUM || join(FOLDER, "chromium"),
    env: { ...process.env, ...(!process.env.CHROMIUM && packaged) },
    args: ["--no-proxy-server", "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1", "--disable-gpu"],
  });
}
