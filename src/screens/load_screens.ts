import type { Session } from "./session.ts";

/** Loads what the area list leads to, and makes its keys known. */
export async function loadScreens(
  session: Session,
): Promise<typeof import("./further_screens.ts")> {
  const screens = await import("./further_screens.ts");
  const { keys, system } = session;
  if (!keys.has("reader")) {
    screens.watchOf(session);
    keys.add("reader", screens.readerKeymap(system));
    keys.add("editor", screens.editorKeymap(system));
    keys.add("messageList", screens.messageListKeymap(system));
  }
  return screens;
}
