// Looks for a few short byte sequences, sixteen places at a time. JavaScript has no such
// instructions, so the loop is put together as WebAssembly.

/** ASCII. A lower-case letter stands for both cases. */
type Sign = string;
type Code = readonly number[];

/** Calls `visit` with each place where a sign may start. The caller checks what is there. */
export type SignFinder = (chunk: Uint8Array, visit: (at: number) => void) => void;

const LANES = 16;
/** Half of the module's memory, which leaves room to read past the end. */
const PIECE_SIZE = 32_768;
const CASE_BIT = 0x20;

const MAGIC = [0x00, 0x61, 0x73, 0x6d, 1, 0, 0, 0];
const Section = { types: 1, functions: 3, memories: 5, exports: 7, code: 10 };
const Type = { i32: 0x7f, v128: 0x7b, function: 0x60, nothing: 0x40 };
const Export = { function: 0, memory: 2 };
const Local = { at: 0, end: 1, found: 2, firstConstant: 3 };
// deno-fmt-ignore
const Op = {
  loop: 0x03, if: 0x04, end: 0x0b, branchIf: 0x0d, return: 0x0f, get: 0x20, set: 0x21, tee: 0x22,
  constant: 0x41, isLess: 0x49, trailingZeros: 0x68, add: 0x6a, vector: 0xfd,
};
const VectorOp = { load: 0x00, equals: 0x23, and: 0x4e, or: 0x50, bitmask: 0x64 };

/** LEB128 in two bytes, for numbers below 8,192. */
function number(value: number): Code {
  return [value & 0x7f | 0x80, value >> 7];
}

function sized(code: Code): Code {
  return [...number(code.length), ...code];
}

function section(id: number, ...entries: Code[]): Code {
  return [id, ...sized([entries.length, ...entries.flat()])];
}

function bytesOf(text: string): number[] {
  return Array.from(text, (character) => character.charCodeAt(0));
}

function joined(operator: number, operands: readonly Code[]): Code {
  return operands.reduce((left, right) => [...left, ...right, Op.vector, operator]);
}

/** Leaves a vector whose lanes are set where the sign starts. */
function testFor(sign: Sign, constants: readonly number[]): Code {
  const constant = (byte: number): Code => [Op.get, Local.firstConstant + constants.indexOf(byte)];
  const tests = bytesOf(sign).map((byte, offset) => {
    const bytes = [Op.get, Local.at, Op.vector, VectorOp.load, 0, offset];
    const isLetter = /[a-z]/.test(sign[offset]);
    const folded = isLetter ? joined(VectorOp.or, [bytes, constant(CASE_BIT)]) : bytes;
    return joined(VectorOp.equals, [folded, constant(byte)]);
  });
  return joined(VectorOp.and, tests);
}

/** `next(at, end)` returns the first place of a sign, or one that is not before `end`. */
function moduleOf(signs: readonly Sign[], constants: readonly number[]): Uint8Array<ArrayBuffer> {
  // deno-fmt-ignore
  const next = [
    2, 1, Type.i32, constants.length, Type.v128,
    // Loaded from the start of the memory, since a literal would be built anew in each round.
    ...constants.flatMap((_, index) => [
      Op.constant, 0, Op.vector, VectorOp.load, 0, ...number(index * LANES),
      Op.set, Local.firstConstant + index,
    ]),
    Op.loop, Type.nothing,
      ...joined(VectorOp.or, signs.map((sign) => testFor(sign, constants))),
      Op.vector, VectorOp.bitmask, Op.tee, Local.found,
      Op.if, Type.nothing,
        Op.get, Local.at, Op.get, Local.found, Op.trailingZeros, Op.add, Op.return,
      Op.end,
      Op.get, Local.at, Op.constant, LANES, Op.add, Op.tee, Local.at,
      Op.get, Local.end, Op.isLess, Op.branchIf, 0,
    Op.end,
    Op.get, Local.end,
    Op.end,
  ];
  return new Uint8Array([
    ...MAGIC,
    ...section(Section.types, [Type.function, 2, Type.i32, Type.i32, 1, Type.i32]),
    ...section(Section.functions, [0]),
    ...section(Section.memories, [0, 1]),
    ...section(
      Section.exports,
      [...sized(bytesOf("next")), Export.function, 0],
      [...sized(bytesOf("memory")), Export.memory, 0],
    ),
    ...section(Section.code, sized(next)),
  ]);
}

/** For processors without vector instructions. */
export function visitEveryPlace(chunk: Uint8Array, visit: (at: number) => void): void {
  for (let at = 0; at < chunk.length; at++) visit(at);
}

export function signFinder(signs: readonly Sign[]): SignFinder {
  const constants = [...new Set([CASE_BIT, ...signs.flatMap(bytesOf)])];
  const code = moduleOf(signs, constants);
  if (!WebAssembly.validate(code)) return visitEveryPlace;
  const { exports } = new WebAssembly.Instance(new WebAssembly.Module(code));
  const next = exports.next as (at: number, end: number) => number;
  const memory = new Uint8Array((exports.memory as WebAssembly.Memory).buffer);
  constants.forEach((byte, index) => memory.fill(byte, index * LANES, (index + 1) * LANES));
  const start = constants.length * LANES;
  return (chunk, visit) => {
    for (let done = 0; done < chunk.length; done += PIECE_SIZE) {
      memory.set(chunk.subarray(done, done + PIECE_SIZE + LANES), start);
      const end = start + Math.min(PIECE_SIZE, chunk.length - done);
      for (let at = next(start, end); at < end; at = next(at + 1, end)) visit(done + at - start);
    }
  };
}
