import assert from "node:assert/strict";
import { pause } from "../../bases/io/locking.ts";
import { InputQueue } from "../../src/terminal/input_queue.ts";
import { KeyDecoder } from "../../src/terminal/key_decoder.ts";

Deno.test("a letter survives a pause between its bytes that would end an escape sequence", async () => {
  const bytes = [0xd0, 0xb4];
  const read = () => pause(bytes.length === 1 ? 250 : 0).then(() => Uint8Array.of(bytes.shift()));
  const { promise: hasInput, resolve } = Promise.withResolvers();
  const queue = new InputQueue({ read }, new KeyDecoder(), resolve);
  queue.request();
  await hasInput;
  assert.deepEqual(queue.inputs, [{ type: "key", key: "д" }]);
});

Deno.test("an escape sequence survives work that outlasts its pause", async () => {
  const bytes = [0x1b, 0x5b, 0x43];
  async function read() {
    if (bytes.length === 2) {
      await pause(0);
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 260);
      await pause(0);
    }
    return Uint8Array.of(bytes.shift());
  }
  const { promise: hasInput, resolve } = Promise.withResolvers();
  const queue = new InputQueue({ read }, new KeyDecoder(), resolve);
  queue.request();
  await hasInput;
  assert.deepEqual(queue.inputs, [{ type: "key", key: "Right" }]);
});
