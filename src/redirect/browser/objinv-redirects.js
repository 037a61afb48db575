// Written by objinv. Takes a reader who came by an old URL to where its subject is now.
// A classic script in a file of its own, so that it runs from file:// and under a strict Content-Security-Policy.
(() => {
  // `copyOf` is set in a stub that is a copy of a live page, since some hosts serve that stub at the live page's URL.
  const { anchors, copyOf } = document.currentScript.dataset;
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

  /** Reads a note for this tab, or writes one. A browser may be set to refuse both. */
  function note(key, value) {
    try {
      if (value !== undefined) sessionStorage.setItem(key, JSON.stringify(value));
      return JSON.parse(sessionStorage.getItem(key));
    } catch {
      return null;
    }
  }

  /** Whether the host has sent the reader straight back here. The referrer shows that at once, unless it is kept back. */
  function hasComeBack() {
    const last = note("objinv-visit");
    const times = last?.url === location.href && Date.now() - last.at < 10000 ? last.times + 1 : 1;
    note("objinv-visit", { url: location.href, at: Date.now(), times });
    return document.referrer === location.href.replace(/#.*/, "") || times > 2;
  }

  /** Whether the reader may have asked for the live page, and been served its copy. */
  function mayWantLivePage() {
    const wasRedirected = performance.getEntriesByType("navigation")[0]?.redirectCount > 0;
    return wasRedirected || !/\.html$|\/$/.test(location.pathname);
  }

  function destination() {
    const anchor = decode(location.hash.slice(1));
    const element = document.getElementById(anchor);
    if (element?.classList.contains("objinv-moved")) return element.dataset.href || element.getAttribute("href");
    if (copyOf && (element || !anchor) && mayWantLivePage()) return copyOf + location.hash;
    const moved = [...document.querySelectorAll("a.objinv-moved[data-anchor]")].find(
      (a) => a.dataset.anchor === anchor,
    );
    if (moved) return moved.getAttribute("href");

    const successor = document.querySelector("a.objinv-heir");
    if (!successor) return early.get(anchor);
    const href = successor.getAttribute("href");
    if (JSON.parse(successor.dataset.except).includes(anchor)) return copyOf && href;
    return href + (successor.hash || numbered.test(anchor) ? "" : location.hash);
  }

  function follow(isStuck) {
    const href = destination();
    const notice = document.querySelector(".objinv-dead");
    if (notice) notice.hidden = Boolean(href) || !location.hash;
    // The notice says the same, of the very part that the reader came for.
    const rest = document.querySelector(".objinv-rest");
    if (rest) rest.hidden = !notice.hidden;
    if (!href) return;
    const url = new URL(href, location.href);
    if (copyOf && url.pathname === new URL(copyOf, location.href).pathname) {
      // Once a host has served a copy for its live page, it will do so for every one, and a copy is as good.
      if (isStuck) note("objinv-serves-copies", true);
      if (isStuck || note("objinv-serves-copies")) {
        if (url.hash && url.hash !== location.hash) location.replace(url.hash);
        return;
      }
    }
    if (!href.startsWith("#")) {
      if (isStuck) return;
      if (location.search) url.search += (url.search ? "&" : "") + location.search.slice(1);
    }
    // With no server, nothing turns a folder into its index page.
    if (url.protocol === "file:" && url.pathname.endsWith("/")) url.pathname += "index.html";
    // The other tool's script or refresh would overrule this one.
    if (anchors) window.stop();
    location.replace(url);
  }

  const isStuck = destination() ? hasComeBack() : false;
  follow(isStuck);
  addEventListener("hashchange", () => follow(Boolean(copyOf) && isStuck));
})();
