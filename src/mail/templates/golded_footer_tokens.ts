import type { MailSystem } from "../mail_system.ts";
import type { Draft } from "../drafts/draft.ts";
import { expandTokens } from "./golded_expansion.ts";
import { languageOf, TOKEN_NAME, tokensOf } from "./golded_tokens.ts";

/** Expands a tagline, a tear line or an origin. Undefined if it has none of GoldED's tokens. */
export function expandFooterTokens(
  system: MailSystem,
  draft: Draft,
  text: string,
): string | undefined {
  if (!TOKEN_NAME.test(text)) return undefined;
  const source = draft.original && system.lookUp(draft.original);
  const occasion = { system, draft, source, mode: source ? "reply" : "new" } as const;
  return expandTokens(text, tokensOf(occasion, () => languageOf(occasion)));
}
