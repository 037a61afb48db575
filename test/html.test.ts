import { expect, test } from "vitest";
import { outlinePage } from "../src/html.js";

test.each([
  '<dt id="x">\n<em><span>|class</span></em></dt>',
  '<section><span id="x"></span><h2>|Title</h2>',
  '|<figure id="x"><img src="a.png"><p>Caption</p>',
  '|<div id="x"><pre>code</pre></div>',
  '|<div id="x">\\[ x^2 \\]</div>',
])("a second id goes at the bar in %s", (marked) => {
  expect(outlinePage(marked.replace("|", "")).anchors.get("x")).toBe(marked.indexOf("|"));
});

test.each([
  ['<meta http-equiv="refresh" content="0; url=a.html?x=1&amp;y=2">', "a.html?x=1&y=2"],
  ["<NOSCRIPT><META CONTENT=\"5;URL='a.html'\" HTTP-EQUIV=Refresh /></NOSCRIPT>", "a.html"],
  ['<meta http-equiv="refresh" content="30">', undefined],
  ['<!-- <meta http-equiv="refresh" content="0; url=a.html"> -->', undefined],
])("the refresh in %s is %s", (html, url) => {
  expect(outlinePage(html).refresh).toBe(url);
});
