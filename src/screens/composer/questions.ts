import { formatFullAddress } from "../../../bases/ftn/address.ts";
import { Cancelled } from "../../mail/mail_error.ts";
import type { Questions } from "../../mail/drafts/questions.ts";
import { pick } from "../dialogs/picker.ts";
import { ask } from "../dialogs/question.ts";
import { showTopic } from "../help.ts";
import type { Session } from "../session.ts";

const GATE_HELP_TOPIC = 6;
const GATE_HELP = [
  "A gate passes netmail on to another zone or domain. Most tossers route such mail by themselves " +
  'and need none. "Gate Zones", "Gate Both" or "Gate None" in the config ends this question.',
];

export function questionsOf(session: Session): Questions {
  return {
    async useGate(kind, destination, gate) {
      const [to, via] = [destination, gate].map(formatFullAddress);
      const text = `${to} is in another ${kind}. Send the message through the ${kind} gate ${via}?`;
      for (;;) {
        const answer = await ask(session, "Gate", text, ["No", "Yes", "Help"]);
        if (answer === undefined) throw new Cancelled("Not saved");
        if (answer !== "Help") return answer === "Yes";
        await showTopic(session, GATE_HELP_TOPIC, "Gates", GATE_HELP);
      }
    },
    async pickNode(name, entries) {
      const choices = entries.map((node) => ({
        value: node,
        label: [node.sysop, node.system, node.location].filter(Boolean).join(", "),
        note: formatFullAddress(node.address),
      }));
      const node = await pick(session, { title: `Who is "${name}"?`, choices });
      if (!node) throw new Cancelled(`No address was chosen for "${name}"`);
      return node;
    },
    async saveAnyway(warnings) {
      const answer = await ask(session, "Save it anyway?", warnings.join("\n\n"), ["No", "Yes"]);
      if (answer !== "Yes") throw new Cancelled("Not saved");
    },
  };
}
