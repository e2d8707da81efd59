// Takes Deno's network calls away from this thread, where Deno itself would allow them. It runs
// before any other code of the program, so that a mistake in msged or in a package fails loudly.

const CALLS_OF_DENO = [
  "connect",
  "connectTls",
  "startTls",
  "listen",
  "listenTls",
  "serve",
  "resolveDns",
  "createHttpClient",
];
const GLOBAL_CLASSES = ["WebSocket", "EventSource"];

function refuse() {
  throw new Deno.errors.NotCapable("msged does not use the network");
}

// Defined anew, since merely reading some of these makes Deno load their code.
function replace(owner, name, value) {
  Object.defineProperty(owner, name, { value, writable: false, configurable: false });
}

if (Deno.permissions.querySync({ name: "net" }).state === "granted") {
  const realFetch = fetch;
  // Hunspell's WebAssembly is fetched from a file or from a `data:` URL.
  replace(globalThis, "fetch", (url) => /^(?:data|file):/.test(url) ? realFetch(url) : refuse());
  for (const name of GLOBAL_CLASSES) replace(globalThis, name, refuse);
  for (const name of CALLS_OF_DENO) replace(Deno, name, refuse);
}
