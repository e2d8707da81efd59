import { start } from "../../support/emulator.ts";
import { Sandbox } from "../../support/sandbox.ts";

const AREAS = `
Squish e8 "Start here" echo ECHO
Squish mp8 FSXMAIL fsx 21:1/100
Squish mp8 FIDOMAIL fido
Squish e8 "Far away" other OTHER
`;

async function expectOffer(message, key, wanted, areas = AREAS) {
  using box = new Sandbox("Address 21:1/100", areas);
  await box.toss("ECHO", message);
  await using msged = await start(box, `Enter ${key} Enter`);
  msged.sees(new RegExp(`${wanted}.* Reply`));
}

Deno.test("a reply in another area offers the netmail area of the recipient's network", async () => {
  await expectOffer({ address: "2:5/6" }, "o", "FIDOMAIL");
  await expectOffer({ address: "21:4/5" }, "o", "FSXMAIL");
  await expectOffer({ address: "1:2/3" }, "o", "FIDOMAIL");
  await expectOffer({ to: "Bob Baker" }, "y", "FIDOMAIL");
});

Deno.test("a copy offers its echo; netmail, and a system without it, the same area", async () => {
  await expectOffer({ kludges: ["AREA:OTHER"] }, "o", "Far away");
  await expectOffer({ kludges: ["AREA:ECHO"] }, "o", "FIDOMAIL");
  await expectOffer(
    { address: "21:4/5" },
    "o",
    "ECHO",
    `Squish m ECHO in\n${AREAS.split("\n")[2]}`,
  );
  await expectOffer({}, "o", "Start here", AREAS.split("\n")[1]);
});
