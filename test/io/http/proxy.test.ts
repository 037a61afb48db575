import { afterEach, beforeEach, expect, test, vi } from "vitest";
import { proxyFor } from "../../../src/io/http/proxy.js";
import { isolated } from "../../support/cli.js";

function variableFor(url: string, env: Record<string, string>) {
  for (const [name, value] of Object.entries(env)) vi.stubEnv(name, value);
  return proxyFor(new URL(url))?.variable;
}

beforeEach(() => {
  for (const [name, value] of Object.entries(isolated())) vi.stubEnv(name, value);
});
afterEach(() => {
  vi.unstubAllEnvs();
});

test("ALL_PROXY serves a scheme that has no proxy of its own", () => {
  const env = { ALL_PROXY: "all.example:3128", http_proxy: "plain.example:3128" };
  expect(variableFor("https://kit.example", env)).toMatch(/^all_proxy$/i);
  expect(variableFor("http://kit.example", env)).toBe("http_proxy");
});

test("a SOCKS proxy is refused, except for a host in NO_PROXY", () => {
  const env = { all_proxy: "socks5h://me:hunter2@proxy.example:1080", no_proxy: "other.example" };
  expect(() => variableFor("https://kit.example", env)).toThrow(/^all_proxy .* SOCKS is not supported.* HTTPS_PROXY/);
  expect(variableFor("https://other.example", env)).toBeUndefined();
});

test.each([
  ["kit.example", "https://docs.kit.example", true],
  [".Kit.example", "https://kit.example", true],
  ["*.kit.example:443", "https://docs.kit.example", true],
  ["kit.example:8443", "https://kit.example", false],
  ["kit.example,", "https://toolkit.example", false],
  ["localhost, 192.0.2.0/24", "https://192.0.2.7", true],
  ["192.0.2.0/30,192.0.2.0/99,x/", "https://192.0.2.7", false],
  ["::1", "https://[::1]:8443", true],
])("NO_PROXY=%s exempts %s: %s, though no_proxy is set and empty", (NO_PROXY, url, isExempt) => {
  const variable = variableFor(url, { https_proxy: "proxy.example:3128", no_proxy: "", NO_PROXY });
  expect(variable).toBe(isExempt ? undefined : "https_proxy");
});
