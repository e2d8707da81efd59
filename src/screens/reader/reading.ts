import { NO_ADDRESS } from "../../../bases/ftn/address.ts";
import { fromByteString } from "../../../bases/io/bytes.ts";
import type { Area } from "../../mail/areas/area.ts";
import { AreaSource, type NamedSource } from "../../mail/areas/message_source.ts";
import { Grid } from "../../terminal/grid.ts";
import { keyOf } from "../../terminal/input.ts";
import { type CommandTable, inheriting, type Keymap } from "../keys/keymap.ts";
import { MessageList } from "../lists/message_list.ts";
import { browseSource, searchToList, showList } from "../lists/message_list_commands.ts";
import type { Destination } from "../lists/source_list.ts";
import { firstUnreadTopic, startOf, topicsAtStart } from "../lists/unread_topics.ts";
import { showScreen } from "../screen.ts";
import type { Session } from "../session.ts";
import { keymapOf } from "../keys/user_keys.ts";
import { followMouse } from "./clicking.ts";
import { READER_COMMANDS } from "./commands.ts";
import { askForNumber } from "./navigation.ts";
import { OWN_PAGE_COMMANDS } from "./page_commands.ts";
import { Reader } from "./reader.ts";
import { withAnswers } from "../actions/stock_answers.ts";
import { utilityCommands } from "./utilities.ts";
import { goTo } from "./way_back.ts";

function readerCommands({ settings }: Session["system"]): CommandTable<Reader> {
  const Utilities = utilityCommands(settings);
  const groups = { ...READER_COMMANDS.groups, ...Utilities.length > 0 ? { Utilities } : {} };
  return withAnswers({ ...READER_COMMANDS, groups }, settings);
}

export function readerKeymap(system: Session["system"]): Keymap<Reader> {
  return keymapOf(readerCommands(system), system);
}

export function pageKeymap(system: Session["system"]): Keymap<Reader> {
  return keymapOf(inheriting(OWN_PAGE_COMMANDS, readerCommands(system)), system);
}

/** `begin` finds the first message, and returns false if the reader is not wanted after all. */
async function runReader(
  session: Session,
  area: Area,
  begin: (reader: Reader) => Promise<boolean>,
): Promise<Area> {
  const reader: Reader = new Reader(session, area, (input) => {
    const key = keyOf(input);
    return /^\d$/.test(key)
      ? askForNumber(reader, key)
      : input.type === "mouse" && followMouse(reader, input);
  });
  try {
    for (let isWanted = await begin(reader); isWanted; isWanted = !reader.isDone) {
      const isPage = reader.page !== undefined;
      const keymap = (isPage ? pageKeymap : readerKeymap)(session.system);
      await showScreen(reader, keymap, undefined, () => isPage !== (reader.page !== undefined));
    }
    return reader.area;
  } finally {
    reader.leave();
  }
}

async function goToChosen(reader: Reader, chosen: Destination | undefined): Promise<boolean> {
  if (chosen) await goTo(reader, chosen);
  return chosen !== undefined;
}

/**
 * Reads an area, and returns the one that the user ended up in. Under the Conversations switch it
 * starts at the topics, or with `readsOn` at the first unread one.
 */
export function readArea(session: Session, area: Area, readsOn = false): Promise<Area> {
  return runReader(session, area, async (reader) => {
    reader.enter(reader.source, area);
    await reader.keepLock();
    reader.sync();
    const { source, open } = reader;
    if (session.switches.Conversations) {
      const unread = readsOn ? await firstUnreadTopic(session, area) : undefined;
      return await goToChosen(reader, unread ?? await showList(topicsAtStart(session, open)));
    }
    const start = startOf(session, open);
    if (start && session.switches.DirectList) {
      return await goToChosen(
        reader,
        await showList(new MessageList(session, source).select(start)),
      );
    }
    reader.show(start);
    return true;
  });
}

/** Reads a named source. Returns the area that the user ended up in, if that is outside it. */
export async function readSource(
  session: Session,
  named: NamedSource,
  asList = !named.opensInReader || session.switches.DirectList,
): Promise<Area | undefined> {
  const [first] = session.system.areas;
  let used: Reader | undefined;
  if (!first) return undefined;
  await runReader(session, first, async (reader) => {
    const chosen = await browseSource(session, named, asList);
    used = chosen && reader;
    return await goToChosen(reader, chosen);
  });
  return used?.source.area;
}

/** Searches all areas, and reads the results. Returns the area that the user ended up in. */
export function searchAndRead(session: Session, area: Area): Promise<Area> {
  return runReader(
    session,
    area,
    async (reader) => await goToChosen(reader, await searchToList(session, area, true)),
  );
}

/** A pattern is compiled to machine code when it runs for the second time. */
const WARM_UP_TEXT = `\x01MSGID: 1:2/3 4\r${"A *text* at x.example/y\r A> B> a quote\r".repeat(2)}`;

/** Draws an area where nobody sees it, so that the code is compiled before the user waits for it. */
export function warmUpReader(session: Session, area: Area | undefined): void {
  const { ui, openAreas } = session;
  if (!area || !openAreas.isEmpty || ui.isEnded) return;
  const reader = new Reader(session, area, () => {});
  const grid = new Grid(ui.size.columns, ui.size.rows);
  const [name, text] = ["A name", WARM_UP_TEXT].map(fromByteString);
  try {
    const source = new AreaSource(area);
    openAreas.use(area);
    openAreas.update(source);
    // A real message could be of any size.
    reader.view.shown.message = area.decode({
      ...{ id: 0, from: name, to: name, subject: name, text, written: 1, arrived: 0 },
      ...{ origin: NO_ADDRESS, destination: NO_ADDRESS, replyTo: 0, replies: [] },
      attributes: new Set(),
    });
    reader.draw(grid);
    new MessageList(session, source).draw(grid);
  } finally {
    openAreas.closeAll();
  }
}
