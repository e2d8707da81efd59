import type { Utility } from "../../config/settings.ts";
import { MailError } from "../../mail/mail_error.ts";
import type { Session } from "../session.ts";

export function utilityOf({ system: { settings } }: Session, number: number): Utility {
  const utility = settings.utilities.get(number);
  if (utility) return utility;
  throw new MailError(`There is no utility ${number}; a Utility line defines one`);
}
