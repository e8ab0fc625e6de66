// Keeps each build whole in a cache of its own. A page gets the newest build when it loads, and it
// and its workers then stay with that build for as long as they live.

declare const self: ServiceWorkerGlobalScope;
/** Filled in by build.js. */
declare const BUILD: { version: string; hashes: Hashes };
export {};

/** Each file's path in the site, and its hash as `integrity` takes it. */
type Hashes = Record<string, string | undefined>;

const SITE = self.registration.scope;
/** Other sites may share the origin, and with it the list of caches. */
const PREFIX = `segscope ${SITE} `;
const OWN = PREFIX + BUILD.version;
const INDEX = "index.html";
const ON_FIRST_USE = "compiler/";
// No file of the site starts with a dot.
const HASHES = `${SITE}.hashes`;
const CLIENT = `${SITE}.client/`;

async function builds(): Promise<string[]> {
  return (await caches.keys()).filter((name) => name.startsWith(PREFIX));
}

/** From any build that has the same bytes, or else from the network, which must give those. */
async function obtain(cacheName: string, path: string, integrity: string): Promise<Response> {
  const key = `${SITE}${path}?${integrity}`;
  let response = await caches.match(key, { cacheName });
  if (response) return response;
  for (const cacheName of await builds()) response ??= await caches.match(key, { cacheName });
  // Some hosts redirect index.html to its folder, and a page must not come from a redirect.
  response ??= await fetch(SITE + (path === INDEX ? "" : path), { cache: "no-cache", integrity });
  const stored = (await caches.open(cacheName)).put(key, response.clone());
  // With the disk full, an optional file is still of use.
  await (path.startsWith(ON_FIRST_USE) ? stored.catch(() => undefined) : stored);
  return response;
}

async function install(): Promise<void> {
  const files = Object.entries(BUILD.hashes).map(async ([path, hash = ""]) => {
    const isWanted = !path.startsWith(ON_FIRST_USE) || (await caches.match(`${SITE}${path}?${hash}`));
    if (isWanted) await obtain(OWN, path, hash);
  });
  await Promise.all(files);
  await (await caches.open(OWN)).put(HASHES, Response.json(BUILD.hashes));
  void self.skipWaiting();
}

async function buildOf(clientId: string): Promise<string | undefined> {
  for (const cacheName of await builds()) {
    if (await caches.match(CLIENT + clientId, { cacheName })) return cacheName;
  }
}

async function bind(clientId: string, build: string): Promise<void> {
  await (await caches.open(build)).put(CLIENT + clientId, new Response());
}

async function activate(): Promise<void> {
  await self.clients.claim();
  for (const client of await self.clients.matchAll({ type: "all" })) {
    if (!(await buildOf(client.id))) await bind(client.id, OWN);
    if (client.type === "window") client.postMessage(BUILD.version);
  }
}

/** Deletes the older builds that no page or worker uses any more. */
async function tidy(): Promise<void> {
  const clients = await self.clients.matchAll({ type: "all" });
  const used = [OWN, ...(await Promise.all(clients.map((client) => buildOf(client.id))))];
  for (const build of await builds()) {
    const { installing, waiting } = self.registration;
    if (!used.includes(build) && !installing && !waiting) await caches.delete(build);
  }
}

/** On loopback, a development server may come to answer at the address of a static one. */
async function yieldToServer(pageId: string): Promise<void> {
  if (!["localhost", "127.0.0.1", "[::1]"].includes(self.location.hostname)) return;
  const response = await fetch(SITE, { cache: "no-cache" }).catch(() => undefined);
  const page = await response?.text();
  if (!response?.ok || !page) return;
  if (page.includes("data-build=") && !page.includes('name="segscope-serve"')) return;
  await self.registration.unregister();
  (await self.clients.get(pageId))?.postMessage("served");
  for (const build of await builds()) await caches.delete(build);
}

async function answer(event: FetchEvent, path: string): Promise<Response> {
  const isPage = event.request.mode === "navigate";
  const build = (isPage ? undefined : await buildOf(event.clientId)) ?? OWN;
  const stored = await caches.match(HASHES, { cacheName: build });
  const hash = (stored ? ((await stored.json()) as Hashes) : BUILD.hashes)[path];
  if (!hash) return fetch(event.request);
  if (event.resultingClientId) await bind(event.resultingClientId, build);
  if (isPage) event.waitUntil(tidy().then(() => yieldToServer(event.resultingClientId)));
  const response = await obtain(build, path, hash);
  // A new response takes the request's address, which a worker's relative ones start from.
  return new Response(response.body, response);
}

self.addEventListener("install", (event) => event.waitUntil(install()));
self.addEventListener("activate", (event) => event.waitUntil(activate()));
self.addEventListener("fetch", (event) => {
  const address = event.request.url.replace(/[?#].*/, "");
  if (event.request.method !== "GET" || !address.startsWith(SITE)) return;
  const path = address.slice(SITE.length) || INDEX;
  if (!path.startsWith("served/")) event.respondWith(answer(event, path));
});
