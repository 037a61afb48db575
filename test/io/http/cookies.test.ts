import { expect, test } from "vitest";
import { CookieJar } from "../../../src/io/http/cookies.js";

const FROM = new URL("https://docs.kit.example/en/objects.inv");

function jarWith(...headers: string[]) {
  const jar = new CookieJar();
  for (const header of headers) jar.add(header, FROM);
  return jar;
}

test.each([
  ["a=1", "http://docs.kit.example/en/api/", true],
  ["a=1", "https://docs.kit.example/de/", false],
  ["a=1", "https://docs.kit.example:8443/en/", false],
  ["a=1", "https://sub.docs.kit.example/en/", false],
  ["a=1; Path=/en", "https://docs.kit.example/english", false],
  ["a=1; Secure", "http://docs.kit.example/en/", false],
  ["a=1; Domain=.kit.example; Path=/", "https://login.kit.example/", true],
  ["a=1; Domain=kit.example; Path=/", "https://toolkit.example/", false],
  ["a=1; Domain=other.example; Path=/", "https://other.example/", false],
])("%s goes to %s: %s", (header, url, isSent) => {
  expect(jarWith(header).headerFor(new URL(url))).toBe(isSent ? "a=1" : "");
});

test("a later cookie replaces or deletes an earlier one, and replaces the user's own", () => {
  const jar = jarWith("a=1", "b=1", "c=1", "a=2", "b=; Max-Age=0", "c=; Expires=Thu, 01 Jan 1970 00:00:00 GMT");
  expect(jar.headerFor(FROM, "a=0; mine=1")).toBe("mine=1; a=2");
});
