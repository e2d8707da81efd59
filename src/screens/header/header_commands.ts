import type { Attribute } from "../../../bases/ftn/attributes.ts";
import type { Draft } from "../../mail/drafts/draft.ts";
import { helpCommands } from "../common_commands.ts";
import { pickContact, pickNode } from "../dialogs/people.ts";
import { type Command, command, type CommandTable, type Keymap } from "../keys/keymap.ts";
import { keymapOf } from "../keys/user_keys.ts";
import type { Screen } from "../screen.ts";
import type { Session } from "../session.ts";
import { ATTRIBUTE_KEYS, commandOfAttribute, toggleAttribute } from "./attribute_box.ts";

/** What the commands need of the header's editor. */
export interface HeaderForm extends Screen {
  readonly draft: Draft;
  /** Whether the attributes are listed on every field, and not only on their own. */
  listsAttributes: boolean;
  step(direction: 1 | -1): Promise<void>;
  /** Goes to the next field, or accepts the header on the last. */
  enter(): Promise<void>;
  finish(): Promise<void>;
  pickRecipient(pickFrom: typeof pickContact): Promise<void>;
  chooseTemplate(): Promise<void>;
  chooseOrigin(): Promise<void>;
  refuseKey(): void;
}

const does = command<HeaderForm>;

function toggles(name: Attribute, keys: string, meaning: string): Command<HeaderForm> {
  return does(commandOfAttribute(name), keys, `${name}: ${meaning}`, ({ draft }) => {
    draft.attributes = toggleAttribute(draft.attributes, name);
  });
}

// deno-fmt-ignore
export const HEADER_COMMANDS: CommandTable<HeaderForm> = {
  title: "Header",
  keyList: "headerKeys",
  notes: ["The keys of the attributes work in every field. In the Attr field they need no Alt."],
  groups: {
    "The header": [
      does("done", "Ctrl-S F2 Ctrl-Enter", "Accept all fields", (form) => form.finish()),
      does("enter", "Enter", "Next field; on the last, accept all", (form) => form.enter()),
      does("down", "Down Tab", "Next field", (form) => form.step(1)),
      does("up", "Up Shift-Tab", "Previous field", (form) => form.step(-1)),
      does("addressbook", "Ctrl-B F10", "Pick the recipient from the address book", (form) => form.pickRecipient(pickContact)),
      does("nodelist", "Ctrl-N Shift-F10", "Pick the recipient from the nodelist", (form) => form.pickRecipient(pickNode)),
      does("template", "Ctrl-T", "Choose the template", (form) => form.chooseTemplate()),
      does("origin", "Ctrl-O", "Choose the origin", (form) => form.chooseOrigin()),
      does("null", "", "Nothing; frees a key", (form) => form.refuseKey()),
      ...helpCommands<HeaderForm>({ palette: "Ctrl-P", help: "F1" }),
    ],
    "Attributes": [
      ...ATTRIBUTE_KEYS.map(([letter, name, meaning]) => toggles(name, `Alt-${letter}`, meaning)),
      toggles("Scn", "", "scanned by the tosser"),
      does("clear", "Alt-Z", "Clear all attributes", ({ draft }) => draft.attributes = []),
      does("attributes", "Alt-F1", "List the attributes in every field, or stop that", (form) => form.listsAttributes = !form.listsAttributes),
    ],
  },
};

export function headerKeymap(system: Session["system"]): Keymap<HeaderForm> {
  return keymapOf(HEADER_COMMANDS, system);
}
