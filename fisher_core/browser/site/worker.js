// Runs Python away from the page. python.js is the other end, and site/inside.py is what it calls.

const TYPES = { wasm: "application/wasm", mjs: "text/javascript" };
const LOOK_EVERY = 100;

const plainFetch = fetch.bind(self);

/** Starts every download at once. Each response has the right type, whatever the host says. */
function downloads(sizes) {
  const total = Object.values(sizes).reduce((sum, size) => sum + size);
  let [got, told] = [0, 0];
  const transform = (chunk, next) => {
    got += chunk.length;
    next.enqueue(chunk);
    if (got - told < total / 100) return;
    told = got;
    postMessage({ loading: Math.min(got / total, 1) });
  };
  const download = async (url) => {
    const response = await plainFetch(url);
    if (!response.ok) throw new Error(`${response.status} ${url}`);
    const blob = await new Response(
      response.body.pipeThrough(new TransformStream({ transform })),
    ).blob();
    return [url, new Blob([blob], { type: TYPES[url.split(".").pop()] ?? "" })];
  };
  return Promise.all(Object.keys(sizes).map(download)).then((all) => new Map(all));
}

async function start({ sizes, runtime, code }) {
  const files = await downloads(sizes);
  postMessage({ downloaded: true });
  // Pyodide has no option that takes its WebAssembly ready-made, so its own fetches are answered.
  self.fetch = async (url) => new Response(files.get(`${url}`));
  const module = (name) => import(URL.createObjectURL(files.get(runtime + name)));
  const { loadPyodide } = await module("pyodide.mjs");
  const { default: createPyodideModule } = await module("pyodide.asm.mjs");
  const pyodide = await loadPyodide({ indexURL: runtime, createPyodideModule });
  self.fetch = plainFetch;
  pyodide.FS.mkdirTree("/site");
  pyodide.unpackArchive(await files.get(code).arrayBuffer(), "zip", { extractDir: "/site" });
  pyodide.runPython("import sys; sys.dont_write_bytecode = True; sys.path.insert(0, '/site')");
  return pyodide.pyimport("fisher_core.site.inside").start("/site");
}

/**
 * A busy worker hears no message, and shared memory needs headers that a static host does not
 * send. But it can see that a blob's address has been revoked, which is how the page says stop.
 */
function watching(ticket) {
  let lookedAt = performance.now();
  return () => {
    if (performance.now() - lookedAt < LOOK_EVERY) return true;
    lookedAt = performance.now();
    try {
      const request = new XMLHttpRequest();
      request.open("GET", ticket, false);
      request.send();
      return request.status === 200;
    } catch {
      return false;
    }
  };
}

let answer;

self.onmessage = async ({ data: { files, ask, ticket } }) => {
  try {
    if (files) answer = await start(files);
    else answer(ask, (part) => postMessage({ part }), watching(ticket));
    postMessage({ done: true });
  } catch (error) {
    postMessage({ error: `${error.message ?? error}` });
  }
};
