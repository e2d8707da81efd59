import { formatFullAddress } from "../../../bases/ftn/address.ts";
import { type Contact, isSameContact } from "../../mail/address_book.ts";
import type { Area } from "../../mail/areas/area.ts";
import { typedAddress } from "../../mail/drafts/addressing.ts";
import { MailError } from "../../mail/mail_error.ts";
import { parseMailbox } from "../../mail/message/email.ts";
import type { Grid } from "../../terminal/grid.ts";
import { type Input, isCancel, keyOf } from "../../terminal/input.ts";
import { LineField } from "../../terminal/line_field.ts";
import type { View } from "../../terminal/ui.ts";
import { fit } from "../../text/graphemes.ts";
import type { Session } from "../session.ts";
import { dim } from "../drawing/theme.ts";
import { drawFrame } from "./frame.ts";

const LABELS = ["Name", "Nickname", "Address", "E-mail", "Note"];
const LABEL_WIDTH = 10;
const WIDTH = 56;

class ContactForm implements View {
  readonly isOverlay = true;
  isDone = false;
  answer?: Contact;
  readonly #fields: LineField[];
  #current: number;

  constructor(
    private readonly session: Session,
    private readonly area: Area,
    { name, nickname, address, email, note }: Contact,
    private readonly old?: Contact,
  ) {
    const texts = [name, nickname, address && formatFullAddress(address), email, note];
    this.#fields = texts.map((text) => new LineField(text, 200));
    this.#current = name ? LABELS.indexOf("Nickname") : 0;
  }

  draw(grid: Grid): void {
    const { InputNorm: inside, InputEdit } = this.session.theme;
    const box = drawFrame(grid, this.session, {
      title: this.old ? "Change the contact" : "New contact",
      footer: "Enter next  Ctrl-S save  Esc cancel",
      width: WIDTH,
      height: LABELS.length,
      look: "Input",
    });
    this.#fields.slice(0, box.height).forEach((field, row) => {
      const [x, y] = [box.x + LABEL_WIDTH, box.y + row];
      const width = Math.max(1, box.width - LABEL_WIDTH);
      grid.put(box.x, y, { text: LABELS[row], style: dim(inside) });
      if (row === this.#current) field.draw(grid, { x, y, width }, InputEdit);
      else grid.put(x, y, { text: fit(field.text, width), style: inside });
    });
  }

  async handle(input: Input): Promise<void> {
    const key = keyOf(input);
    const { length } = LABELS;
    if (isCancel(key)) this.isDone = true;
    else if (key === "Ctrl-S" || (key === "Enter" && this.#current === length - 1)) {
      await this.#save();
    } else if (["Enter", "Down", "Tab"].includes(key)) this.#current = (this.#current + 1) % length;
    else if (key === "Up" || key === "Shift-Tab") {
      this.#current = (this.#current + length - 1) % length;
    } else this.#fields[this.#current].handle(input);
  }

  #typedContact(): Contact {
    const [name, nickname, address, email, note] = this.#fields
      .map(({ text }) => text.trim() || undefined);
    if (!name) throw new MailError("The name is missing");
    if (email && parseMailbox(email)?.address !== email) {
      throw new MailError(
        `Invalid e-mail address "${email}": expected one such as joe@example.org`,
      );
    }
    return {
      name,
      nickname,
      address: address === undefined ? undefined : typedAddress(address, this.area),
      email,
      note,
    };
  }

  async #save(): Promise<void> {
    try {
      const contact = this.#typedContact();
      await this.session.system.addressBook.put(contact, this.old);
      this.answer = contact;
      this.isDone = true;
    } catch (error) {
      if (!(error instanceof MailError)) throw error;
      this.session.notices.complain(error.message);
    }
  }
}

/** Has the user add `contact` to the address book, or change it if it is there. */
export async function editContact(
  session: Session,
  area: Area,
  contact: Contact,
): Promise<Contact | undefined> {
  session.checkWritable();
  const old = session.system.addressBook.contacts().find((known) => isSameContact(known, contact));
  const saved = await session.ui.show(new ContactForm(session, area, old ?? contact, old));
  if (saved) session.notices.show(`${saved.name} is in the address book`);
  return saved;
}
