import { sphinxPython } from "../../scripts/venv.mjs";

/** Runs once, before any test, so that parallel test files never race to install. */
export default function setup() {
  sphinxPython();
}
