// Written by objinv. Takes a reader who came by an old URL to where its subject is now.
// A classic script in a file of its own, so that it runs from file:// and under a strict Content-Security-Policy.
(() => {
  const { anchors } = document.currentScript.dataset;
  // In another tool's stub this runs first, before the links at the end of the page exist, so it is given a copy.
  const early = new Map(JSON.parse(anchors || "[]"));
  // Sphinx numbers these afresh in each build, so on another page they are something else.
  const numbered = /^(?:id|(?:index|term|envvar|cmdoption)-)\d+$/;

  function decode(fragment) {
    try {
      return decodeURIComponent(fragment);
    } catch {
      return fragment;
    }
  }

  function destination() {
    const anchor = decode(location.hash.slice(1));
    const element = document.getElementById(anchor);
    if (element?.classList.contains("objinv-moved")) return element.dataset.href || element.getAttribute("href");
    const heir = document.querySelector("a.objinv-heir");
    if (!heir) return early.get(anchor);
    const isPassedOn = !heir.hash && !numbered.test(anchor) && !JSON.parse(heir.dataset.except).includes(anchor);
    return heir.getAttribute("href") + (isPassedOn ? location.hash : "");
  }

  function follow() {
    const href = destination();
    if (!href) return;
    const url = new URL(href, location.href);
    if (!href.startsWith("#") && location.search) url.search += (url.search ? "&" : "") + location.search.slice(1);
    // With no server, nothing turns a folder into its index page.
    if (url.protocol === "file:" && url.pathname.endsWith("/")) url.pathname += "index.html";
    // The other tool's script or refresh would overrule this one.
    if (anchors) window.stop();
    location.replace(url);
  }

  follow();
  addEventListener("hashchange", follow);
})();
