import type { Attribute } from "../../bases/ftn/attributes.ts";
import { resolvePath } from "../../bases/io/paths.ts";
import { formatProblem } from "../config/lexer.ts";
import { openConfig } from "../config/open_config.ts";
import { localHost } from "../host.ts";
import { typedAddress } from "../mail/drafts/addressing.ts";
import { readEach } from "../mail/areas/passes.ts";
import { MailSystem } from "../mail/mail_system.ts";
import { type MessageJson, messageJson } from "../mail/export/message_json.ts";
import { draftOfPosting } from "../mail/drafts/posting.ts";
import { SPLITTING, UNATTENDED } from "../mail/drafts/questions.ts";
import { isReadable } from "../mail/message/message.ts";
import { type Saved, saveDraft } from "../mail/saving/saving.ts";

/** A message in Unicode, with the fields of `msged read --json`. */
export interface MailMessage extends MessageJson {
  /** Unlike `number`, it stays when other messages are deleted. */
  id: number;
}

/** A message to write. The fields are the options of `msged post`. */
export interface Posting {
  /** The sender's name, if it is not the user's. */
  from?: string;
  to?: string;
  /** Where netmail goes, as `2:999/1.5`. */
  address?: string;
  subject?: string;
  text: string;
  flags?: readonly Attribute[];
  /** Whether a text that is larger than `MaxMessageSize` goes out in numbered parts. */
  split?: boolean;
  /** The id of the message that this one answers, which gives what is left out above. */
  replyTo?: number;
}

/** The areas of a configuration, as text. No file stays open between calls. */
export interface Mail {
  readonly tags: readonly string[];
  /** The configuration's problems, and later faults that stopped nothing. */
  readonly warnings: readonly string[];
  /** An area's messages, oldest first. An unreadable one becomes a warning. */
  messages(tag: string, afterId?: number): Iterable<MailMessage>;
  /** Saves a message as the editor would, and returns it with its cc: and xc: copies. */
  post(tag: string, posting: Posting): Promise<MailMessage[]>;
}

export async function mailOf(configPath: string): Promise<Mail> {
  const host = localHost();
  const config = await openConfig(host, { path: resolvePath(host.workingFolder, configPath) });
  const warnings = config.problems.map(formatProblem);
  const system = new MailSystem(host, config, { onWarning: (text) => warnings.push(text) });
  const stored = ({ area, reference }: Saved): MailMessage => {
    using open = area.open();
    const message = open.resolve(reference);
    return { id: message.id, ...messageJson(open, message) };
  };
  return {
    tags: system.areas.map(({ tag }) => tag),
    warnings,
    *messages(tag, afterId = 0) {
      using open = system.area(tag).open();
      for (const message of readEach(open, (id) => open.read(id), afterId)) {
        if (isReadable(message)) yield { id: message.id, ...messageJson(open, message) };
        else warnings.push(message.problem);
      }
    },
    async post(tag, { address, replyTo, text, flags, split, ...header }) {
      const area = system.area(tag);
      try {
        using open = area.open();
        const toAddress = address === undefined ? undefined : typedAddress(address, area);
        const draft = await draftOfPosting(system, open, {
          ...header,
          attributes: flags,
          toAddress,
          originalId: replyTo,
        });
        const saved = await saveDraft(
          system,
          { ...draft, text: text.replace(/\r\n?/g, "\n") },
          split ? SPLITTING : UNATTENDED,
        );
        return saved.map(stored);
      } finally {
        system.close();
      }
    },
  };
}
