// What msged's own writes must keep true, read with bare offsets from the format descriptions.
// Stricter than `verifyBase`, which has to put up with other programs.

import assert from "node:assert/strict";
import { untilNul } from "../../bases/io/bytes.ts";
import { jamCrc } from "../../bases/jam/records.ts";
import { indexHash } from "../../bases/squish/records.ts";
import { numbersOf } from "./support.ts";

const range = (length) => Array.from({ length }, (_, at) => at);

function squish(file) {
  const [bytes, index] = [file(".sqd"), numbersOf(file(".sqi"))];
  const { u16, u32 } = numbersOf(bytes);
  const chain = (first, last, type) => {
    const frames = [];
    for (let at = first; at; at = u32(at + 4)) {
      assert.deepEqual([u32(at), u32(at + 8), u16(at + 24)], [
        0xafae4453,
        frames.at(-1) ?? 0,
        type,
      ]);
      frames.push(at);
    }
    assert.equal(frames.at(-1) ?? 0, last);
    return frames;
  };
  const [used, free] = [chain(u32(104), u32(108), 0), chain(u32(112), u32(116), 1)];
  assert.deepEqual([u16(0), u32(4), u32(8), file(".sqi").length / 12], [
    256,
    ...Array(3).fill(used.length),
  ]);
  used.forEach((frame, at) => {
    const hash = indexHash(untilNul(bytes.subarray(frame + 68, frame + 104)), u32(frame + 28) & 4);
    const id = u32(frame + 28 + 214);
    assert.deepEqual([0, 4, 8].map((field) => index.u32(at * 12 + field)), [frame, id, hash]);
    assert(id < u32(20));
  });
  let end = 256;
  for (const frame of [...used, ...free].sort((a, b) => a - b)) {
    assert.equal(frame, end, "frames follow each other without a gap");
    end += 28 + u32(frame + 12);
  }
  assert.deepEqual([u32(120), bytes.length], [end, end]);
}

function jam(file) {
  const [bytes, index] = [file(".jhr"), numbersOf(file(".jdx"))];
  const { u16, u32 } = numbersOf(bytes);
  assert(file(".jlr"));
  const live = [];
  for (let at = 1024; at < bytes.length; at += 76 + u32(at + 8)) {
    assert.equal(u32(at), 0x4d414a);
    if (u32(at + 52) & 0x80000000) continue;
    let to = at + 76;
    while (u16(to) !== 3) to += 8 + u32(to + 4);
    const record = (u32(at + 48) - 1) * 8;
    assert.equal(index.u32(record), jamCrc(bytes.subarray(to + 8, to + 8 + u32(to + 4))));
    assert.equal(index.u32(record + 4), at);
    assert(u32(at + 60) + u32(at + 64) <= file(".jdt").length);
    live.push(record);
  }
  for (const record of range(file(".jdx").length / 8).map((at) => at * 8)) {
    if (live.includes(record)) continue;
    assert.deepEqual([index.u32(record), index.u32(record + 4)], [0xffffffff, 0xffffffff]);
  }
  assert.deepEqual([u32(0), u32(12), u32(20)], [0x4d414a, live.length, 1]);
}

function hudson(file) {
  const [headers, index, names, info] = ["hdr", "idx", "toidx", "info"].map((name) =>
    file(`/msg${name}.bbs`)
  );
  const count = headers.length / 187;
  assert.deepEqual([index.length, names.length, info.length], [count * 3, count * 36, 406]);
  const [numbers, waiting] = [[], []];
  for (const record of range(count)) {
    const header = headers.subarray(record * 187);
    const [{ u16 }, flags] = [numbersOf(header), header[24]];
    const pascal = (bytes) => String.fromCharCode(...bytes.subarray(1, 1 + bytes[0]));
    const name = flags & 1
      ? "* Deleted *"
      : flags & 0x10
      ? "* Received *"
      : pascal(header.subarray(42));
    assert.equal(pascal(names.subarray(record * 36)), name);
    assert.equal(numbersOf(index).u16(record * 3), flags & 1 ? 0xffff : u16(0));
    if (flags & 1) continue;
    assert((u16(8) + u16(10)) * 256 <= file("/msgtxt.bbs").length);
    assert.equal(Boolean(flags & 0x20), Boolean(flags & 0x40) && !(header[25] & 2));
    numbers.push(u16(0));
    if (flags & 0x20) waiting.push(record);
  }
  const totals = [numbers[0] ?? 0, numbers.at(-1) ?? 0, numbers.length, numbers.length];
  assert.deepEqual([0, 2, 4, 6].map(numbersOf(info).u16), totals);
  const list = file("/echomail.bbs");
  assert.deepEqual(
    list && range(list.length / 2).map((at) => numbersOf(list).u16(at * 2)),
    waiting.length ? waiting : undefined,
  );
}

function msg(_file, contents) {
  for (const [path, bytes] of Object.entries(contents)) {
    assert.match(path, /\/([2-9]|[1-9]\d+)\.msg$/);
    assert.equal(bytes.indexOf(0, 190), bytes.length - 1);
  }
}

/** Checks the area at `/mail/area` of `memoryFiles`. */
export function assertInvariants(format, files) {
  const contents = files.contents();
  ({ squish, jam, hudson, msg })[format]((ending) => contents[`/mail/area${ending}`], contents);
}
