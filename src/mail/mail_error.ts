/** What the user asked for cannot be done. The message says why, and nothing was lost. */
export class MailError extends Error {
  override name = "MailError";
}

/** The user cancelled a question. No error is shown. */
export class Cancelled extends MailError {
  override name = "Cancelled";
}

/** A packer has renumbered the area, and more than one message is exactly like the wanted one. */
export class AmbiguousMessageError extends MailError {
  override name = "AmbiguousMessageError";

  constructor(tag: string) {
    super(
      `${tag} may have been renumbered, and several of its messages are exactly alike, ` +
        "so msged cannot tell which is meant. Nothing was changed.",
    );
  }
}
