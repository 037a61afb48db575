// `redirect` overwrites and deletes what it takes for its own, so it must never take an author's page for that.
import { expect, test } from "vitest";
import { isOwnStub, markAsAdded, OWN_FILES, STUB_START, withoutAdditions } from "../../src/site/additions.js";

test("the files of its own have the names that published sites hold", () => {
  expect(OWN_FILES).toEqual([
    "objinv-redirects.json",
    "objinv-pages.json",
    "objinv-redirects.js",
    "objinv-redirects.css",
  ]);
});

test.each([
  STUB_START,
  `\ufeff${STUB_START.replaceAll("\n", "\r\n")}`,
  "<!doctype html><!--objinv stub-->",
  "<!doctype html><html lang=en class=objinv-stub>",
  "<script defer src=objinv-redirects.js data-copy-of=faq/></script>",
])("%j is a stub of its own", (html) => {
  expect(isOwnStub(html)).toBe(true);
});

test.each([
  `<pre>${STUB_START}</pre>`,
  "<!doctype html><p><!--objinv stub-->",
  '<html lang="en"><p class="objinv-stub">',
  '<script src="copies.js" data-copy-of="faq/"></script>',
  '<script src="objinv-redirects.js"></script><p data-copy-of="faq/">',
])("%j is not", (html) => {
  expect(isOwnStub(html)).toBe(false);
});

test("what was marked as added comes out to the byte", () => {
  expect(markAsAdded("<a>")).toBe("<!--objinv--><a><!--/objinv-->");
  expect(withoutAdditions(`${markAsAdded("")}a\r\n${markAsAdded("<a>")}b${markAsAdded("<b>")}`)).toBe("a\r\nb");
});

test("what a minifier has left of the additions comes out too", () => {
  const added = [
    "<a id=old class=objinv-moved href=b.html hidden>This has moved</a >",
    '<span id="older" class="objinv-moved" data-href="#new"></span>',
    "<link rel=stylesheet href=objinv-redirects.css />",
    "<script src=objinv-redirects.js defer>\n</script >",
    "<script src=objinv-redirects.js defer></script>",
  ];
  expect(withoutAdditions(`<p>${added.join("<p>")}`)).toBe("<p>".repeat(added.length));
});

test.each([
  ["a mark that is never closed", "a<!--objinv-->b"],
  ["a link of objinv's class, in a page without its script", '<a class="objinv-moved">Mine</a>'],
  ["a script that only mentions objinv's", '<script src="a.js"></script><script>load("objinv-redirects.js")</script>'],
])("%s stays", (_, html) => {
  expect(withoutAdditions(html)).toBe(html);
});
