// The links of a message: listing, following and copying them.

import type { Area } from "../../mail/areas/area.ts";
import { sourceAreaOfCopy } from "../../mail/drafts/reply_area.ts";
import { formatAreaUrl, isAreaUrl, parseAreaUrl } from "../../mail/message/area_url.ts";
import { contentOf } from "../../mail/message/content.ts";
import { shownText } from "../../mail/message/shown_text.ts";
import { MsgidSearch } from "../../mail/search/msgid_search.ts";
import { listLinks } from "../../text/links.ts";
import { rotate } from "../../text/rotation.ts";
import { copy } from "../actions/copying.ts";
import { pickWithKey } from "../dialogs/picker.ts";
import { withProgress } from "../dialogs/progress.ts";
import { openUrl } from "../files/programs.ts";
import type { Session } from "../session.ts";
import { jumpToReference, openArea } from "./jumping.ts";
import type { Reader } from "./reader.ts";

const COPY_KEY = "Ctrl-Y";

/** Goes to the message with this MSGID, wherever it is. `otherwise` says that it is nowhere. */
export async function goToMsgid(
  reader: Reader,
  msgid: string,
  likely: readonly Area[],
  otherwise: string,
): Promise<void> {
  const { session } = reader;
  const search = new MsgidSearch(msgid);
  const steps = search.run(likely, session.system.areas);
  if (!await withProgress(session, "Looking for the message", steps)) {
    return session.notices.show("Stopped looking for the message");
  }
  const { found, problems: [problem] } = search;
  if (!found) return session.notices.show(problem ? `${otherwise}, but: ${problem}` : otherwise);
  const { area } = reader;
  await jumpToReference(reader, found);
  if (reader.area === area) return;
  session.notices.show(
    `Now in ${reader.area.tag}; ${session.keys.labelOf("reader", "back")} goes back`,
  );
}

/** Opens a link to a message or an echo here, and any other with the UrlHandler. */
export async function followLink(reader: Reader, url: string): Promise<void> {
  const { session } = reader;
  if (!isAreaUrl(url)) return await openUrl(session, url);
  const { tags, msgid } = parseAreaUrl(url);
  const areas = tags.flatMap((tag) => session.system.findArea(tag) ?? []);
  const key = session.keys.labelOf("reader", "subscriptions");
  const missing = areas.length > 0 || tags.length === 0
    ? "That message is not in any area"
    : `You do not have ${tags[0]}; ${key} subscribes to echoes`;
  if (msgid) await goToMsgid(reader, msgid, tags.length > 0 ? areas : [reader.area], missing);
  else if (areas.length > 0) await openArea(reader, areas[0]);
  else session.notices.show(missing);
}

function copyUrl(session: Session, url: string): void {
  copy(session, url);
  session.notices.show(`Copied ${session.system.passwords.hideInText(url)}`);
}

export function copyLinkToMessage({ session, current }: Reader): void {
  const msgid = current.message.kludgeValues.get("MSGID");
  if (!msgid) return session.notices.complain("This message has no MSGID, so no link can name it");
  const { tag } = sourceAreaOfCopy(session.system, current) ?? current.area;
  copyUrl(session, formatAreaUrl(tag, msgid));
}

export async function chooseLink(reader: Reader): Promise<void> {
  const { session, view, current: { area, message } } = reader;
  const { passwords } = session.system;
  const text = rotate(shownText(contentOf(message)), view.shown.rotation);
  const choices = listLinks(text).map((url) => ({
    value: url,
    label: area.kind === "echo" ? url : passwords.hideInText(url),
    note: "",
  }));
  const reply = message.kludgeValues.get("REPLY");
  const parent = reply && formatAreaUrl(area.tag, reply);
  if (parent) choices.push({ value: parent, label: parent, note: "parent" });
  if (choices.length === 0) return session.notices.show("This message has no links");
  const footer = `Enter open  ${COPY_KEY} copy`;
  const picked = await pickWithKey(session, { title: "Links", footer, choices, keys: [COPY_KEY] });
  if (picked?.key === COPY_KEY) copyUrl(session, picked.value);
  else if (picked) await followLink(reader, picked.value);
}
