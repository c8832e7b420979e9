// Where no service worker runs, a browser may show its old copy of a page for days without asking.
// This stands in the page itself, since an old page's script may be gone.

{
  const [visit] = performance.getEntriesByType("navigation");
  const isCopy = visit?.transferSize === 0 && visit.type !== "reload";
  if (isCopy && location.protocol !== "file:" && !navigator.serviceWorker?.controller) {
    const script = document.querySelector("script[src]").getAttribute("src");
    fetch(location.href, { cache: "no-cache" })
      .then(async (page) => page.ok && !(await page.text()).includes(script) && location.reload())
      .catch(() => {});
  }
}
