import { formatFullAddress } from "../../../bases/ftn/address.ts";
import type { ChangeRisk } from "../../mail/drafts/change_risks.ts";
import { describeSaveWarning } from "../../mail/drafts/save_warnings.ts";
import { Cancelled } from "../../mail/mail_error.ts";
import type { Questions } from "../../mail/drafts/questions.ts";
import { type Button, CANCEL, NO, YES } from "./buttons.ts";
import { pick } from "./picker.ts";
import { ask } from "./question.ts";
import { showTopic } from "../help.ts";
import type { Session } from "../session.ts";
import { askAboutCharset } from "./charset_question.ts";

const HELP: Button<"help"> = { id: "help", label: "Help", key: "h" };
const GATE_HELP_TOPIC = 6;
const GATE_HELP = [
  "A gate passes netmail on to another zone or domain. Most tossers route such mail by themselves " +
  'and need none. "Gate Zones", "Gate Both" or "Gate None" in the config ends this question.',
];

export function questionsOf(session: Session): Questions {
  // The copies of one message raise the same doubt.
  const charsetAnswers = new Map<string, Promise<boolean>>();
  return {
    avoidsUnicode: (doubt) =>
      charsetAnswers.getOrInsertComputed(
        JSON.stringify(doubt),
        () => askAboutCharset(session, doubt),
      ),
    async useGate(kind, destination, gate) {
      const [to, via] = [destination, gate].map(formatFullAddress);
      const text = `${to} is in another ${kind}. Send the message through the ${kind} gate ${via}?`;
      for (;;) {
        const answer = await ask(session, "Gate", text, [NO, YES, HELP]);
        if (answer === undefined) throw new Cancelled("Not saved");
        if (answer !== "help") return answer === "yes";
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
    async split(warning, count) {
      if (!session.notices.current?.isWarning) session.notices.current = undefined;
      const text = `${describeSaveWarning(warning)}.\n\nSend it in ${count} numbered parts?`;
      const answer = await ask(session, "A long message", text, [
        { id: "split", label: "Split", key: "s" },
        { id: "whole", label: "One message", key: "o" },
        CANCEL,
      ]);
      if (answer !== "split" && answer !== "whole") throw new Cancelled("Not saved");
      return answer === "split";
    },
    async saveAnyway(warnings) {
      const text = warnings.map(describeSaveWarning).join("\n\n");
      const answer = await ask(session, "Save it anyway?", text, [NO, YES]);
      if (answer !== "yes") throw new Cancelled("Not saved");
    },
  };
}

function describeRisk({ keys }: Session, risk: ChangeRisk): string {
  switch (risk.kind) {
    case "notMine":
      return `This message is from ${risk.from}, not from you. ` +
        "If you change it, it is sent out again under that name.";
    case "alreadySent":
      return "This message has been sent. If you change it, it is sent again.";
    case "charsetOverridden":
      return `It says that it is in ${risk.named}, but is read and saved as you chose: ${risk.chosen}.`;
    case "bytesLost":
      return `It is read as ${risk.charset}, which loses some of its bytes. ` +
        `${keys.labelOf("reader", "selchs")} in the reader picks another charset.`;
  }
}

/** Asks whether to change a message in spite of the risks, if there are any. */
export async function acceptsRisks(
  session: Session,
  risks: readonly ChangeRisk[],
): Promise<boolean> {
  const text = risks.map((risk) => describeRisk(session, risk)).join("\n\n");
  return risks.length === 0 || await ask(session, "Change it?", text, [NO, YES]) === "yes";
}
