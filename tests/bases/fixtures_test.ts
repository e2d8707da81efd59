import assert from "node:assert/strict";
import iconv from "iconv-lite";
import { formatAddress } from "../../bases/ftn/address.ts";
import { toByteString } from "../../bases/io/bytes.ts";
import { applyAddressKludges, splitLeadingKludges } from "../../bases/ftn/control_lines.ts";
import { openBase } from "../../bases/open_base.ts";
import { threadKeysOf } from "../../bases/driver/thread_keys.ts";
import { verifyBase } from "../../bases/verify/verify.ts";
import { formatIsoTime } from "../../bases/ftn/wall_time.ts";
import {
  EXPECTED,
  fixtureFiles,
  FOLDERS,
  FORMATS,
  memoryFiles,
  openArea,
  problemsOf,
  readAll,
  USER,
} from "./support.ts";

function fixtureArea(folder, tag) {
  const format = folder.split("-")[1];
  const kind = tag === "NETMAIL" ? "netmail" : "echo";
  const path = format === "hudson" ? "/mail" : `/mail/${tag.toLowerCase()}`;
  return { format, path, kind, board: kind === "netmail" ? 1 : 2, files: fixtureFiles(folder) };
}

/** The stored bytes must be the expected text in one of the charsets that the traffic uses. */
function encodings(text) {
  return [
    "cp437",
    "cp850",
    "cp865",
    "cp866",
    "latin1",
    "utf8",
    "koi8-r",
    "cp1251",
    "cp852",
    "cp1125",
    "macintosh",
  ]
    .map((charset) => iconv.encode(text, charset))
    .filter((bytes) => bytes.toString("latin1").split("?").length === text.split("?").length)
    .map((bytes) => bytes.toString("latin1"));
}

for (const folder of FOLDERS) {
  for (const [tag, messages] of Object.entries(EXPECTED)) {
    Deno.test(`${folder} ${tag} holds the bytes that went into the tosser`, () => {
      const base = openBase(fixtureArea(folder, tag));
      assert.equal(base.ids().length, messages.length);
      messages.forEach((expected, at) => {
        const message = base.read(base.ids()[at]);
        const { kludges, rest } = splitLeadingKludges(
          toByteString(message.text).replace(/^AREA:.*?\r/, ""),
        );
        for (const field of ["from", "to", "subject"]) {
          assert(
            encodings(expected[field]).includes(toByteString(message[field])),
            expected[field],
          );
        }
        const body = rest.replaceAll("\n", "");
        const starts = encodings(expected.bodyStartsWith.replaceAll("\n", "\r"));
        assert(starts.some((start) => body.startsWith(start)), JSON.stringify(rest));
        const written = folder === "golded-hudson"
          ? expected.written.replace(/\d\d$/, "00")
          : expected.written;
        assert.equal(formatIsoTime(message.written), written);
        assert.equal(
          kludges.find((line) => line.startsWith("MSGID: "))?.slice(7) ?? null,
          expected.msgid,
        );
        if (tag === "NETMAIL") {
          assert.equal(
            formatAddress(applyAddressKludges(message, kludges).origin),
            expected.fromAddress,
          );
        }
        const head = base.readHeader(message.id);
        assert.deepEqual([head.subject, head.attributes], [message.subject, message.attributes]);
        assert.deepEqual(
          splitLeadingKludges(toByteString(head.text)).kludges,
          splitLeadingKludges(toByteString(message.text)).kludges,
        );
      });
    });

    Deno.test(`${folder} ${tag} is sound, and reading or checking it changes nothing`, async () => {
      const options = fixtureArea(folder, tag);
      const before = options.files.contents();
      const report = await verifyBase({ ...options, repair: true });
      const total = folder === "golded-hudson" ? 21 : messages.length;
      assert.deepEqual(report, { messages: total, problems: [], repaired: false, remaining: [] });
      readAll(options);
      openBase(options).lastRead(USER);
      assert.deepEqual(options.files.contents(), before);
      assert.equal(options.files.openCount, 0);
    });

    Deno.test(`${folder} ${tag} takes a rewrite, a delete and an append`, async () => {
      const options = fixtureArea(folder, tag);
      const base = openBase(options);
      const [first, second, ...rest] = readAll(options);
      await base.rewrite(base.read(first.id), base.read(first.id));
      const moved = base.read(second.id);
      await base.delete(moved);
      const id = await base.append(moved);
      assert.deepEqual(readAll(options), [first, ...rest, { ...second, id }]);
      assert.deepEqual(await problemsOf(options), []);
    });
  }
}

Deno.test("echomail keeps its bytes when copied into any format", async () => {
  const source = openBase(fixtureArea("hpt-squish", "TEST.ECHO"));
  for (const format of FORMATS) {
    const target = openArea(format, memoryFiles());
    for (const id of source.ids()) {
      const message = source.read(id);
      const copy = target.read(await target.append(message));
      for (const field of ["from", "to", "subject", "text"]) {
        assert.deepEqual(copy[field], message[field]);
      }
    }
  }
});

Deno.test("GoldED+'s Hudson lastread marks five echo messages as read", () => {
  const base = openBase(fixtureArea("golded-hudson", "TEST.ECHO"));
  assert.equal(base.lastRead(USER), base.ids()[4]);
});

Deno.test("the thread keys in the stored bytes are those of the decoded messages", () => {
  let replies = 0;
  for (
    const [folder, format] of [["hpt-squish", "squish"], ["hpt-jam", "jam"], [
      "crashmail-jam",
      "jam",
    ]]
  ) {
    const base = openBase({
      format,
      path: "/mail/test.echo",
      kind: "echo",
      files: fixtureFiles(folder),
    });
    const keys = [...base.threadKeys(0, { withSubjects: true })].flatMap(({ found }) => found);
    assert.deepEqual(keys, Array.from(base.ids(), (id) => threadKeysOf(base.read(id))));
    replies += keys.filter(({ reply }) =>
      reply && keys.some(({ msgid }) => msgid === reply)
    ).length;
  }
  assert.ok(replies >= 6, `${replies}`);
});
