import type { NamedSource } from "../../mail/areas/message_source.ts";
import { Area } from "../../mail/areas/area.ts";
import { exchangeCommands, helpCommands, mayQuit, showWarnings } from "../common_commands.ts";
import { confirm } from "../dialogs/question.ts";
import { command, type CommandTable } from "../keys/keymap.ts";
import { loadScreens } from "../load_screens.ts";
import { scanAreas } from "../scanning.ts";
import { showScreen } from "../screen.ts";
import type { Session } from "../session.ts";
import { keymapOf } from "../keys/user_keys.ts";
import { AreaList } from "./area_list.ts";
import { chooseAreaTags, chooseScan, tagArea } from "./area_tags.ts";
import { SavedSearchRow } from "./saved_search_rows.ts";

const does = command<AreaList>;

async function open(list: AreaList, readsOn = false): Promise<void> {
  const { session, selected } = list;
  if (!selected) return;
  const { readArea, readSource } = await loadScreens(session);
  const last = selected instanceof Area
    ? await readArea(session, selected, readsOn)
    : await readSource(session, selected);
  list.arrange(last ?? selected);
}

/** The next area with unread mail; with `includesSelected`, that may be the selected one. */
async function findUnread(list: AreaList, includesSelected: boolean): Promise<Area | undefined> {
  const { session, selectedArea: selected } = list;
  const isCounted = session.areas().every(({ counts }) => counts) ||
    await scanAreas(session, "unscanned");
  if (!isCounted) return void session.notices.show("Stopped looking for unread mail");
  const others = selected ? session.areasAfter(selected) : session.areas();
  const area = (includesSelected ? [selected, ...others] : [...others, selected]).find((area) =>
    area?.counts?.unread
  );
  if (area) list.arrange(area);
  else session.notices.show("There is no unread mail");
  return area;
}

async function readOn(list: AreaList): Promise<void> {
  const { selected } = list;
  const isUnreadSource = !(selected instanceof Area) && selected?.opensInReader &&
    selected.counts?.unread;
  if (!isUnreadSource && !await findUnread(list, true)) return;
  // The result of a scan that was only on the way would hide the keys of the first page.
  const { notices } = list.session;
  if (!notices.current?.isWarning) notices.current = undefined;
  await open(list, true);
}

async function listSource(list: AreaList, source: NamedSource): Promise<void> {
  const { session } = list;
  list.arrange(await (await loadScreens(session)).readSource(session, source, true));
}

async function toggleSorting(list: AreaList): Promise<void> {
  const { session } = list;
  list.sortsByUnread = !list.sortsByUnread;
  if (list.sortsByUnread) await scanAreas(session, "unscanned");
  list.arrange();
  session.notices.show(list.sortsByUnread ? "Sorted by unread mail" : "Not sorted by unread mail");
}

async function toggleUnreadOnly(list: AreaList): Promise<void> {
  list.showsUnreadOnly = !list.showsUnreadOnly;
  if (list.showsUnreadOnly) await scanAreas(list.session, "all");
  list.arrange();
}

function showGroup(list: AreaList, number: number): void {
  const { session } = list;
  const { groups } = session.system.settings;
  if (number > groups.length) return session.notices.show(`There is no group ${number}`);
  session.group = groups[number - 1];
  list.arrange();
}

async function chooseGroup(list: AreaList): Promise<void> {
  const { session } = list;
  const { groups } = session.system.settings;
  const choices = ["All areas", ...groups].map((label, value) => ({
    value,
    label,
    note: value < 10
      ? session.keys.labelOf("areaList", value ? `group${value}` : "all_groups")
      : "",
  }));
  const number = await (await loadScreens(session)).pick(session, {
    title: "Groups",
    choices,
    selected: groups.indexOf(session.group ?? "") + 1,
  });
  if (number !== undefined) showGroup(list, number);
}

async function markRead(list: AreaList): Promise<void> {
  const { session, selected: area } = list;
  session.checkWritable();
  const name = area instanceof Area ? area.tag : `"${area?.name}"`;
  if (!area || !await confirm(session, "Mark as read", `Mark all of ${name} as read?`)) return;
  await (await loadScreens(session)).markEntryRead(session, area);
  list.arrange();
}

