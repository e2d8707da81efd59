import assert from "node:assert/strict";
import { parseArgs } from "node:util";
import fc from "fast-check";
import { splitArguments } from "../../src/cli/option_words.ts";

const KNOWN = [{ name: "config", value: "FILE" }, { name: "to", value: "NAME" }, { name: "help" }];
const TYPES = {
  config: { type: "string", short: "c" },
  to: { type: "string" },
  help: { type: "boolean", short: "h" },
};

Deno.test("arguments are split as by parseArgs", () => {
  const word = fc.constantFrom(
    ...["", "a", "a=b", "-", "--", "-c", "-cx", "-c=x", "-h", "-hc", "-hcx", "-xh", "-5", "---"],
    ...["--to", "--to=", "--to=a=b", "--to=a\nb", "--help", "--help=1", "--config", "--x", "--="],
  );
  fc.assert(
    fc.property(fc.array(word, { maxLength: 5 }), (args) => {
      const theirs = parseArgs({ args, options: TYPES, strict: false, tokens: true });
      const { options, operands } = splitArguments(args, KNOWN);
      assert.deepEqual(operands, theirs.positionals);
      assert.deepEqual(
        options.map(({ name, value }) => [name, value]),
        theirs.tokens.filter(({ kind }) => kind === "option").map((it) => [it.name, it.value]),
      );
    }),
    { seed: 1984, numRuns: 3000 },
  );
});
