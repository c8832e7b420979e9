// The service worker, which keeps the site for use offline. The builder sets `self.FILES` above this.

const home = self.registration.scope;
const shelf = `fisher site ${home}`; // one host may have several sites
const kept = self.FILES.map((name) => new URL(name, home).href);

/** Every other file has its version in its name, so a copy of it is never out of date. */
const isPage = (url) => url.endsWith(".html");

const PATIENCE = 4000;

async function keepAll() {
  const cache = await caches.open(shelf);
  const keep = async (url) => (await cache.match(url)) ?? cache.add(url);
  await Promise.all(kept.filter((url) => !isPage(url)).map(keep));
  // Last, so that no page is kept without what it needs. A host may redirect index.html to its
  // folder, and a browser refuses a redirected answer to a visit, hence the new response.
  for (const url of kept.filter(isPage)) {
    const response = await fetch(url, { cache: "no-cache" });
    if (!response.ok) throw new Error(`${response.status} ${url}`);
    await cache.put(url, new Response(response.body, response));
  }
  await self.skipWaiting();
}

async function dropOld() {
  const cache = await caches.open(shelf);
  const old = (await cache.keys()).filter(({ url }) => !kept.includes(url));
  await Promise.all(old.map((request) => cache.delete(request)));
  await self.clients.claim();
}

const copyOf = (url) => caches.match(url, { cacheName: shelf, ignoreVary: true });

/** The host's own if it answers in time, so that a rebuilt site shows at the next visit. */
async function newest(request, url) {
  const fresh = fetch(request.url, { cache: "no-cache", redirect: "manual" });
  const late = new Promise((resolve) => setTimeout(resolve, PATIENCE));
  const response = await Promise.race([fresh, late]).catch(() => null);
  return response && response.status < 500 ? response : ((await copyOf(url)) ?? fresh);
}

self.addEventListener("install", (event) => event.waitUntil(keepAll()));
self.addEventListener("activate", (event) => event.waitUntil(dropOld()));
self.addEventListener("fetch", (event) => {
  const { request } = event;
  const [path] = request.url.split(/[?#]/);
  const url = kept.find((one) => [path, path.replace(/\/?$/, "/index.html")].includes(one));
  if (!url || request.method !== "GET") return;
  event.respondWith(
    isPage(url) ? newest(request, url) : copyOf(url).then((copy) => copy ?? fetch(request)),
  );
});