/** Runs a command of the further screens, after which the rows may be others. */
function rearranging(
  action: (screens: Awaited<ReturnType<typeof loadScreens>>, list: AreaList) => unknown,
): (list: AreaList) => Promise<void> {
  return async (list) => {
    await action(await loadScreens(list.session), list);
    list.arrange();
  };
}

async function hide(list: AreaList): Promise<void> {
  const { session, selectedArea: area } = list;
  if (!area) return session.notices.show("Select an area first");
  const [next] = session.areasAfter(area);
  await (await loadScreens(session)).hideArea(session, area);
  list.arrange(next);
}

async function search(list: AreaList): Promise<void> {
  const { session } = list;
  const start = list.selectedArea ?? session.system.areas[0];
  if (start) list.arrange(await (await loadScreens(session)).searchAndRead(session, start));
}

async function removeSearch(list: AreaList): Promise<void> {
  const { session, selected } = list;
  if (!(selected instanceof SavedSearchRow)) {
    return session.notices.show("Select a saved search first");
  }
  session.checkWritable();
  const question = `Remove the saved search "${selected.name}"? Its messages stay.`;
  if (!await confirm(session, "Saved search", question)) return;
  await session.system.savedSearches.remove(selected.name);
  list.arrange();
}

async function writeNew({ session, selectedArea: area }: AreaList): Promise<void> {
  if (area) await (await loadScreens(session)).write(session, area, { kind: "new" });
  else session.notices.show("Select the area to write in");
}

function scanning(which: "all" | "unscanned"): (list: AreaList) => Promise<void> {
  return (list) => scanAreas(list.session, which).then(() => list.arrange());
}

function quitting(asks: boolean): (list: AreaList) => Promise<void> {
  return async (list) => void (list.isDone = await mayQuit(list.session, asks));
}

/** At 80 columns, the key that sends mail takes the place of one other hint. */
function hasRoomForHint({ session }: AreaList): boolean {
  return !session.canExchange;
}

