import assert from "node:assert/strict";
import { withoutAnsi } from "../../src/text/colored_text.ts";
import { findEmphasis, findUrls } from "../../src/text/links.ts";
import { pipeCodesToAnsi } from "../../src/text/bbs/pipe_codes.ts";
import { quotePrefix } from "../../src/text/quotes.ts";

const found = (find, text) => find(text).map(({ from, to }) => text.slice(from, to)).join(" ");

Deno.test("commands, comparisons and UUE are not quotes", () => {
  // deno-fmt-ignore
  const lines = [
    "echo 1 > f", "a > b", "x>5", "2>/dev/null", "cat>>log", ">= 1", "V>=2", "mysql> select",
    "C:\\>dir", "p->next", `MAAA>${"A".repeat(56)}`, `>${"A".repeat(40)}`,
  ];
  for (const line of lines) assert.equal(quotePrefix(line), "", line);
  for (const prefix of ["AB>", " ab>", "ab> ", "J-P> ", "\t A1> ", "Joe> ", "иб> ", ">>> "]) {
    assert.equal(quotePrefix(`${prefix}text`), prefix);
  }
  assert.equal(quotePrefix(" AB> ls>out"), " AB> ");
  assert.equal(quotePrefix("MA> B", ["M  A", "begin 644 a"]), "");
  assert.equal(quotePrefix("MA> B", ["Hello"]), "MA> ");
});

Deno.test("a URL ends where its writer meant", () => {
  // deno-fmt-ignore
  const around = [["(", ")."], ["[", "]"], ["'", "',"], ["«", "»"], ["_", "_"], ["│", "│"], ["", "?!"], ["", "(see"], ["", "。次"]];
  for (const end of ["a", "a_(b)", "a?b[]=1", "C++", "~", "#!/a,b", "Фидо/"]) {
    const url = `https://x.example/${end}`;
    for (const [left, right] of around) assert.equal(found(findUrls, left + url + right), url);
  }
  assert.equal(
    found(findUrls, "[http://a](http://b),ftp://c,ftp://d http://."),
    "http://a http://b ftp://c ftp://d",
  );
});

Deno.test("paths are not italics", () => {
  // deno-fmt-ignore
  const paths = [
    "see /etc/ first", "in /tmp/.", "cd /data/", "the /data/ folder", "в каталоге /data/",
    "/data/.hidden", "from /data/ to /mnt/disk", "/usr and bin/", "_a_b_.txt", "*foo*.txt",
  ];
  for (const text of paths) assert.equal(found(findEmphasis, text), "", text);
  assert.equal(found(findEmphasis, "/really/, (/very much/) *so*."), "/really/ /very much/ *so*");
});

Deno.test("pipe codes are colours only where the text evidently uses them", () => {
  const shown = (text) => withoutAnsi(pipeCodesToAnsi(text));
  // deno-fmt-ignore
  const plain = [
    "|01|Ann|\r|02|Bob|", "|10|20|\r|11|07|", "|01.02.2026|Ann\r|03.02.2026|Bob", "grep -E '(07|08|09)'",
    "use |07 for grey and |15 for white", "a|12b", "|10km|12kg|", "|12:30 tea\r|09:15 bus",
  ];
  for (const text of plain) assert.equal(pipeCodesToAnsi(text), text);
  assert.equal(pipeCodesToAnsi("|12a|17b|07|16"), "\x1b[91ma\x1b[44mb\x1b[39m\x1b[49m");
  assert.equal(shown("|15 Ann |07"), " Ann ");
  assert.equal(
    shown("|01|Ann|\r\n\r\nls | wc\r\n|14Ann |15Ash"),
    "|01|Ann|\r\n\r\nls | wc\r\nAnn Ash",
  );
});
