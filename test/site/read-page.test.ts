import { expect, test } from "vitest";
import { likenessOf, phrasesOf } from "../../src/site/fingerprint.js";
import { encodePages } from "../../src/site/pages-file.js";
import { readPage } from "../../src/site/read-page.js";

const outline = (html: string) =>
  readPage(html).sections.map(
    ({ kind, depth, title, ids }) => `${"  ".repeat(depth)}${kind} ${title} #${ids.join(" #")}`,
  );
const pilcrow = (id: string) => `<a class="headerlink" href="#${id}">¶</a>`;

test.each([
  [
    "Sphinx 3",
    `<div class="section" id="guide"><span id="label"></span><h1>Guide${pilcrow("guide")}</h1><div class="section" id="use"><h2>Use</h2></div></div>`,
    ["heading Guide #guide #label", "  heading Use #use"],
  ],
  [
    "MyST, and a numbered toctree",
    `<section id="whats-new"><span id="what-s-new"></span><h1><span class="section-number">2. </span>What&#8217;s <code>new</code>${pilcrow("what-s-new")}</h1></section>`,
    ["heading What’s new #what-s-new #whats-new"],
  ],
  [
    "objects, with overloads and members",
    `<dl><dt id="kit.Box"><span class="sig-prename">kit.</span><span class="sig-name descname"><span class="pre">Box</span></span>(a)</dt>
     <dt>Box(b)</dt><dd><dl><dt>Parameters</dt><dd>a</dd></dl><dl><dt id="kit.Box.open"><code class="descname">open</code><dd>Opens.</dl></dd>
     <dt id="term-lid">lid${pilcrow("term-lid")}</dt><dd>A top.</dd></dl>`,
    ["object Box #kit.Box", "  object open #kit.Box.open", "object lid #term-lid"],
  ],
  [
    "MkDocs",
    `<nav><h2 id="menu">Menu</h2></nav><article><h1 id="a">A</h1><h2 id="b">B${pilcrow("b")}</h2><h3 id="c">C</h3><h2 id="d">D</h2></article><h2 id="cookies">Cookies</h2>`,
    ["heading A #a", "  heading B #b", "    heading C #c", "  heading D #d"],
  ],
  [
    "mystmd, whose title has no id and a wrapper of its own",
    `<h1>Site</h1><main><article><div id="top"><div><h1>A</h1></div></div><div><h2 id="b">B</h2></div><h2 id="c">C</h2></article></main><h2 id="d">D</h2>`,
    ["heading A #", "  heading B #b", "  heading C #c"],
  ],
  [
    "a theme whose banner is marked as an article, and whose content is not marked",
    `<article><h1>Site</h1></article><section id="a"><h1>A</h1></section>`,
    ["heading A #a"],
  ],
  ["a page that has only a title with no id", "<main><h1>A</h1></main>", ["heading A #"]],
  [
    "a theme with boxes, a sidebar and sections of its own",
    `<section id="wrapper"><div role="main"><section id="a"><h1>A</h1><div class="admonition" id="box"><p class="admonition-title">Note</p></div>
     <h3 id="raw">Raw HTML</h3></section></div><div role="navigation"><h3 id="searchlabel">Quick search</h3></div></section>`,
    ["heading A #a"],
  ],
  ["an id that is percent-encoded", '<section id="caf%C3%A9"><h1>Café</h1></section>', ["heading Café #café"]],
  [
    "tags that are never closed, or never opened",
    '</div></section><section id="a"><h1>A</h1><div><p>x</section></dd>',
    ["heading A #a"],
  ],
])("it reads %s", (_, html, sections) => {
  expect(outline(html)).toEqual(sections);
});

test("a section's own text leaves out its title, its subsections, scripts, contents and footnotes, and ignores markup and case", () => {
  const [{ phrases }] = readPage(
    `<section id="a"><h1>Title</h1><p>Fold <em>the</em> BOX&#8217;s</p><p>l<b>i</b>d.</p><script>code()</script><div class="contents local">Other</div>
     <section id="b"><h2>Other</h2>Other words.</section><aside class="footnote brackets"><p>A note.</p></aside></section>`,
  ).sections;
  expect(phrases).toEqual(phrasesOf("fold the box's lid"));
});

test("the anchors in a menu count, and its words do not", () => {
  const menu =
    '<nav id="a"><div><nav class="x"><a name="b">Two words</a></nav></div><input id="c" name="d"><code>id="e"</code></nav>';
  const { anchors, sections } = readPage(
    `<main><section id="f"><h1>F</h1>${menu}<nav><!-- <p id="g"> --></nav>Text.</section></main>`,
  );
  expect([[...anchors], sections[0].phrases]).toEqual([["f", "a", "b", "c"], phrasesOf("text")]);
});

test("text with no spaces between its words is still alike after an edit", () => {
  const [{ fingerprint }] = readPage(
    '<section id="a"><h1>箱</h1>箱を平らな場所に置いてから、ふたを内側に折ります。</section>',
  ).sections;
  expect(likenessOf(fingerprint, phrasesOf("まず箱を平らな場所に置いてから、ふたを外側に折ります。"))).toBeGreaterThan(
    0.5,
  );
});

test("a fingerprint is what published files hold, and can never change", () => {
  const { sections } = readPage('<section id="a"><h1>A</h1>Fold the lid über the box.</section>');
  expect(encodePages([{ uri: "a.html", sections, anchors: [] }])).toBe(
    '{\n"a.html": [\n["heading",0,"A",["a"],4,"SbwElWwl2Yyj9ISC"]\n]\n}',
  );
});