// deno-fmt-ignore
export const AREA_LIST_COMMANDS: CommandTable<AreaList> = {
  title: "Area list",
  helpTopic: 3,
  keyList: "areaListKeys",
  notes: ["Type a part of an area's tag or name to find it. The cursor keys, PgUp, PgDn, Home, End and the mouse move."],
  groups: {
    "Reading": [
      does("open", "Enter Right", "Read the area", (list) => open(list), { hint: "read" }),
      does("read_on", "Space", "Read the next area with unread mail", readOn, { hint: "next" }),
      does("inbox", "F8 Ctrl-F", "List the unread mail for you in all areas", (list) => listSource(list, list.session.forMe)),
      ...exchangeCommands<AreaList>("send/fetch"),
      does("unsent", "", "List the mail that has yet to leave", async (list) => listSource(list, (await loadScreens(list.session)).watchOf(list.session).unsent)),
      does("starred", "", "List the starred messages", (list) => listSource(list, list.session.starred)),
      does("next_unread", "Tab", "Select the next area with unread mail", (list) => findUnread(list, false)),
      does("unread_only", "Ctrl-U", "Show only areas with unread mail, or all", toggleUnreadOnly, { hint: "unread", isHinted: hasRoomForHint }),
      does("sort", "Ctrl-S", "Sort by unread mail, or as configured", toggleSorting),
      does("find", "/", "Search the mail of all areas", search, { hint: "search" }),
      does("remove_search", "Del", "Remove the saved search", removeSearch),
      does("scan", "* Alt-T", "Scan all areas, or the tagged ones", (list) => list.session.taggedAreas.size > 0 ? chooseScan(list) : scanning("all")(list)),
      does("scan_menu", "", "Choose the areas to scan", chooseScan),
      does("scan_unscanned", "# Alt-S", "Scan the areas not yet scanned", scanning("unscanned")),
      does("mark_area", "Ctrl-R", "Mark the area as read", markRead),
      does("catch_up", "Ctrl-K", "Catch up: mark areas or old mail as read, except mail for you", rearranging((screens, list) => screens.askAndCatchUp(list.session, list.selectedArea))),
      does("undo", "Ctrl-B", "Undo the last marking, delete or move", rearranging((screens, { session }) => screens.undo(session))),
      does("hide_area", "Ctrl-X", "Hide the area from this list", hide),
      does("choices", "Ctrl-T", "List your hidden areas, twits and other choices, to take one back", rearranging((screens, { session }) => screens.browseChoices(session))),
      does("conversations", "Ctrl-V", "Open areas on their topics, or one message at a time", rearranging((screens, { session }) => screens.toggleConversations(session))),
    ],
    "Tagging": [
      does("tag", "+", "Tag the area for catching up or scanning, or untag it", (list) => tagArea(list)),
      does("tag_menu", '"', "Tag all areas, none, or those with unread mail", chooseAreaTags),
      does("tag_on", "", "Tag the area", (list) => tagArea(list, true)),
      does("tag_off", "", "Untag the area", (list) => tagArea(list, false)),
      does("untag_messages", "", "Take the tags off the messages of all areas", ({ session }) => (session.tags.clear(), session.notices.show("No message is tagged"))),
    ],
    "Moving": [
      does("next_match", "", "Next area that matches what you typed, or else with unread mail", (list) => list.selectNextMatch() || findUnread(list, false)),
      does("down", "", "Next area", (list) => list.fallback({ type: "key", key: "Down" })),
      does("up", "", "Previous area", (list) => list.fallback({ type: "key", key: "Up" })),
      does("first", "", "First area", (list) => list.fallback({ type: "key", key: "Home" })),
      does("last", "", "Last area", (list) => list.fallback({ type: "key", key: "End" })),
    ],
    "Groups": [
      does("group", "Ctrl-G", "Choose a group", chooseGroup),
      does("all_groups", "Alt-0", "Show all groups", (list) => showGroup(list, 0)),
      ...[1, 2, 3, 4, 5, 6, 7, 8, 9].map((number) => does(`group${number}`, `Alt-${number}`, `Show group ${number}`, (list) => showGroup(list, number))),
    ],
    "Other": [
      does("newmsg", "Ctrl-E Ins Alt-E", "Write a new message in the area", writeNew),
      does("drafts", "Ctrl-D", "Resume a draft", async ({ session }) => (await loadScreens(session)).resumeDraft(session)),
      does("subscriptions", "Ctrl-A", "Subscribe to echoes, or leave them", async ({ session }) => (await loadScreens(session)).showSubscriptions(session), { aliases: ["areafix"] }),
      does("config", "Ctrl-O", "Change switches", async (list) => (await loadScreens(list.session)).editSwitches(list.session).then(() => list.arrange())),
      does("warnings", "Ctrl-W", "Show the warnings", ({ session }) => showWarnings(session)),
      does("exit", "Esc Ctrl-C", "Quit, after a question", quitting(true), { hint: "quit" }),
      does("quit", "Ctrl-Q Alt-X", "Quit", quitting(false)),
      does("shell", "", "Start a shell", async ({ session }) => (await loadScreens(session)).runShell(session)),
      does("null", "", "Nothing; frees a key", () => {}),
      ...helpCommands<AreaList>(),
    ],
  },
};

/** Shows the area list until the user quits. `first` runs as soon as it is on the screen. */
export async function showAreaList(session: Session, first: () => Promise<void>): Promise<void> {
  using list: AreaList = new AreaList(session, {
    choose: () => open(list),
    // Errors are ignored here: they recur, and are shown, when the user opens the area.
    settled: () =>
      loadScreens(session).then((screens) => screens.warmUpReader(session, list.selectedArea))
        .catch(
          () => {},
        ),
  });
  const keymap = keymapOf(AREA_LIST_COMMANDS, session.system);
  session.keys.add("areaList", keymap);
  await showScreen(list, keymap, first);
}
