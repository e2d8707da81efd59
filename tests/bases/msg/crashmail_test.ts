// Shares an area with a real tosser. Skipped where CrashMail II is not installed.

import assert from "node:assert/strict";
import { localFiles } from "../../../bases/io/local_files.ts";
import { openBase } from "../../../bases/open_base.ts";
import { HAS_CRASHMAIL, setUpTosser } from "../../support/crashmail.ts";
import { inTempFolder, mail, problemsOf, readAll, wordAt } from "../support.ts";

Deno.test({
  name: "CrashMail tosses into a *.MSG area, and exports what is written and rewritten there",
  ignore: !HAS_CRASHMAIL,
  fn: () =>
    inTempFolder(async (folder) => {
      const tosser = setUpTosser(folder);
      const options = { format: "msg", path: `${folder}/area`, kind: "echo", files: localFiles };
      const base = openBase(options);
      const own = (subject) => mail(subject, { flags: ["Loc"], body: `Text of ${subject}` });
      tosser.toss("Question");
      const id = await base.append({ ...own("Answer"), replyTo: base.ids()[0] });
      assert.match(tosser.scan(), /Answer\0AREA:TEST\r.*Text of Answer\r/s);
      assert(base.read(id).attributes.has("Snt"));
      base.refresh();
      assert.equal(wordAt(localFiles, `${folder}/area/1.msg`, 184), id);
      await base.rewrite(base.read(id), own("Correction"));
      assert.match(tosser.scan(), /Text of Correction/);
      tosser.toss("Thanks");
      assert.deepEqual(readAll(options).map(({ subject }) => subject), [
        "Question",
        "Correction",
        "Thanks",
      ]);
      assert.deepEqual(await problemsOf(options), []);
    }),
});
