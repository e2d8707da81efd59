import assert from "node:assert/strict";
import { setImmediate } from "node:timers/promises";
import { KeyDecoder } from "../../src/terminal/key_decoder.ts";
import { Ui } from "../../src/terminal/ui.ts";

Deno.test("the bytes of a key do not each wait for a slice of work", async () => {
  const bytes = [...new TextEncoder().encode("\x1b[1;5C")];
  const { length } = bytes;
  const terminal = {
    read: () => setImmediate().then(() => Uint8Array.of(bytes.shift())),
  };
  const ui = new Ui(terminal, {
    decoder: new KeyDecoder(),
    macros: new Map(),
    onInput() {},
    onError: assert.ifError,
  });
  let slices = 0;
  await ui.show({
    draw() {},
    idle() {
      if (bytes.length < length) slices++;
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 5);
      return 0;
    },
    handle({ key }) {
      assert.equal(key, "Ctrl-Right");
      this.isDone = true;
    },
  });
  assert.ok(slices < length - 2, `${slices}`);
});
