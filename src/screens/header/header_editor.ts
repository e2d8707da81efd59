import { formatFullAddress } from "../../../bases/ftn/address.ts";
import { changeAttributes, listAttributes } from "../../../bases/ftn/attributes.ts";
import {
  addressDraft,
  contactAsRecipient,
  describeDestination,
  expandRecipient,
  lookUpContact,
  lookUpRecipient,
  type Recipient,
  typedAddress,
  typedDestination,
} from "../../mail/drafts/addressing.ts";
import type { Area } from "../../mail/areas/area.ts";
import { areaOf, type Draft } from "../../mail/drafts/draft.ts";
import { footerOf } from "../../mail/drafts/footer.ts";
import { formatMailbox } from "../../mail/message/email.ts";
import { MailError } from "../../mail/mail_error.ts";
import type { Box, Grid } from "../../terminal/grid.ts";
import { type Input, isCancel, isCharacter, type Key, keyOf } from "../../terminal/input.ts";
import { latinKey } from "../../terminal/keyboard_layout.ts";
import { LineField } from "../../terminal/line_field.ts";
import type { View } from "../../terminal/ui.ts";
import { fit } from "../../text/graphemes.ts";
import { drawBottomLine, drawDivider, drawRow, type Hint } from "../drawing/bars.ts";
import { NO, YES } from "../dialogs/buttons.ts";
import type { pickContact } from "../dialogs/people.ts";
import { ask } from "../dialogs/question.ts";
import { areaTitle, HEADER_HEIGHT, headerLabel } from "../pane/message_pane.ts";
import type { Session } from "../session.ts";
import { dim } from "../drawing/theme.ts";
import { type Command, keyLabel, type Keymap } from "../keys/keymap.ts";
import { drawAttributeBox } from "./attribute_box.ts";
import { type HeaderForm, headerKeymap } from "./header_commands.ts";
import { askForOrigin, askForTemplate } from "../dialogs/draft_pickers.ts";
import { Completion } from "./completion.ts";
import { questionsOf } from "../dialogs/mail_questions.ts";
import { HIDDEN_PASSWORD } from "../../mail/passwords.ts";

type FieldName = "from" | "fromAddress" | "to" | "toAddress" | "subject" | "attributes";

const HINTS = { done: "done", template: "template", origin: "origin", help: "help" };

type HintedCommand = keyof typeof HINTS;

const LABEL_WIDTH = 7;
const ADDRESS_WIDTH = 28;
const LONGEST_EMAIL = 200;
const DRIVE_PATH = /^[a-z]:[\\/]/i;
const ADVICE: Partial<Record<FieldName, string>> = {
  to: "A name, nickname, alias or address. Ctrl-B: address book. Ctrl-N: nodelist.",
  toAddress: "Such as 2:999/1.5. What you leave out at the start is taken from your own.",
  subject: "Alt with a letter sets an attribute, as Alt-C does Crash.",
  fromAddress: "It follows the destination, unless you change it here.",
};

class HeaderEditor implements View, HeaderForm {
  isDone = false;
  isAccepted = false;
  listsAttributes = false;
  readonly #keymap: Keymap<HeaderForm>;
  readonly #area: Area;
  readonly #names: readonly FieldName[];
  readonly #completion: Completion;
  #current: FieldName = "to";
  #field = new LineField();
  #boxes = new Map<FieldName, Omit<Box, "height">>();

  constructor(
    readonly session: Session,
    private readonly title: string,
    readonly draft: Draft,
  ) {
    this.#area = areaOf(session.system, draft);
    this.#names = this.#area.kind === "netmail"
      ? ["from", "fromAddress", "to", "toAddress", "subject", "attributes"]
      : ["from", "to", "subject", "attributes"];
    this.#completion = new Completion(session, this.#area, { offersPoints: !draft.changes });
    this.#keymap = headerKeymap(session.system);
    this.#focus((draft.original || draft.changes) && this.#skipsRecipient ? "subject" : "to");
  }

