import assert from "node:assert/strict";
import { fillDraft } from "../../../src/mail/templates/draft_text.ts";
import { startDraft } from "../../../src/mail/drafts/new_drafts.ts";
import { goldedBox } from "./setup.ts";

Deno.test("@random looks in COOKIEPATH, and @include in TEMPLATEPATH", () => {
  using box = goldedBox("COOKIEPATH jar\nTEMPLATEPATH forms\nTEMPLATE own/g.tpl");
  box.write("forms/own/g.tpl", "@random\n@random more.txt\n@include sign.txt\n");
  box.write("jar/random.txt", "from the jar");
  box.write("jar/more.txt", "more from the jar");
  box.write("forms/own/more.txt", "beside the template");
  box.write("forms/sign.txt", "signed");
  const system = box.open();
  const draft = startDraft(system, system.area("ECHO"), { kind: "new" });
  fillDraft(system, draft, { kind: "new" });
  assert.match(draft.text, /^from the jar\nmore from the jar\nsigned\n/);
});
