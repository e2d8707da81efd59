import type { Problem } from "../config/lexer.ts";
import type { MailSystem } from "../mail/mail_system.ts";
import { keymapOf, ownBindings, parseMacros } from "./keys/user_keys.ts";

/** The bindings and macros that name no key or no command. */
export async function keyProblems(system: MailSystem): Promise<Problem[]> {
  const { problems } = parseMacros(system.settings);
  if (Object.values(ownBindings(system.settings)).flat().length === 0) return problems;
  const screens = await import("./further_screens.ts");
  const { AREA_LIST_COMMANDS } = await import("./areas/area_list_commands.ts");
  const keymaps = [
    keymapOf(AREA_LIST_COMMANDS, system),
    // These two have all the commands of the message list and of the reader.
    screens.topicListKeymap(system),
    screens.pageKeymap(system),
    screens.headerKeymap(system),
    screens.editorKeymap(system),
  ];
  return [...keymaps.flatMap((keymap) => keymap.problems), ...problems];
}
