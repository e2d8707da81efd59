// What is left of the ban on the network under the permissions that Windows needs.

import assert from "node:assert/strict";
import { pathToFileURL } from "node:url";
import { bundle, BUNDLE_FILES, bundledFiles, runFlags } from "../../scripts/build/bundle.ts";
import { runProgram, tryProgram } from "../../scripts/build/run_program.ts";
import { Sandbox } from "../support/sandbox.ts";
import { assertWorks } from "./support.ts";

const DENO = [Deno.execPath(), "run", ...runFlags(true)];

/** Loads a file of the bundle, and prints how each attempt on the test's own server ends. */
const probe = (path, port) => `
  globalThis.postMessage = () => {};
  await import("${pathToFileURL(path)}");
  const place = { hostname: "127.0.0.1", port: ${port} };
  for (const attempt of [
    () => fetch("http://127.0.0.1:${port}/"),
    () => new WebSocket("ws://127.0.0.1:${port}/"),
    () => new EventSource("http://127.0.0.1:${port}/"),
    () => Deno.connect(place),
    () => Deno.connectTls(place),
    () => Deno.listen(place),
  ]) console.log(await Promise.try(attempt).then(() => "done", (error) => error.name));
  Deno.exit();`;

Deno.test("with the flags of Windows, the bundle works and reaches no server", async () => {
  using box = new Sandbox();
  const folder = Deno.makeTempDirSync({ dir: box.folder });
  const program = await bundle(folder);
  await assertWorks(box, [...DENO, program], { env: { XDG_STATE_HOME: box.env.XDG_STATE_HOME } });

  let requests = 0;
  await using server = Deno.serve(
    { hostname: "127.0.0.1", port: 0, onListen() {} },
    () => new Response(`${requests++}`, { headers: { "content-type": "text/javascript" } }),
  );
  const { port } = server.addr;
  for (const name of Object.values(BUNDLE_FILES)) {
    const script = box.write("probe.js", probe(`${folder}/${name}`, port));
    const output = await runProgram([...DENO, script, "--version"]);
    assert.deepEqual(output.trim().split("\n").slice(-6), Array(6).fill("NotCapable"), name);
  }
  const importer = box.write("import.js", `await import("http://127.0.0.1:${port}/x.js");`);
  assert.match((await tryProgram([...DENO, importer])).stderr, /--no-remote/);
  assert.equal(requests, 0);

  // The modules of Node would get past the calls that are taken away.
  const code = bundledFiles(program).map((name) => Deno.readTextFileSync(`${folder}/${name}`));
  assert.doesNotMatch(
    code.join(""),
    /(?:from|import\(?|require\()"(?:node:)?(?:net|tls|dns|dgram|http[s2]?)["/]/,
  );
});