  draw(grid: Grid): void {
    const { session } = this;
    const { theme } = session;
    grid.fill({ x: 0, y: 0, width: grid.width, height: grid.height }, theme.MainNorm);
    drawRow(grid, 0, areaTitle(session, this.#area), [{
      text: this.title,
      style: theme.MainHdrTxt,
    }]);
    ["From", "To", "Subj", "Attr"].forEach((label, row) =>
      grid.put(1, row + 1, headerLabel(session, label))
    );
    drawDivider(grid, HEADER_HEIGHT, session);
    const isOnAttributes = this.#current === "attributes";
    if (this.#completion.selected) this.#completion.draw(grid, LABEL_WIDTH, HEADER_HEIGHT + 1);
    else if (isOnAttributes || this.listsAttributes) {
      const keysOf = (name: string): Key[] => this.#keysOf(name);
      drawAttributeBox(grid, HEADER_HEIGHT + 2, session, this.draft.attributes, keysOf);
    } else if (this.#area.kind === "netmail") {
      drawRow(grid, HEADER_HEIGHT + 2, [{
        text: ADVICE[this.#current] ?? "",
        style: dim(theme.MainNorm),
      }]);
    }
    const hints: Hint[] = isOnAttributes
      ? [["Enter", "done"], ["a-y", "set or clear"], ["z", "clear all"], ["Up", "back"]]
      : this.#completion.selected
      ? [["Tab", "complete"], ["Down", "another"], [
        "Enter",
        this.#completion.isMoved ? "complete" : "as typed",
      ]]
      : [["Enter", "next"], ["Up", "back"], ...this.#commandHints()];
    drawBottomLine(grid, session, [...hints, ["Esc", "cancel"], ...this.#hintOf("help")]);
    this.#boxes = this.#layOut(grid);
    for (const [name, box] of this.#boxes) {
      const isCurrent = name === this.#current;
      const text = isCurrent && !isOnAttributes ? this.#field.text : this.#textOf(name);
      const shown = name === "subject" ? this.#shownSubject(text) : text;
      if (isCurrent && shown === this.#field.text) this.#field.draw(grid, box, theme.MainEdit);
      else if (isCurrent) new LineField(shown).draw(grid, box, theme.MainEdit);
      else grid.put(box.x, box.y, { text: fit(shown, box.width), style: theme.MainHdrTxt });
    }
  }

  async handle(input: Input): Promise<void> {
    const key = keyOf(input);
    try {
      if (isCancel(key)) this.isDone = true;
      else if (!this.#followCompletion(key)) {
        const command = this.#commandOn(key);
        await (command ? command.run(this, this.#keymap) : this.fallback(input));
      }
    } catch (error) {
      if (!(error instanceof MailError)) throw error;
      this.session.notices.complain(error.message);
    }
  }

  async fallback(input: Input): Promise<void> {
    if (input.type === "mouse") {
      if (input.action === "press") await this.#click(input.x, input.y);
    } else if (this.#current !== "attributes" && this.#field.handle(input)) {
      if (this.#current === "to") this.#completion.offerFor(this.#field.text);
    } else if (/^(?:Alt-|(?:\w+-)*F\d)/.test(keyOf(input))) this.refuseKey();
  }

  /** Without a word, the user would believe that the key has set an attribute. */
  refuseKey(): never {
    const help = keyLabel(this.#keysOf("help")[0] ?? "F1");
    throw new MailError(`That key does nothing in the header; ${help} lists those that do`);
  }

  async enter(): Promise<void> {
    const last = this.session.switches.AttributeStop ? "attributes" : "subject";
    if (this.#current === last || this.#current === "attributes") return await this.finish();
    const isNewName = this.#current === "to" && this.#field.text.trim() !== this.#textOf("to");
    const before = this.draft.toAddress;
    await this.step(1);
    const isLookedUp = isNewName && this.draft.toAddress !== before;
    if (isLookedUp && this.#skipsRecipient) this.#focus("subject");
  }

  async pickRecipient(pickFrom: typeof pickContact): Promise<void> {
    const { session, draft } = this;
    if (this.#current !== "to") await this.#store();
    const near = { name: draft.to, address: draft.toAddress };
    const contact = await pickFrom(session, { area: this.#area, near, action: "choose" });
    if (contact) this.#takeRecipient(contactAsRecipient(session.system, this.#area, contact));
  }

  async chooseTemplate(): Promise<void> {
    const { session, draft } = this;
    if (!this.#isBeforeText) throw new MailError("The text is begun, so its template stays");
    draft.template = await askForTemplate(session, this.#area, draft.template) ?? draft.template;
  }

  async chooseOrigin(): Promise<void> {
    const { session, draft } = this;
    if (!this.#isBeforeText) throw new MailError("The text is begun; change the origin there");
    draft.origin = await askForOrigin(session, this.#area, draft.origin) ?? draft.origin;
  }

  /** GoldED goes on to the subject once the recipient is known, and its users count on that. */
  get #skipsRecipient(): boolean {
    const { to, toAddress } = this.draft;
    return this.session.system.settings.hasGoldedKeys && to !== "" &&
      (this.#area.kind !== "netmail" || toAddress !== undefined);
  }

  #commandOn(key: Key): Command<HeaderForm> | undefined {
    const isOnAttributes = this.#current === "attributes";
    if (isCharacter(key)) {
      const withAlt = `Alt-${latinKey(key).toUpperCase()}`;
      return isOnAttributes ? this.#keymap.commandOn(withAlt) : undefined;
    }
    const command = this.#keymap.commandOn(key);
    // In MsgEd TE, Alt-X empties a field.
    return key === "Alt-X" && command?.name === "kfs" && !isOnAttributes ? undefined : command;
  }

  #keysOf(name: string): Key[] {
    const command = this.#keymap.named(name);
    return command ? this.#keymap.keysOf(command) : [];
  }

  /** Whether the template and the footer are still to be put in. */
  get #isBeforeText(): boolean {
    const { footer, text, changes } = this.draft;
    return !footer && text === "" && !changes;
  }

  #commandHints(): Hint[] {
    const hasTemplate = this.#isBeforeText && this.#area.profile.template !== undefined;
    const hasOrigin = this.#isBeforeText && footerOf(this.session.system, this.#area).hasOriginLine;
    return [
      ...this.#hintOf("done"),
      ...hasTemplate ? this.#hintOf("template") : [],
      ...hasOrigin ? this.#hintOf("origin") : [],
    ];
  }

  #hintOf(name: HintedCommand): Hint[] {
    return this.#keysOf(name).slice(0, 1).map((key) => [keyLabel(key), HINTS[name]]);
  }

  /** Handles the keys of the list under the header. Returns false for any other key. */
  #followCompletion(key: Key): boolean {
    const { selected, isMoved } = this.#completion;
    if (!selected) return false;
    if (key === "Down" || key === "Up") this.#completion.move(key === "Down" ? 1 : -1);
    else if (key === "Tab" || (key === "Enter" && isMoved)) this.#takeRecipient(selected.take());
    else return false;
    return true;
  }

  #takeRecipient(recipient: Recipient): void {
    const { draft, session: { system } } = this;
    addressDraft(system, draft, recipient);
    this.#focus(this.#area.kind === "netmail" && !draft.toAddress ? "toAddress" : "subject");
  }

  #layOut(grid: Grid): Map<FieldName, Omit<Box, "height">> {
    const room = Math.max(2, grid.width - LABEL_WIDTH - 1);
    const addressWidth = this.#area.kind === "netmail" ? Math.min(ADDRESS_WIDTH, room >> 1) : 0;
    const nameWidth = Math.max(
      1,
      Math.min(room - addressWidth - 2, this.#area.hasGateway ? 60 : 36),
    );
    const x = LABEL_WIDTH + nameWidth + 2;
    const boxes: Record<FieldName, Omit<Box, "height">> = {
      from: { x: LABEL_WIDTH, y: 1, width: nameWidth },
      fromAddress: { x, y: 1, width: addressWidth },
      to: { x: LABEL_WIDTH, y: 2, width: nameWidth },
      toAddress: { x, y: 2, width: addressWidth },
      subject: { x: LABEL_WIDTH, y: 3, width: Math.min(room, 72) },
      attributes: { x: LABEL_WIDTH, y: 4, width: Math.min(room, 72) },
    };
    return new Map(this.#names.map((name) => [name, boxes[name]]));
  }

  /** A password stays hidden while it is edited, until its start is gone. */
  #shownSubject(text: string): string {
    const { draft: { subject }, session: { system: { passwords } } } = this;
    const shown = passwords.hideInSubject(text);
    const isEditedPassword = shown === text && text.length > 1 &&
      subject.startsWith(text.slice(0, 2)) && passwords.hideInSubject(subject) === HIDDEN_PASSWORD;
    return isEditedPassword ? "*".repeat(text.length) : shown;
  }

  #textOf(name: FieldName): string {
    const { draft } = this;
    if (name === "fromAddress") return formatFullAddress(draft.fromAddress);
    if (name === "toAddress") return describeDestination(draft);
    if (name === "attributes") return listAttributes(new Set(draft.attributes)).join(" ");
    return name === "to" && draft.email ? formatMailbox(draft.email) : draft[name];
  }

  #focus(name: FieldName): void {
    const { capabilities: { limits }, hasGateway } = this.#area;
    const longest = name === "subject"
      ? limits.subject
      : hasGateway || name.endsWith("Address")
      ? LONGEST_EMAIL
      : limits.name;
    this.#current = name;
    this.#completion.clear();
    this.#field = new LineField(this.#textOf(name), longest);
  }

  async step(step: 1 | -1): Promise<void> {
    await this.#store();
    const names = this.#names;
    this.#focus(names[(names.indexOf(this.#current) + step + names.length) % names.length]);
  }

  async #click(x: number, y: number): Promise<void> {
    const [name] = [...this.#boxes].findLast(([, box]) => box.y === y && box.x <= x) ?? [];
    if (!name) return;
    await this.#store();
    this.#focus(name);
  }

  async finish(): Promise<void> {
    await this.#store();
    const missing = this.#names.find((name) =>
      name !== "subject" && name !== "attributes" && !this.#textOf(name)
    );
    if (this.draft.changes && this.draft.isForPoints) {
      this.#focus("toAddress");
      throw new MailError("A stored message can go to one address only");
    }
    if (!missing) return void (this.isAccepted = this.isDone = true);
    this.#focus(missing);
    throw new MailError(
      missing.endsWith("Address") ? "Netmail needs an address" : "The name is missing",
    );
  }

  /** Takes what was typed into the draft. */
  async #store(): Promise<void> {
    const { draft, session: { system } } = this;
    const name = this.#current;
    const text = this.#field.text.trim();
    if (name === "attributes" || text === this.#textOf(name).trim()) return;
    if (name === "from") draft.from = text;
    else if (name === "to") await this.#storeRecipient(text);
    else if (name === "subject") await this.#storeSubject(text);
    else if (name === "toAddress") {
      addressDraft(system, draft, {
        to: draft.to,
        ...text ? typedDestination(system, this.#area, text) : { toAddress: undefined },
      });
    } else if (name === "fromAddress") {
      draft.fromAddress = typedAddress(text, this.#area);
      draft.matchesAka = false;
    }
    this.#focus(name);
  }

  async #storeRecipient(typed: string): Promise<void> {
    const { draft, session } = this;
    const { system } = session;
    const isLookedUp = this.#area.kind === "netmail" && typed !== "";
    const questions = questionsOf(session);
    const lookUp = async (): Promise<Recipient | undefined> =>
      await lookUpContact(system, this.#area, typed, questions) ??
        await lookUpRecipient(system, this.#area, typed, questions);
    const found = expandRecipient(system, this.#area, typed) ??
      (isLookedUp ? await lookUp() : undefined);
    if (!found && isLookedUp && !draft.toAddress) {
      session.notices.show(`"${typed}" is not in any nodelist; type the address`);
    }
    const toAddress = draft.email ? undefined : draft.toAddress;
    const { isForPoints } = draft;
    addressDraft(system, draft, found ?? { to: typed, toAddress, isForPoints, email: undefined });
  }

  async #storeSubject(subject: string): Promise<void> {
    const { draft, session } = this;
    draft.subject = subject;
    if (this.#area.kind !== "netmail" || !DRIVE_PATH.test(subject)) return;
    const [path] = subject.split(" ");
    const question = `There is no file ${path}. Mark the message as a file attach all the same?`;
    const isAttached = session.system.files.info(session.system.config.locate(path)) ||
      await ask(session, "File attach", question, [YES, NO]) === "yes";
    if (isAttached) draft.attributes = [...changeAttributes(draft.attributes, { set: ["Att"] })];
  }
}

/** Lets the user edit a draft's header. On Esc it returns false, and the draft is as before. */
export async function editHeader(session: Session, title: string, draft: Draft): Promise<boolean> {
  const editor = new HeaderEditor(session, title, { ...draft });
  await session.ui.show(editor);
  if (editor.isAccepted) Object.assign(draft, editor.draft);
  return editor.isAccepted;
}
