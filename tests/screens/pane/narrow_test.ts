import assert from "node:assert/strict";
import { start } from "../../support/emulator.ts";
import { Sandbox } from "../../support/sandbox.ts";

const SMALL = { columns: 50, rows: 20 };

Deno.test("in a narrow window a quote flows, but its lists and short lines stay", async () => {
  using box = new Sandbox();
  const line = (number) => ` AB> ${`word${number} `.repeat(11)}`.trimEnd();
  const quote = Array.from({ length: 30 }, (_, at) => line(at % 10));
  await box.toss("ECHO", { text: [...quote, " AB> - item", " AB> short", " AB> end"].join("\n") });
  await using msged = await start(box, "Down Enter", SMALL);
  const counts = () =>
    msged.screen.lines.filter((row) => row.includes("word")).map((row) =>
      row.split("word").length - 1
    );
  assert.deepEqual(new Set(counts()), new Set([7]));
  const top = msged.screen.lines.slice(5, -1);
  (await msged.press("G")).sees(/AB> word9\n AB> - item\n AB> short\n AB> end/);
  await msged.press(Array(40).fill("Up").join(" "));
  assert.deepEqual(msged.screen.lines.slice(5, -1), top);
});

Deno.test("a narrow header keeps the position, the address and the date", async () => {
  using box = new Sandbox();
  await box.toss("ECHO", {
    from: "Konstantin Konstantinopolsky",
    text: "a rather long phrase that is looked for",
  });
  await using msged = await start(box, "/", SMALL);
  await msged.type('"a rather long phrase that is looked for"\r');
  msged.sees("1 message");
  (await msged.press("Enter")).sees(
    /ECHO.* 1 of 1/,
    /Konstantinopolsky  2:\d+\/\d+/,
    /To .* 14 Feb 2026/,
  );
});
