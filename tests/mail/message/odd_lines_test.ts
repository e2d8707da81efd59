import assert from "node:assert/strict";
import fc from "fast-check";
import { formatFullAddress } from "../../../bases/ftn/address.ts";
import { expandOrigin } from "../../../src/mail/drafts/footer.ts";
import { quotableLines, quoteLines } from "../../../src/mail/drafts/quoting.ts";
import { plainContent } from "../../../src/mail/message/content.ts";
import { MessageLines, textsOf } from "../../../src/mail/message/message_lines.ts";
import { memoryBox } from "../support.ts";

async function read(tag, text, config = "") {
  using box = memoryBox(config);
  await box.toss(tag, { text, kludges: [] });
  return { ...box.messages(tag)[0], settings: box.open().settings };
}

async function quoted(text, config) {
  const { lines, settings } = await read("ECHO", text, config);
  return quoteLines(quotableLines(plainContent(lines), settings), "Ann Ash", settings);
}

Deno.test("the origin names the sender wherever it stands", async () => {
  for (
    const footer of [
      "---\n * Origin: A (1:2/3)\n... tag\n\nAn advertisement",
      " * Origin: A (1:2/3)\nSEEN-BY:1/1\n\x01PATH: 1/1\n\x1a",
      "---\n * Origin: A very long name\n(1:2/3)",
      "\x1b[0m---\n\x1b[0m * Origin: A (FidoNet 1:2/3) (24 hours)",
      " * Origin: Not 5:5/5 but 1:2/3",
    ]
  ) {
    const { fromAddress, lines } = await read("ECHO", `\x01MSGID: 9:9/9 1\nText\n${footer}`);
    assert.equal(formatFullAddress(fromAddress), "1:2/3", footer);
    assert.doesNotMatch(textsOf(lines, "text").join(), /---|Origin|SEEN|1:2/);
  }
  const far = await read("ECHO", ` * Origin: A (1:2/3)\n${"more\n".repeat(30)}`);
  assert.equal(formatFullAddress(far.fromAddress), "1:2/3");
  const pasted = await read("NETMAIL", "---\n * Origin: A (1:2/3)\nWho is that?");
  assert.equal(textsOf(pasted.lines, "text").length, 3);
});

Deno.test("joining skips ahead, and yields what going line by line does", () => {
  const line = fc.constantFrom(
    ...["", "a", "Some words", "a \x01 within", "\x01PID: x", "AREA:X", "From: a@b.example"],
    ...["---", " * Origin: A (1:2/3)", " * Origin: A", "(1:2/3)", "SEEN-BY: 1/1", "x".repeat(8190)],
  );
  const lines = fc.array(fc.tuple(line, fc.constantFrom("\r", "\r", "\n", "\r\n")));
  const kinds = fc.subarray(["text", "seenBy", "tear", "origin", "gateway"]);
  fc.assert(
    fc.property(lines, kinds, fc.boolean(), fc.nat(2), (parts, wanted, hasGateway, cut) => {
      const text = parts.flat().join("");
      const found = new MessageLines(text.slice(0, text.length - cut), hasGateway, true);
      assert.equal(found.join(wanted), textsOf(found, ...wanted).join("\n"));
    }),
    { seed: 1984, numRuns: 2000 },
  );
});

Deno.test("malformed kludges are read as tossers read them", async () => {
  for (
    const kludges of [
      "^INTL:1:2/3\t4:5/6\n^FMPT:7\n^TZUTC : -0500 (EST)\n^FLAGS:DIR",
      "^INTL 1:2/3 4:5/6^FMPT 7^TZUTC:-0500^FLAGS\tDIR",
      "^intl  1:2/3  4:5/6 \n^FMPT 7;\n^FMPT 9\n^tzutc -0500\n^FLAGS DIR",
    ]
  ) {
    const message = await read("NETMAIL", `${kludges.replaceAll("^", "\x01")}\nText`);
    assert.deepEqual(
      [formatFullAddress(message.fromAddress), message.utcOffset, message.attributes.has("Dir")],
      ["4:5/6.7", -300, true],
      kludges,
    );
  }
});

Deno.test("a quote keeps the words, and drops codes and the footer", async () => {
  const url = `http://x.example/${"a".repeat(90)}`;
  const lines = ["--- a/file.c", url, "begin 644 a", `MA> ${" ".repeat(57)}`, "end"];
  const footer = "\n--- T\n * Origin: O (1:2/3)";
  assert.deepEqual(await quoted(lines.join("\n") + footer), lines.map((line) => ` AA> ${line}`));
  assert.deepEqual(
    await quoted(`|14 BB> a|07b${footer}`, "Switch QuoteFooter On"),
    [" BB>> ab", " AA> -+- T", " AA>  + Origin: O (1:2/3)"],
  );
  assert.deepEqual(await quoted("\x1b[31ma\nb\x1b[Ac"), [" AA> ac", " AA> b"]);
});

Deno.test("an @ that is not a macro stays in an origin", () => {
  const facts = { from: "Joe", to: "Ann Ash", subject: "", written: 1e9, tag: "T", body: "" };
  for (const text of ["Joe @ home", "@home", "me@fidonet", "@Slashdot", "10@5", "end @"]) {
    assert.equal(expandOrigin(text, facts), text);
  }
  assert.equal(expandOrigin("@F's @@all", facts), "Ann's @all");
});
