// What the area list leads to. It is half of the program, so it is loaded after the first screen.

export { markSourceRead } from "./actions/marking.ts";
export { startSavedSearch } from "./actions/searching.ts";
export { editorKeymap } from "./composer/commands.ts";
export { offerDrafts, resumeDraft } from "./composer/drafts.ts";
export { write } from "./composer/writing.ts";
export { pick } from "./dialogs/picker.ts";
export { editSwitches } from "./dialogs/switches_dialog.ts";
export { runShell } from "./files/programs.ts";
export { messageListKeymap } from "./lists/message_list_commands.ts";
export {
  readArea,
  readerKeymap,
  readSource,
  searchAndRead,
  warmUpReader,
} from "./reader/reading.ts";
export { showSubscriptions } from "./subscriptions/commands.ts";
