import { formatAddress } from "../../../bases/ftn/address.ts";
import { commandsOf, draftOfRequest } from "../../mail/areafix/request.ts";
import { RobotMail } from "../../mail/areafix/robot_mail.ts";
import { noUplinkError, type Uplink, uplinksOf } from "../../mail/areafix/uplinks.ts";
import { HIDDEN_PASSWORD } from "../../mail/passwords.ts";
import { counted } from "../../text/wording.ts";
import { exchangeCommands, helpCommands, listInboxNext, quitCommand } from "../common_commands.ts";
import { howMailLeaves, send } from "../composer/sending.ts";
import { CANCEL } from "../dialogs/buttons.ts";
import { showPreview } from "../dialogs/pager.ts";
import { pick } from "../dialogs/picker.ts";
import { withProgress } from "../dialogs/progress.ts";
import { ask } from "../dialogs/question.ts";
import { command, type CommandTable, Keymap } from "../keys/keymap.ts";
import { showScreen } from "../screen.ts";
import type { Session } from "../session.ts";
import { type Offer, offerFrom, Subscriptions } from "./subscriptions.ts";

const does = command<Subscriptions>;

async function loadOffer(session: Session, uplink: Uplink): Promise<Offer> {
  const { system } = session;
  const mail = new RobotMail(system, uplink);
  await withProgress(session, "Looking for the uplink's list", mail.read());
  return offerFrom(system, uplink, mail);
}

async function pickUplink(session: Session, selected?: Uplink): Promise<Uplink | undefined> {
  const uplinks = uplinksOf(session.system);
  if (uplinks.length === 0) throw noUplinkError(session.system);
  if (uplinks.length === 1) return uplinks[0];
  const choices = uplinks.map((uplink) => ({
    value: uplink,
    label: `${formatAddress(uplink.address)}  ${uplink.name}`,
    note: uplink.echoes.length > 0 ? counted(uplink.echoes.length, "echo", "echoes") : "",
  }));
  const isSelected = (uplink: Uplink): boolean => uplink.address === selected?.address;
  return await pick(session, { title: "Uplink", choices, selected: uplinks.find(isSelected) });
}

/** Shows the netmail with the changes so far, and stores it. Returns whether it is stored. */
async function save(screen: Subscriptions, asksForList = false): Promise<boolean> {
  const { session, offer: { uplink } } = screen;
  const commands = commandsOf({ ...screen.request, asksForList });
  if (commands.length === 0) {
    session.notices.show(
      `Nothing is changed; ${session.keys.labelOf("current", "tick")} ticks an echo`,
    );
    return false;
  }
  session.checkWritable();
  const draft = draftOfRequest(session.system, uplink, commands);
  const isAccepted = await showPreview(session, `Save this in ${draft.area.tag}?`, "save", [
    `From  ${draft.from}, ${formatAddress(draft.fromAddress)}`,
    `To    ${draft.to}, ${formatAddress(uplink.address)}`,
    `Subj  ${uplink.password ? HIDDEN_PASSWORD : "(no password is known)"}`,
    "",
    ...draft.text.trimEnd().split("\n"),
  ]);
  if (!isAccepted || !await send(session, draft)) return false;
  await session.writes.finish();
  screen.show(await loadOffer(session, uplink));
  session.notices.show(
    `Saved in ${draft.area.tag}. ${howMailLeaves(session)} The answer comes by netmail.`,
  );
  return true;
}

/** Asks what becomes of unsaved ticks. Returns false if the user wants to stay. */
async function settleChanges(screen: Subscriptions): Promise<boolean> {
  if (screen.changeCount === 0) return true;
  const text = `${counted(screen.changeCount, "change is", "changes are")} not saved.`;
  const answer = await ask(screen.session, "Subscriptions", text, [
    { id: "save", label: "Save", key: "s" },
    { id: "discard", label: "Discard", key: "d" },
    CANCEL,
  ]);
  return answer === "discard" || (answer === "save" && await save(screen));
}

async function changeUplink(screen: Subscriptions): Promise<void> {
  const { session } = screen;
  if (uplinksOf(session.system).length < 2) return session.notices.show("There is no other uplink");
  const uplink = await settleChanges(screen) && await pickUplink(session, screen.offer.uplink);
  if (uplink) screen.show(await loadOffer(session, uplink));
}

async function leave(screen: Subscriptions): Promise<void> {
  if (screen.filter.text !== "") screen.clearFilter();
  else screen.isDone = await settleChanges(screen);
}

async function leaveForInbox(screen: Subscriptions): Promise<void> {
  screen.isDone = await settleChanges(screen);
  if (screen.isDone) listInboxNext(screen.session);
}

// deno-fmt-ignore
export const SUBSCRIPTION_COMMANDS: CommandTable<Subscriptions> = {
  title: "Subscriptions",
  notes: ["Type a part of a tag or a description to find it, or a whole tag that the list lacks."],
  groups: {
    "Echoes": [
      does("tick", "Space Enter", "Tick the echo, or take its tick away", (screen) => screen.toggle(), { hint: "tick" }),
      does("save", "Ctrl-S", "Show the netmail to the robot, and save it", (screen) => save(screen), { hint: "save" }),
      does("ask_list", "Ctrl-R", "Ask the robot for its list of echoes", (screen) => save(screen, true), { hint: "ask for list" }),
      does("uplink", "Tab", "Choose another uplink", changeUplink),
      does("exit", "Esc Ctrl-C", "Clear what you typed, or else go back", leave, { hint: "back" }),
      does("inbox", "F8", "Go back, and list the unread mail for you", leaveForInbox),
      ...exchangeCommands(),
      quitCommand(),
      ...helpCommands<Subscriptions>({ palette: "Ctrl-P", help: "F1 ? Alt-H" }),
    ],
  },
};

export async function showSubscriptions(session: Session): Promise<void> {
  const uplink = await pickUplink(session);
  if (!uplink) return;
  const screen = new Subscriptions(session, await loadOffer(session, uplink));
  await showScreen(screen, new Keymap(SUBSCRIPTION_COMMANDS, session.system.host));
}
