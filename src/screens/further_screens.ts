// What the area list leads to. It is half of the program, so it is loaded after the first screen.

export { askAndCatchUp } from "./actions/catching_up.ts";
export { undo } from "./actions/filing_actions.ts";
export { browseChoices, hideArea, toggleConversations } from "./actions/keeping.ts";
export { markEntryRead } from "./actions/marking.ts";
export { startSavedSearch, unreadHitsOf } from "./actions/searching.ts";
export { editorKeymap } from "./composer/commands.ts";
export { offerDrafts, resumeDraft } from "./composer/drafts.ts";
export { headerKeymap } from "./header/header_commands.ts";
export { write } from "./composer/writing.ts";
export { menu, pick } from "./dialogs/picker.ts";
export { editSwitches } from "./dialogs/switches_dialog.ts";
export { watchOf } from "./exchange/exchanging.ts";
export { runShell } from "./files/programs.ts";
export { messageListKeymap, topicListKeymap } from "./lists/message_list_commands.ts";
export {
  pageKeymap,
  readArea,
  readerKeymap,
  readSource,
  searchAndRead,
  warmUpReader,
} from "./reader/reading.ts";
export { showSubscriptions } from "./subscriptions/commands.ts";
