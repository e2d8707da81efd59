// Finds the signs of encoded mail: `t-t` in either case, `=?`, ESC, `|`, and Ctrl-C before a
// digit. The loop tests sixteen places at a time, which JavaScript cannot do, so it is WebAssembly.

import { fromByteString } from "../../../bases/io/bytes.ts";

/** Calls `visit` with each place where a sign may start. The caller checks what is there. */
export type SignFinder = (chunk: Uint8Array, visit: (at: number) => void) => void;

/** This is sign_finder.wat, assembled and in Base64. */
const MODULE = `
AGFzbQEAAAABBwFgAn9/AX8DAgEABQMBAAEHEQIGbWVtb3J5AgAEbmV4dAAACugBAeUBAgF/CXtBAP0HAAAhA0EB/QcA
ACEEQQL9BwAAIQVBA/0HAAAhBkEE/QcAACEHQQX9BwAAIQhBBv0HAAAhCUEH/QcAACEKQQj9BwAAIQsDQCAA/QAEACAD
/VAgBP0jIAD9AAQBIAX9I/1OIAD9AAQCIAP9UCAE/SP9TiAA/QAEACAG/SMgAP0ABAEgB/0j/U4gAP0ABAAgCP0jIAD9
AAQAIAn9IyAA/QAEACAK/SMgAP0ABAEgC/1QIAf9I/1O/VD9UP1Q/VD9ZCICBEAgACACaGoPCyAAQRBqIQAgACABSQ0A
CyABCwsPAQBBAAsJIHQtPT8bfAMP`;

const LANES = 16;
/** A piece is copied to this offset, behind the module's own data. */
const START = 16;
/** A piece fills half of the module's memory, which leaves room to read past its end. */
const PIECE_SIZE = 32_768;

/** Stands in for the loop on processors without vector instructions. */
export function visitEveryPlace(chunk: Uint8Array, visit: (at: number) => void): void {
  for (let at = 0; at < chunk.length; at++) visit(at);
}

export function signFinder(): SignFinder {
  const code = fromByteString(atob(MODULE));
  if (!WebAssembly.validate(code)) return visitEveryPlace;
  const { exports } = new WebAssembly.Instance(new WebAssembly.Module(code));
  const next = exports.next as (at: number, end: number) => number;
  const memory = new Uint8Array((exports.memory as WebAssembly.Memory).buffer);
  return (chunk, visit) => {
    for (let done = 0; done < chunk.length; done += PIECE_SIZE) {
      memory.set(chunk.subarray(done, done + PIECE_SIZE + LANES), START);
      const end = START + Math.min(PIECE_SIZE, chunk.length - done);
      for (let at = next(START, end); at < end; at = next(at + 1, end)) visit(done + at - START);
    }
  };
}
