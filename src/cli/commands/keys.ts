import { isCharacter, type Key, keyOf } from "../../terminal/input.ts";
import { InputQueue } from "../../terminal/input_queue.ts";
import { KeyDecoder } from "../../terminal/key_decoder.ts";
import { codeOfKey } from "../../terminal/scan_codes.ts";
import type { Invocation } from "../invocation.ts";

function describe(key: Key): string {
  const code = codeOfKey(key);
  const number = code === undefined ? "no code" : `0x${code.toString(16).padStart(4, "0")}`;
  return `Key: ${number} ${
    isCharacter(key) && key !== " " ? `(${key})` : key.replace(" ", "Space")
  }`;
}

export async function run({ console, host }: Invocation): Promise<void> {
  const terminal = console.streams.terminal();
  const { charset } = console;
  let wake = (): void => {};
  const decoder = new KeyDecoder({ charset, terminalType: host.env("TERM") });
  const queue = new InputQueue(terminal, decoder, () => wake());
  const stopListening = terminal.listen({
    resize() {},
    suspend() {},
    terminate: () => queue.close(),
  });
  console.print("ReadKey and EditKey take either the code or the name. Press q to end.");
  terminal.setRaw(true);
  try {
    for (let key = ""; key !== "q" && key !== "Ctrl-C";) {
      const input = queue.inputs.shift();
      if (input && (key = keyOf(input))) console.print(describe(key));
      if (input) continue;
      if (queue.isClosed) break;
      await new Promise<void>((resolve) => {
        wake = resolve;
        queue.request();
      });
    }
  } finally {
    queue.close();
    terminal.setRaw(false);
    stopListening();
  }
}
